using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>Frequentist upper limits: in each band, the h0 at which a stated share of a study's signals is detected.</summary>
public static class UpperLimit
{
    private const int MostBands = 100_000, MostInjections = 100_000;

    // A range of spin-downs that is narrower than this share of them is one star's.
    private const double OneSpinDown = 0.1;

    /// <summary>Gives the limit of each band in turn.</summary>
    /// <param name="study">The signals, which go <see cref="StudySettings.Into"/> data. Its count is that of each band; its H0 is not used.</param>
    /// <param name="settings">The confidence, the bands, what counts as a detection, and the star.</param>
    /// <param name="inOrder">Takes the limits, one call at a time.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    public static void Run(StudySettings study, UpperLimitSettings settings, Action<UpperLimitResult> inOrder, RunContext? context = null)
    {
        context ??= RunContext.Default;
        Check(study, settings);
        var count = BandCount(study, settings);
        for (var band = 0; band < count; band++)
        {
            inOrder(RunBand(study, settings, band, Part(context, "Band", band, count)));
        }
    }

    /// <summary>The injections that a band needs where no number is given: they sample the sky and the noise, or the follow-up's verdicts.</summary>
    internal static int UsualCount(StudySettings study, UpperLimitSettings settings) =>
        settings.Threshold.Count > 0 && SignalPopulation.SpaceOf(study) is { Delta.IsFixed: true, TransientWindow: null } ? 24 : 100;

    /// <summary>Refuses, without running anything, settings with which every band would fail.</summary>
    internal static void Check(StudySettings study, UpperLimitSettings settings)
    {
        settings.Check();
        if (study.Source is null)
        {
            throw new InputException("A limit needs data to inject into. Give data or a catalogue.");
        }

        var isFollowUp = settings.Threshold.Count == 0;
        InputException.RequireBetween(study.Count, isFollowUp ? FollowUpLimit.LeastCount : 2, MostInjections, nameof(study.Count));
        InjectionStudy.Check(isFollowUp ? study with { Search = StudySearch.FollowUp } : study with { Search = StudySearch.Grid });
        var count = BandCount(study, settings);
        if (settings.Threshold.Count > 1 && settings.Threshold.Count != count)
        {
            throw new InputException(Invariant($"Threshold has {settings.Threshold.Count} values for {count} bands. Give one value, or one for each band."));
        }
    }

    internal static int BandCount(StudySettings study, UpperLimitSettings settings)
    {
        var count = Math.Max(1, Math.Ceiling(SignalPopulation.SpaceOf(study).Spins[0].Width / settings.BandWidth - 1e-6 ?? 1));
        return count <= MostBands ? (int)count : throw new InputException(
            Invariant($"BandWidth {settings.BandWidth} Hz cuts F0 into {count:G3} bands; the limit is {MostBands}. Give a wider one."));
    }

    /// <summary>The study of one band. It depends only on the seed and the band's index.</summary>
    internal static StudySettings StudyOf(StudySettings study, UpperLimitSettings settings, int band)
    {
        study = study with { Seed = RandomStream.Derive(study.Seed, band), Search = settings.Threshold.Count > 0 ? StudySearch.Grid : StudySearch.FollowUp };
        var count = BandCount(study, settings);
        if (count == 1)
        {
            return study;
        }

        // Edges are rounded, so that a table has 100.3 and not 100.30000000000001.
        var whole = SignalPopulation.SpaceOf(study).Spins[0];
        double Edge(int index) => index == count ? whole.Maximum : Math.Round(whole.Minimum + index * settings.BandWidth!.Value, 11);
        return study with { Signals = study.Signals.With(ParameterKind.Spin, [Prior.Uniform(Edge(band), Edge(band + 1))]) };
    }

    /// <summary>The limit of one band, which is the same alone as among the others.</summary>
    internal static UpperLimitResult RunBand(StudySettings study, UpperLimitSettings settings, int band, RunContext context)
    {
        var own = StudyOf(study, settings, band);
        var limit = settings.Threshold.Count == 0
            ? FollowUpLimit.Of(own, settings, context)
            : ThresholdLimit.Of(own, settings, settings.Threshold[settings.Threshold.Count == 1 ? 0 : band], context);
        return Describe(limit with { Seed = study.Seed }, own, settings);
    }

    /// <summary>Adds the star's name, and what the limit means for it at the middle of the data.</summary>
    internal static UpperLimitResult Describe(UpperLimitResult limit, StudySettings study, UpperLimitSettings settings)
    {
        var bounds = SignalPopulation.SpaceOf(study).Bounds();
        var middle = (study.Span.Start + study.Span.End) / 2;
        var past = bounds.Glitches.Count(glitch => glitch.Time.Width == 0 && glitch.Time.Low <= middle);
        var spinDown = bounds.SpinAfter(past, 1, middle);
        var isOneStar = spinDown.Width <= OneSpinDown * Math.Abs(spinDown.Middle);
        limit = limit with { Name = study.Signals.Candidate?.Name ?? "" };
        return settings.WithStar(limit, bounds.SpinAfter(past, 0, middle).Middle, isOneStar ? spinDown.Middle : null);
    }

    /// <summary>What to say of a limit from a search's loudest template, if that is significant.</summary>
    internal static string[] Doubts(double falseAlarmProbability) => falseAlarmProbability < 1e-3
        ? ["The search's loudest template is significant. The limit holds, but that signal or line sets it, and not the noise. Follow it up."]
        : [];

    /// <summary>The context of one of several steps, whose progress is a part of the whole.</summary>
    internal static RunContext Part(RunContext context, string noun, int index, int count) => count == 1 || context.Progress is not { } report
        ? context
        : context with { Progress = (activity, fraction) => report(Invariant($"{noun} {index + 1} of {count}: {activity}"), (index + fraction) / count) };

    /// <summary>A study of signals of any orientation in the data of a search, and anywhere in some space.</summary>
    internal static StudySettings StudyOf(SearchResult search, SearchSpace space, int count, long seed) => new StudySettings
    {
        Signals = space.ToRequest(),
        H0 = Prior.Fixed(0),
        CosIota = Prior.Uniform(-1, 1),
        Psi = Prior.Uniform(0, Math.PI),
        Request = new() { AssumeSqrtSn = space.AssumeSqrtSn },
        Count = count,
        Seed = seed,
    }.Into(search.Data);
}
