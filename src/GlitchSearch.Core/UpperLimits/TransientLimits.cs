using GlitchSearch.Signals;
using MathNet.Numerics;

namespace GlitchSearch.Searches;

/// <summary>Limits against duration: the h0 at which a transient would have been louder than the loudest window of a search.</summary>
internal static class TransientLimits
{
    public const int UsualCount = 8;

    private const int UsualDurations = 12, MostDurations = 1000;

    // The starts that share one injection.
    private const int Starts = 64;

    /// <summary>Durations that are evenly spaced in the logarithm over a range, ends included.</summary>
    public static double[] Over(double shortest, double longest) => longest > shortest
        ? [shortest, .. Generate.LogSpaced(UsualDurations, Math.Log10(shortest), Math.Log10(longest))[1..^1].Select(time => Math.Round(time)), longest]
        : [shortest];

    /// <summary>The study of a search's signals, whose windows <see cref="Run"/> draws.</summary>
    public static StudySettings StudyOf(TransientSearchResult search, int count, long seed)
    {
        var steady = SearchSpace.Of(new Template(search.Best) { Transient = null, Glitches = [.. search.Best.Glitches.Select(WithoutPhaseJump)] });
        return UpperLimit.StudyOf(
            search, steady with { Spins = search.Space.Spins, AssumeSqrtSn = search.Space.AssumeSqrtSn, Candidate = search.Space.Candidate }, count, seed);
    }

    /// <summary>Gives the limit of each duration in turn; with none given, of durations that cover the search's.</summary>
    public static void Run(
        TransientSearchResult search,
        double[]? durations,
        StudySettings study,
        UpperLimitSettings settings,
        Action<UpperLimitResult> inOrder,
        RunContext context)
    {
        settings.Check();
        durations ??= Over(search.Durations[0], search.Durations[^1]);
        InputException.RequireBetween(durations.Length, 1, MostDurations, "The number of durations");
        InputException.RequireBetween(study.Count, 2, 10_000, nameof(study.Count));
        foreach (var duration in durations)
        {
            InputException.RequireBetween(duration, search.Durations[0], search.Durations[^1], "For this search, TransientDuration in seconds");
        }

        // Each of n spins has an equal share of the root of the largest mismatch, and a uniform offset costs a third of its largest.
        var axes = search.Space.Spins.Count(range => !range.IsFixed);
        settings = settings with { Mismatch = axes == 0 ? 0 : search.Settings.Mismatch / (3 * axes) };
        var threshold = settings.Threshold is [var given, ..] ? given : search.TwoF;
        foreach (var (index, duration) in durations.Index())
        {
            var part = UpperLimit.Part(context, "Duration", index, durations.Length);
            var limit = ThresholdLimit.Of(study, settings, threshold, part, drawn => Windows(search, duration, drawn.Seed));
            inOrder(UpperLimit.Describe(limit, study, settings) with
            {
                Duration = duration,
                SpinDownLimit = null,
                EnergyLimit = EnergyLimit(search, duration, settings),
                Warnings = [.. limit.Warnings, .. UpperLimit.Doubts(search.FalseAlarmProbability)],
            });
        }
    }

    private static Glitch WithoutPhaseJump(Glitch glitch) => new(glitch.Time, glitch.Jumps) { Decays = glitch.Decays };

    // Signals start wherever the search's do, as far as they then fit into the data. The map's nearest window finds each.
    private static (Transient?, Transient?)[] Windows(TransientSearchResult search, double duration, long seed)
    {
        var shape = search.Settings.Window!.Value;
        var prior = search.Settings.Start!;
        var fitting = prior.Cumulative(search.Data.EndTime - duration);
        var shift = new RandomStream(seed, 1).NextDouble();
        static double Nearest(double[] values, double value) => values.MinBy(each => Math.Abs(each - value));
        return
        [
            .. Enumerable.Range(0, Starts).Select(k => prior.Quantile(fitting * (k + shift) / Starts)).Select(start =>
            {
                var searched = Nearest(search.Starts, start);
                var length = Nearest(search.Durations, shape == TransientWindow.Rectangular ? start + duration - searched : duration);
                return ((Transient?)new(shape, start, duration), (Transient?)new(shape, searched, length));
            }),
        ];
    }

    // Of the glitch that is nearest to the earliest start. An exponential window radiates as a rectangular one of half its time scale.
    private static double? EnergyLimit(TransientSearchResult search, double duration, UpperLimitSettings settings)
    {
        var glitch = (search.Space.Candidate?.Glitches ?? []).Union(search.Best.Glitches).Where(each => each.Time < search.Starts[^1] + duration)
            .MinBy(each => Math.Abs(each.Time - search.Starts[0]));
        if (glitch is null || settings.Distance is not { } distance)
        {
            return null;
        }

        var share = search.Settings.Window == TransientWindow.Exponential ? (1 - Math.Exp(-2 * Transient.ExponentialReach)) / 2 : 1;
        var frequency = search.Best.Phase(search.Starts[0]).Frequency;
        return RotatingStar.GlitchEnergyLimit(frequency, glitch.Frequency(0), share * duration, distance, settings.MomentOfInertia);
    }
}
