using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// Times a wave as a pulsar is timed. With the template's phase taken out and projected on the fitted amplitudes, a window of data is
/// one complex number, whose argument measures the residual phase with a variance of one over its squared signal-to-noise ratio.
/// </summary>
public static class TimingResiduals
{
    // A window of this signal-to-noise ratio measures the phase to 0.2 rad, and the frequency with no false peak.
    private const double WantedSnr = 5;

    // Below this the phase scatters by more than its error says.
    private const double LeastSnr = 2.5;

    private const int MostWindows = 100, FewestSfts = 4;

    /// <summary>The residuals of a search's best template, with the wandering that a follow-up has fitted.</summary>
    public static TimingResidualResult Compute(SearchResult result, double? window = null, RunContext? context = null)
    {
        var template = result.GlitchCount == 0 ? result.Best : new Template(TimingSolution.Of(result, context ?? RunContext.Default));
        return Compute(result.Data, template, TimingSolution.WanderOf(result), window, result.Space.AssumeSqrtSn, context);
    }

    /// <summary>The residuals of a template.</summary>
    /// <param name="data">The data.</param>
    /// <param name="template">What is taken from the wave's phase, with its own wander and phase jumps.</param>
    /// <param name="wander">A fitted phase beyond the template. It guides the count of cycles, and stays in the residuals.</param>
    /// <param name="window">The seconds of data for one residual; null chooses them from the signal's strength.</param>
    /// <param name="assumeSqrtSn">The noise level; null takes the running median.</param>
    /// <param name="context">Threads and cancellation.</param>
    public static TimingResidualResult Compute(
        SftData data,
        Template template,
        PhaseTable? wander = null,
        double? window = null,
        NoiseLevels? assumeSqrtSn = null,
        RunContext? context = null)
    {
        if (window is { } length && !(length >= data.SftDuration && double.IsFinite(length)))
        {
            throw new InputException(
                Invariant($"Window is {length} s, and must hold an SFT of {data.SftDuration} s. Give a longer one, such as 5d."));
        }

        context ??= RunContext.Default;
        var track = template.With(wander);
        var sums = new TrackSums(data, track, assumeSqrtSn, context);
        var (ofA, ofB, segments) = sums.Wave();
        List<TimingResidual> points = [];
        foreach (var (detector, series) in data.Series.Index())
        {
            context.Report("Timing the wave", (double)detector / data.Series.Count);
            var samples = Samples(sums.Kernel, detector, ofA, ofB, wander);
            var measured = Windows(samples, template, data.SftDuration, window, segments)
                .Select(own => own.Measure(series.Detector, data.SftDuration))
                .ToArray();

            // What a gap leaves of a window may be too little to have a phase.
            var worst = Math.Max(1 / LeastSnr, 1.5 * Median(measured.Select(point => point.PhaseError)));
            points.AddRange(measured.Where(point => point.PhaseError <= worst));
        }

        if (points.Count == 0)
        {
            throw new InputException("The data is too short to fit the wave's amplitudes, so it has no phase. Give some hours or more.");
        }

        var warnings = DataWarnings.For(sums.Kernel.Data, TemplateBounds.Of(track), assumeSqrtSn is not null);
        var connected = CycleCount.Connect([.. points.OrderBy(point => point.Time)], warnings);
        warnings.AddRange(Weakness(connected, sums.Whole.TwoF, segments));
        return new()
        {
            Data = data,
            Template = template,
            AssumeSqrtSn = assumeSqrtSn,
            Wander = wander,
            Window = window,
            TwoF = sums.Whole.TwoF,
            Points = connected,
            Warnings = warnings,
        };
    }

    private static IEnumerable<string> Weakness(TimingResidual[] points, double twoF, int segments)
    {
        // Noise alone gives a higher 2F once in 200,000 templates.
        const double Detectable = 30;
        var snr = 1 / Median(points.Select(point => point.PhaseError));
        if (segments == 1 && twoF < Detectable)
        {
            yield return Invariant(
                $"The template has a 2F of only {twoF:F1}, so the residuals may be those of noise. Search for the signal first.");
        }
        else if (snr < LeastSnr)
        {
            yield return Invariant(
                $"A window has a signal-to-noise ratio of only {snr:F1}, so the residuals scatter by more than their errors. ")
                + "Give a longer Window, or a template that follows the wave more closely.";
        }
    }

    private static double Median(IEnumerable<double> values) => MathNet.Numerics.Statistics.Statistics.Median(values);

    private static PhaseSample[] Samples(Kernel kernel, int detector, Complex ofA, Complex ofB, PhaseTable? wander)
    {
        var layout = kernel.Data.Layout;
        PhaseSample Sample(int slot)
        {
            var expected = kernel.A[slot] * ofA + kernel.B[slot] * ofB;
            var product = new Complex(kernel.Re[slot], kernel.Im[slot]) * Complex.Conjugate(expected);
            var fitted = Math.Tau * wander?.At(layout.MidTime + kernel.Tau[slot]).Cycles ?? 0;
            return new(layout.Times[slot], product, 2 * Math.Pow(expected.Magnitude, 2), fitted);
        }

        var slots = Enumerable.Range(0, layout.SlotCount).Where(slot => layout.Sfts[slot].Detector == detector);
        return [.. slots.Select(Sample).Where(sample => sample.SnrSquared > 0)];
    }

    // No window spans a glitch, or a gap that is longer than itself.
    private static IEnumerable<PhaseWindow> Windows(
        PhaseSample[] samples, Template template, double sftDuration, double? asked, int segments)
    {
        if (samples.Length == 0)
        {
            return [];
        }

        double Span(ArraySegment<PhaseSample> run) => run[^1].Time - run[0].Time + sftDuration;
        ArraySegment<PhaseSample>[] Runs(double longestGap)
        {
            bool Parts(double before, double after) =>
                after - before > longestGap || template.GlitchesBy(after) > template.GlitchesBy(before);
            int[] edges =
                [0, .. Enumerable.Range(1, samples.Length - 1).Where(i => Parts(samples[i - 1].Time, samples[i].Time)), samples.Length];
            return [.. edges.Zip(edges.Skip(1), (from, to) => new ArraySegment<PhaseSample>(samples, from, to - from))];
        }

        // The frequency is fitted within a window, so it may be twice as long as the template keeps in phase.
        var count =
            Math.Max(Math.Clamp(samples.Sum(sample => sample.SnrSquared) / (WantedSnr * WantedSnr), 1, MostWindows), segments / 2.0);
        var window = asked ?? Math.Max(Runs(Span(samples) / count).Sum(Span) / count, FewestSfts * sftDuration);
        return Runs(window).SelectMany(run =>
        {
            var length = Span(run) / Math.Max(1, Math.Round(Span(run) / window));
            return run.GroupBy(sample => (int)((sample.Time - run[0].Time + sftDuration / 2) / length))
                .Select(own => new PhaseWindow([.. own]));
        });
    }
}
