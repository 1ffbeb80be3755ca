using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>
/// What deterministic means can learn of one model: its peaks, its quadrature, and a first sample of its posterior. Each
/// is made on first use and then shared by the MCMC search and the evidence. An instance serves one thread at a time.
/// </summary>
internal sealed class Landscape
{
    private const int SampleSize = 2000;

    // Peaks further than this below the highest, in F, cannot matter to the posterior.
    private const double Depth = 15;

    private readonly RunContext _context;
    private readonly Lazy<Survey?> _survey;
    private readonly Dictionary<double, Quadrature?> _quadratures = [];
    private readonly Lazy<(Population Sample, Hint Hint)?> _start;

    public Landscape(SearchModel model, RunContext context)
    {
        (Model, _context) = (model, context);
        _survey = new(() => PeakFinder.Run(model, context));
        _start = new(() => Survey is null || model.Dimension == 0 ? null : Start(Survey));
    }

    public SearchModel Model { get; }

    /// <summary>Null where the prior holds too many frequencies.</summary>
    public Survey? Survey => _survey.Value;

    /// <summary>Points that follow the posterior closely, with every peak that matters; null without a survey.</summary>
    public Population? Sample => _start.Value?.Sample;

    public Hint? Hint => _start.Value?.Hint;

    // Away from its peaks such a signal leaves nothing that counts, not even over a short last stretch.
    private bool IsLoud => Model.Map.GlitchCount <= 1 && Survey?.TwoF > 1000;

    /// <summary>The quadrature; null where it does not apply, or takes over some seconds (minutes if <paramref name="insist"/>).</summary>
    public Quadrature? Integrate(bool insist = false)
    {
        var budget = insist ? 2e11 : 5e9 * Math.Max(1, Model.Map.GlitchCount);
        if (Survey is null || Quadrature.Obstacle(Model) is not null)
        {
            return null;
        }

        if (!_quadratures.TryGetValue(budget, out var quadrature))
        {
            quadrature = _quadratures[budget] = _quadratures.Values.FirstOrDefault(q => q is not null)
                ?? (IsLoud && Sample is { } sample ? Quadrature.RunAround(Model, sample, Survey.TwoF, budget, _context) : null)
                ?? Quadrature.Run(Model, Survey.TwoF, budget, _context);
        }

        return quadrature;
    }

    /// <summary>The loudest template above the best of some points, and of the survey if one was made.</summary>
    public (Template Template, double TwoF) Best(params IEnumerable<double[]> points)
    {
        var evaluator = Model.CreateEvaluator();
        var known = _survey.IsValueCreated ? Survey?.Summits.Take(1) ?? [] : [];
        points = points.Concat(_quadratures.Values.OfType<Quadrature>().Take(1).Select(q => q.Nodes[q.Nodes.Best].ToArray()));
        var best = new Climber(Model).ClimbAll([.. points.Select(p => new Summit(p, evaluator.TwoF(p))), .. known], 120, _context).MaxBy(s => s.TwoF)!;
        evaluator.TwoF(best.Point);
        return (Model.Map.ToTemplate(evaluator.Values), best.TwoF);
    }

    private (Population, Hint) Start(Survey survey)
    {
        var random = new RandomStream(0);
        var sum = IsLoud || RowMetric.Indices(Model.Map).Length > 1 ? null : Integrate();
        var sample = sum is { EffectiveNodes: > 200 } ? sum.Nodes.Resample(sum.LnWeights, SampleSize, ref random) : AroundPeaks(survey, ref random);

        // A few steps part the repeated points, and let the guide's moves put the peaks in proportion.
        var (rough, parts) = (StudentMixture.Fit(sample), new Population[4]);
        _context.For(parts.Length, part =>
        {
            var (own, size) = (new RandomStream(1, part), SampleSize / parts.Length);
            parts[part] = sample.Slice(part * size, size);
            var (mover, sweeps) = (new Mover(Model.CreateLikelihood(), Model.Dimension, rough), sum is { EffectiveNodes: > 2000 } ? 5 : 40);
            for (var sweep = 0; sweep < sweeps; sweep++)
            {
                _context.Report("Placing the walkers", (part + (double)sweep / sweeps) / parts.Length);
                mover.Sweep(parts[part], 1, 1, ref own);
            }
        });
        var settled = Population.Join(parts);
        return (settled, new(StudentMixture.Fit(settled), Math.Max(settled.LnLikelihoods.Max(), Model.PhaseCount > 0 ? 0 : survey.TwoF / 2)));
    }

    // An ensemble spreads over each peak; its height and volume give the peak a first weight.
    private Population AroundPeaks(Survey survey, ref RandomStream random)
    {
        Summit[] peaks = [.. survey.Summits.Where(s => s.TwoF > survey.TwoF - 2 * Depth)];
        var (climber, clouds, walkers) = (new Climber(Model), new Population[peaks.Length], 16 + 4 * Model.Dimension);
        _context.For(peaks.Length, Model.CreateLikelihood, (p, likelihood) =>
        {
            var (own, mover) = (new RandomStream(2, p), new Mover(likelihood, Model.Dimension));
            var ensemble = climber.Scatter(peaks[p].Point, walkers, 1 / Math.Sqrt(4 + peaks[p].TwoF), likelihood, ref own);
            List<Population> snapshots = [];
            for (var round = 0; round < 40; round++)
            {
                _context.Report("Placing the walkers", (p + round / 40.0) / peaks.Length);
                mover.Sweep(ensemble, 2 * Model.Dimension, 1, ref own);
                snapshots.Add(ensemble.Slice(0, walkers));
            }

            clouds[p] = Population.Join(snapshots[15..]);
        });
        double[] heights = [.. clouds.Select(c => c.LnLikelihoods.Average() + new Cluster(c, [.. Enumerable.Range(0, c.Count)]).LnVolume)];
        var highest = heights.Max();
        return Population.Join(clouds).Resample([.. clouds.SelectMany((c, p) => Enumerable.Repeat(0.5 * (heights[p] - highest), c.Count))], SampleSize, ref random);
    }
}
