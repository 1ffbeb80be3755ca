using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>Demodulates the data along a fit, and climbs from there to the nearest peak. One instance serves one thread.</summary>
internal sealed class Fitter(OutlierData data, Demodulator demodulator)
{
    // A segment is sampled at least so often, which keeps 97 % of what it says of the frequency.
    private const int SamplesPerSegment = 6;

    // A climb that moves the phase by less than this chi-squared needs no new demodulation.
    private const double SmallMove = 2;

    private const int MostRounds = 5, RoughSteps = 3;

    public OutlierData Data { get; } = data;

    public OutlierPrior Prior => Data.Prior;

    public TimeNodes Nodes => Data.Nodes;

    public Demodulator Demodulator { get; } = demodulator;

    /// <inheritdoc cref="Demodulator.Sums"/>
    public SegmentSums[] Sums(Template template) => Demodulator.Sums(template);

    /// <summary>The sums of all nodes before each along a template, which hold until the next call.</summary>
    public SegmentSums[] Running(Template template) => Sums(template).Running(Demodulator.Scratch);

    /// <summary>The squared SNR that a fit's signal would have in all nodes before each, if it were always on.</summary>
    public double[] RunningSnrSquared(TrackFit fit)
    {
        var sums = Sums(fit.Template);
        var running = new double[sums.Length + 1];
        for (var node = 0; node < sums.Length; node++)
        {
            running[node + 1] = running[node] + sums[node].SnrSquared(fit.Amplitudes);
        }

        return running;
    }

    /// <summary>The series along a fit, cut at some further nodes.</summary>
    public PhaseSeries Series(TrackFit about, Segmentation? segments = null, params int[] breaks)
    {
        var duration = Nodes.Duration(about.Cover);
        var length = segments is null or { IsSampledFinely: true }
            ? Prior.Span / Tuning.Default.Samples
            : duration / (segments.Edges.Length - 1) / SamplesPerSegment;
        length = Math.Min(Math.Min(length, duration / TimeNodes.LeastSamples), Nodes.LongestSample);
        return new(Nodes, about, Sums(about.Template), length - Nodes.Length / 2, breaks, segments);
    }

    /// <summary>The model of a fit, in the series along it.</summary>
    public LinearModel Model(TrackFit fit, Segmentation? segments = null) => new(Prior, Series(fit, segments), fit.Template, fit.Level);

    /// <summary>The peak nearest to a start; with segments, each has amplitudes of its own. A rough climb takes a few steps.</summary>
    public TrackFit Refine(TrackFit start, Segmentation? segments = null, bool isRough = false)
    {
        var fit = segments is null && start.GlitchCount > 0 ? Aligned(start) : start;
        TrackFit? best = null;
        for (var round = 0; round < MostRounds; round++)
        {
            var solver = new PhaseSolver(Model(fit, segments), fit.Walk);
            var series = solver.Model.Series;
            var solution = isRough ? solver.Climb(mostSteps: RoughSteps) : solver.Climb();
            var template = isRough ? solver.TemplateOf(solution, mostModels: 2) : solver.TemplateOf(solution);

            // What counts is the template's own phase, which a curved coordinate can keep from the solution's.
            var (f, amplitudes) = isRough && segments is not null ? (solution.F, default) : series.Of(template);
            var next = fit with
            {
                Template = template,
                F = f,
                LnEvidence = solver.LnEvidence(solution) + Math.Min(0, f - solution.F),
                Amplitudes = amplitudes
            };

            // The evidence of a round is confirmed only by the next one's demodulation, or by a move too small to need that.
            best = best is null || round == 1 || next.LnEvidence > best.LnEvidence - 1 ? next : best;
            if (isRough || Movement(series, solver.PhasesOf(solution)) < SmallMove || !ReferenceEquals(best, next))
            {
                break;
            }

            fit = next;
        }

        return best!;
    }

    /// <summary>
    /// The start from which a rival model follows a series most closely: the best of the levels and strengths of timing noise.
    /// It goes by the phases alone, so it cannot be caught on a side peak.
    /// </summary>
    public TrackFit Recast(PhaseSeries series, Template rival, IEnumerable<SpinWalk> walks, IEnumerable<PriorLevel>? levels = null)
    {
        WalkFilter[]? filters = null;
        SpinWalk[] tried = [.. walks];
        (PhaseSolver Solver, PhaseSolution Solution, double LnEvidence)? best = null;
        foreach (var level in levels ?? Data.AllowedLevels)
        {
            var model = new LinearModel(Prior, series, rival, level);
            filters ??= Array.ConvertAll(tried, walk => new WalkFilter(series, walk));
            foreach (var (walk, filter) in tried.Zip(filters))
            {
                var solver = new PhaseSolver(model, walk, filter);
                var solution = solver.Linear(countsCycles: true);
                var lnEvidence = solver.LnEvidence(solution) + level.LnWeight;
                best = best is null || lnEvidence > best.Value.LnEvidence ? (solver, solution, lnEvidence) : best;
            }
        }

        var (winner, top, evidence) = best!.Value;
        var chosen = winner.Model.Level;
        return new(winner.TemplateOf(top), chosen, series.About.Cover, winner.Walk)
        {
            F = top.F,
            LnEvidence = evidence - chosen.LnWeight,
            Amplitudes = series.Amplitudes,
        };
    }

    /// <summary>The fit with the phase jumps that join its stretches best.</summary>
    public TrackFit Aligned(TrackFit fit)
    {
        var template = fit.Template;
        var stretches = Sums(template).Between(Nodes, fit.Cover, Nodes.Stretches(template));
        var angles = new double[stretches.Length];
        CoherentSum.Maximise(stretches, angles);

        // Small angles are left to the climb, which spares a demodulation.
        const double Small = 0.5;
        double Turn(int glitch) => Math.IEEERemainder(angles[glitch + 1] - angles[glitch], Math.Tau);

        return Enumerable.Range(0, fit.GlitchCount).All(glitch => Math.Abs(Turn(glitch)) < Small)
            ? fit
            : fit with
            {
                Template =
                template.WithGlitches(template.Glitches.Select((glitch, k) => glitch.With(phase: glitch.PhaseJump + Turn(k))))
            };
    }

    private static double Movement(PhaseSeries series, double[] phases)
    {
        var filter = new WalkFilter(series, TrackFit.Steady);
        var innovations = filter.Innovations(phases);
        return Columns.Dot(innovations, innovations, filter.Precisions);
    }
}
