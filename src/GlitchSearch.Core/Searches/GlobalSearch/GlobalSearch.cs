using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>
/// What deterministic means can learn of one model: its peaks, its quadrature, and a first sample of its posterior. Each
/// is made on first use and then shared by the MCMC search and the evidence. An instance serves one thread at a time.
/// </summary>
internal sealed class GlobalSearch
{
    private const int SampleSize = 2000;

    // Peaks further than this below the highest, in F, cannot matter to the posterior.
    private const double Depth = 15;

    private readonly RunContext _context;
    private readonly Lazy<PeakList?> _peaks;
    private readonly Dictionary<double, Quadrature?> _quadratures = [];
    private readonly Lazy<(Population Sample, PosteriorApproximation Approximation)?> _start;

    public GlobalSearch(SearchModel model, RunContext context)
    {
        Model = model;
        _context = context;
        _peaks = new(() => PeakFinder.Run(model, context));
        _start = new(() => Peaks is null || model.Dimension == 0 ? null : Start(Peaks));
    }

    public SearchModel Model { get; }

    /// <summary>Null where the search declines the model, as its prior holds too many frequencies.</summary>
    public PeakList? Peaks => _peaks.Value;

    /// <summary>Points that follow the posterior closely, with every peak that matters; null without the peaks.</summary>
    public Population? Sample => _start.Value?.Sample;

    public PosteriorApproximation? Approximation => _start.Value?.Approximation;

    // Away from its peaks such a signal leaves nothing that counts, not even over a short last interval.
    private bool IsLoud => Model.Map.GlitchCount <= 1 && Peaks?.TwoF > 1000;

    /// <summary>The quadrature; null where it does not apply, or takes over some seconds (minutes if <paramref name="insist"/>).</summary>
    public Quadrature? Integrate(bool insist = false)
    {
        var budget = insist ? 2e11 : 5e9 * Math.Max(1, Model.Map.GlitchCount);
        if (Peaks is null || Quadrature.Obstacle(Model) is not null)
        {
            return null;
        }

        if (!_quadratures.TryGetValue(budget, out var quadrature))
        {
            quadrature = _quadratures[budget] = _quadratures.Values.FirstOrDefault(q => q is not null)
                ?? (IsLoud && Sample is { } sample ? Quadrature.RunAround(Model, sample, Peaks.TwoF, budget, _context) : null)
                ?? Quadrature.Run(Model, Peaks.TwoF, budget, _context);
        }

        return quadrature;
    }

    /// <summary>The loudest template above the best of some points, and of the peaks if they were sought.</summary>
    public (Template Template, double TwoF) Best(params IEnumerable<double[]> points)
    {
        var evaluator = Model.CreateEvaluator();
        var known = _peaks.IsValueCreated ? Peaks?.Maxima.Take(1) ?? [] : [];
        points = points.Concat(_quadratures.Values.OfType<Quadrature>().Take(1).Select(q => q.Nodes[q.Nodes.Best].ToArray()));
        LocalMaximum[] starts = [.. points.Select(p => new LocalMaximum(p, evaluator.TwoF(p))), .. known];
        var best = new Climber(Model).ClimbAll(starts, Climber.LongSweeps, _context).MaxBy(s => s.TwoF)!;
        evaluator.TwoF(best.Point);
        return (evaluator.ToTemplate(), best.TwoF);
    }

    private (Population, PosteriorApproximation) Start(PeakList found)
    {
        var random = new RandomStream(0);
        var sum = IsLoud || SliceMetric.Indices(Model.Map).Length > 1 ? null : Integrate();
        var sample = sum is { EffectiveNodes: > 200 }
            ? sum.Nodes.Resample(sum.LnWeights, SampleSize, ref random)
            : AroundPeaks(found, ref random);

        // A few steps part the repeated points, and let the guide's moves put the peaks in proportion.
        var rough = StudentMixture.Fit(sample);
        var parts = new Population[4];
        _context.For(parts.Length, part =>
        {
            var own = new RandomStream(1, part);
            var size = SampleSize / parts.Length;
            parts[part] = sample.Slice(part * size, size);
            var metropolis = new Metropolis(Model.CreateLikelihood(), Model.Dimension, rough);
            var sweeps = sum is { EffectiveNodes: > 2000 } ? 5 : 40;
            for (var sweep = 0; sweep < sweeps; sweep++)
            {
                _context.Report("Placing the walkers", (part + (double)sweep / sweeps) / parts.Length);
                metropolis.Sweep(parts[part], 1, 1, ref own);
            }
        });
        var settled = Population.Join(parts);
        var highest = Math.Max(settled.LnLikelihoods.Max(), Model.PhaseCount > 0 ? 0 : found.TwoF / 2);
        return (settled, new(StudentMixture.Fit(settled), highest));
    }

    // An ensemble spreads over each peak; its height and volume give the peak a first weight.
    private Population AroundPeaks(PeakList found, ref RandomStream random)
    {
        LocalMaximum[] peaks = [.. found.Maxima.Where(s => s.TwoF > found.TwoF - 2 * Depth)];
        var climber = new Climber(Model);
        var clouds = new Population[peaks.Length];
        var walkers = 16 + 4 * Model.Dimension;
        _context.For(peaks.Length, Model.CreateLikelihood, (p, likelihood) =>
        {
            var own = new RandomStream(2, p);
            var metropolis = new Metropolis(likelihood, Model.Dimension);
            var ensemble = climber.Scatter(peaks[p].Point, walkers, 1 / Math.Sqrt(4 + peaks[p].TwoF), likelihood, ref own);
            List<Population> snapshots = [];
            for (var round = 0; round < 40; round++)
            {
                _context.Report("Placing the walkers", (p + round / 40.0) / peaks.Length);
                metropolis.Sweep(ensemble, 2 * Model.Dimension, 1, ref own);
                snapshots.Add(ensemble.Slice(0, walkers));
            }

            clouds[p] = Population.Join(snapshots[15..]);
        });
        double[] heights = [.. clouds.Select(c => c.LnLikelihoods.Average() + new Cluster(c, [.. Enumerable.Range(0, c.Count)]).LnVolume)];
        var highest = heights.Max();
        double[] lnWeights = [.. clouds.SelectMany((c, p) => Enumerable.Repeat(0.5 * (heights[p] - highest), c.Count))];
        return Population.Join(clouds).Resample(lnWeights, SampleSize, ref random);
    }
}
