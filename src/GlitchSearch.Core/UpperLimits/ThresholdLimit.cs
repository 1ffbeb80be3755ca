using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The limit for a threshold on 2F: the measured response to each signal, and the chi-squared distribution of the noise.</summary>
internal static class ThresholdLimit
{
    // The orientations of each injection; they are shared out among its windows.
    private const int Orientations = 512;

    /// <summary>The limit of one band.</summary>
    /// <param name="study">The band's signals and data.</param>
    /// <param name="settings">The confidence, and the mean mismatch.</param>
    /// <param name="threshold">The 2F that counts as a detection.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    /// <param name="windowsOf">Pairs of a wave's window and that of the template that finds it; null for the signal's own.</param>
    public static UpperLimitResult Of(
        StudySettings study,
        UpperLimitSettings settings,
        double threshold,
        RunContext context,
        Func<DrawnSignal, (Transient? Actual, Transient? Searched)[]>? windowsOf = null)
    {
        var segments = study.Request.Segments ?? 1;
        SearchRules.CheckSegments(segments, coherent: false);
        var measured = new Measured[study.Count];
        context.For(study.Count, index =>
        {
            context.Report(Invariant($"Injection {index + 1} of {study.Count}"), (double)index / study.Count);
            var drawn = SignalPopulation.Draw(study, index);
            var windows = windowsOf?.Invoke(drawn) ?? [(drawn.Signal.Transient, drawn.Signal.Transient)];
            var template = new Template(drawn.Signal) { Transient = windows[0].Actual };
            var response = new SignalResponse(study.Source!, template, study.Request.AssumeSqrtSn, Math.Max(20, threshold - 4 * segments), context.Inner);
            var random = new RandomStream(drawn.Seed);
            List<double> ratios = [];
            foreach (var (actual, searched) in windows)
            {
                ratios.AddRange(SnrDistribution.Orientations(response.Power(actual, searched, segments), study, Orientations / windows.Length, ref random));
            }

            measured[index] = new([.. ratios], response.NoiseVariance, response.InverseSn, response.EmptySegments(segments), response.Warnings);
        });

        var variance = measured.Average(each => each.NoiseVariance);
        var empty = (int)Math.Round(measured.Average(each => each.EmptySegments));
        var tail = NoncentralTail.Above(Math.Max(0, threshold - SegmentSums.NeutralTwoF * empty) / variance, 4 * Math.Max(1, segments - empty));
        var kept = Math.Sqrt((1 - settings.Mismatch) / variance);
        double Detects(double snr) => tail(kept * snr);

        var population = new SnrDistribution([.. measured.Select(each => each.Ratios)]);
        var limit = population.Limit(settings.Confidence, Detects);
        var range = SignalPopulation.SpaceOf(study).Spins[0];
        return new()
        {
            MinFrequency = range.Minimum,
            MaxFrequency = range.Maximum,
            H0 = limit,
            H0Error = population.Error(limit, Detects),
            Confidence = settings.Confidence,
            Threshold = threshold,
            SqrtSn = 1 / Math.Sqrt(measured.Average(each => each.InverseSn)),
            InjectionCount = study.Count,
            Seed = study.Seed,
            Efficiency = population.Curve(double.IsNaN(limit) ? 4 * Math.Sqrt(threshold) / population.Typical : 1.5 * limit, Detects),
            Warnings = [.. measured.Select(each => each.Warnings).MaxBy(warnings => warnings.Length)!, .. Doubts(limit, Detects(0), threshold, segments)],
        };
    }

    private static IEnumerable<string> Doubts(double limit, double inNoise, double threshold, int segments)
    {
        if (inNoise > 0.5)
        {
            yield return Invariant($"Noise alone exceeds a 2F of {threshold:G6} in {100 * inNoise:F0} % of templates, since its mean is {4 * segments}. ")
                + "A limit from so low a Threshold says little or nothing. Check it and Segments, or use Get-AmplitudePosterior for one template.";
        }
        else if (double.IsNaN(limit))
        {
            yield return "There is no limit, since too many of the signals fall in gaps of the data. Give a lower Confidence, or longer durations.";
        }
    }

    private sealed record Measured(double[] Ratios, double NoiseVariance, double InverseSn, int EmptySegments, string[] Warnings);
}
