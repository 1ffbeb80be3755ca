using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Figures.Plots;

/// <summary>The figures of data and results. Their names are the values of -Kind.</summary>
internal enum FigureKind
{
    Corner,
    Marginals,
    Map,
    Traces,
    SlidingWindow,
    Cumulative,
    Integrand,
    GlitchCount,
    OffSource,
    Spectrogram,
    Ladder,
    Checks,
    Detectors,
    Limits,
    Efficiency,
    Band,
    Residuals,
}

/// <summary>Which figures each kind of result has, and how each is made.</summary>
internal static class FigureCatalog
{
    /// <summary>The data of a result, or the data itself; null for anything else.</summary>
    public static SftData? DataOf(object source) => source as SftData ?? (source as AnalysisResult)?.Data;

    /// <summary>The figures of data, a result or the Bayes factors of several glitch counts, the natural one first.</summary>
    public static FigureKind[] KindsOf(object source, PlotOptions options)
    {
        FigureKind[] own = source switch
        {
            FollowUpResult r => [.. FollowUpKinds(r, options), .. Ladders(r.BayesFactors)],
            McmcResult { Parameters.Length: 0 } => [],
            McmcResult r => [.. ByCount(options.Choose(r.Parameters).Length), FigureKind.Traces],
            GridResult r => GridKinds(r, options),
            BayesFactorResult r => [.. Ladders([r]), FigureKind.Cumulative, FigureKind.GlitchCount],
            BayesFactorResult[] several => [FigureKind.GlitchCount, .. Ladders(several)],
            TransientSearchResult r => TransientFigures.KindsOf(r),
            AmplitudePosteriorResult r => AmplitudeFigures.KindsOf(r),
            SlidingWindowResult => [FigureKind.SlidingWindow],
            NarrowBandResult r => r.Limit is null ? [FigureKind.Band] : [FigureKind.Band, FigureKind.Efficiency],
            UpperLimitResult[] limits => LimitFigures.KindsOf(limits),
            TimingResidualResult => [FigureKind.Residuals],
            _ => [],
        };
        FigureKind[] byDetector = DataOf(source)?.Series.Count > 1 ? [FigureKind.Detectors] : [];
        return source switch
        {
            SearchResult or TemplateResult =>
                [.. own.Union([FigureKind.Cumulative, FigureKind.SlidingWindow, FigureKind.Spectrogram, .. byDetector, FigureKind.Residuals])],
            BayesFactorResult[] or UpperLimitResult[] => own,
            _ => [FigureKind.Spectrogram],
        };

        static FigureKind[] Ladders(BayesFactorResult[] results) =>
            results.Any(r => r.GlitchEvidence.Ladder.Length + r.StandardEvidence.Ladder.Length > 0) ? [FigureKind.Integrand] : [];
    }

    /// <summary>Makes a figure; without a kind, the natural one.</summary>
    public static Figure Make(object source, FigureKind? kind, PlotOptions options)
    {
        var kinds = KindsOf(source, options);
        var factors =
            source as BayesFactorResult[] ?? (source as FollowUpResult)?.BayesFactors ?? (source is BayesFactorResult one ? [one] : []);
        if (kind is { } asked && !kinds.Contains(asked) && !(asked == FigureKind.Integrand && factors.Length > 0))
        {
            throw new InputException($"{source.GetType().Name} has no figure of the kind {asked}. Use -Kind {string.Join(", ", kinds)}.");
        }

        var search = source is FollowUpResult followUp ? Preferred(followUp) : source;
        return (kind ?? kinds[0], search) switch
        {
            (FigureKind.Corner, McmcResult r) => PosteriorFigures.Corner(r, options),
            (FigureKind.Marginals, McmcResult r) => PosteriorFigures.Marginals(r, options),
            (FigureKind.Traces, McmcResult r) => PosteriorFigures.Traces(r, options),
            (FigureKind.Corner, AmplitudePosteriorResult r) => AmplitudeFigures.Corner(r, options),
            (FigureKind.Marginals, AmplitudePosteriorResult r) => AmplitudeFigures.Marginals(r, options),
            (FigureKind.Corner, GridResult r) => GridFigures.Corner(r, options),
            (FigureKind.Marginals, GridResult r) => GridFigures.Marginals(r, options),
            (FigureKind.Map, GridResult r) => GridFigures.Map(r, options),
            (FigureKind.Limits, UpperLimitResult[] r) => LimitFigures.Limits(r),
            (FigureKind.Efficiency, UpperLimitResult[] r) => LimitFigures.Efficiency(r),
            (FigureKind.Efficiency, NarrowBandResult r) => LimitFigures.Efficiency([r.Limit!]),
            (FigureKind.Band, NarrowBandResult r) => LimitFigures.Band(r, options),
            (FigureKind.Integrand, _) => EvidenceFigures.Integrand(factors),
            (FigureKind.GlitchCount, _) => EvidenceFigures.GlitchCounts(factors, (source as FollowUpResult)?.GlitchCountProbability ?? factors[0].GlitchCountProbability),
            (FigureKind.Map, TransientSearchResult r) => TransientFigures.Map(r, options),
            (FigureKind.Corner, TransientSearchResult r) => TransientFigures.Corner(r, options),
            (FigureKind.Marginals, TransientSearchResult r) => TransientFigures.Marginals(r, options),
            (FigureKind.OffSource, TransientSearchResult r) => OffSourceFigure.Of(r.OnSourceTwoF, r.OffSourceTwoF, r.OffSourceShare),
            (FigureKind.OffSource, _) when source is FollowUpResult { Significance: var r } => OffSourceFigure.Of(r.OnSourceTwoF, r.OffSourceTwoF),
            (FigureKind.Ladder, _) => FollowUpFigures.Ladder(((FollowUpResult)source).Stages),
            (FigureKind.Checks, _) => FollowUpFigures.Checks(((FollowUpResult)source).Checks),
            (FigureKind.Detectors, _) when Subject((AnalysisResult)source) is var (template, noise) =>
                FollowUpFigures.Detectors(DataOf(source)!, template, noise, options.Context),
            (FigureKind.Residuals, _) => ResidualFigure.Of(Residuals((AnalysisResult)source, options.Context)),
            (FigureKind.Cumulative, CumulativeResult r) => TimeFigures.Cumulative(r),
            (FigureKind.Cumulative, _) => Cumulative((AnalysisResult)source, options),
            (FigureKind.SlidingWindow, SlidingWindowResult r) => TimeFigures.SlidingWindow(r, options),
            (FigureKind.SlidingWindow, _) => Slide((AnalysisResult)source, options),
            _ => Spectrogram.Of(DataOf(source)!, options, source is SearchResult found ? TimingSolution.TrackOf(found) : null),
        };
    }

    /// <summary>The search for the number of glitches that a follow-up prefers.</summary>
    public static McmcResult Preferred(FollowUpResult result) => result.Searches[Math.Min(result.GlitchCount, result.Searches.Length - 1)];

    // A follow-up that sampled nothing, as that of noise, is best seen on its ladder.
    private static IEnumerable<FigureKind> FollowUpKinds(FollowUpResult result, PlotOptions options)
    {
        var search = Preferred(result);
        (FigureKind Kind, bool IsThere)[] others =
        [
            (FigureKind.Ladder, result.Stages.Length > 0),
            (FigureKind.Cumulative, true),
            (FigureKind.Checks, result.Checks.Length > 0),
            (FigureKind.GlitchCount, result.BayesFactors.Length > 0),
            (FigureKind.OffSource, true),
        ];
        var posterior = search.Parameters.Length > 0 ? KindsOf(search, options).Take(3) : [];
        return posterior.Concat(others.Where(other => other.IsThere).Select(other => other.Kind));
    }

    private static FigureKind[] ByCount(int parameters) =>
        parameters > ParameterPanels.ReadableCorner ? [FigureKind.Marginals, FigureKind.Corner] : [FigureKind.Corner, FigureKind.Marginals];

    private static FigureKind[] GridKinds(GridResult result, PlotOptions options) =>
        result.Axes.All(a => a.Values.Length < 2) ? [] : GridFigures.Axes(result, options).Length switch
        {
            1 => ByCount(1),
            2 when result.GlitchCount == 0 => [FigureKind.Map, .. ByCount(2)],
            var count => [.. ByCount(count), FigureKind.Map],
        };

    // The template follows the wandering that the result has fitted.
    private static (Template Template, NoiseLevels? Noise) Subject(AnalysisResult result) => result is SearchResult search
        ? (TimingSolution.TrackOf(search), search.Space.AssumeSqrtSn)
        : (((TemplateResult)result).Template.With(TimingSolution.WanderOf(result)), ((TemplateResult)result).AssumeSqrtSn);

    private static TimingResidualResult Residuals(AnalysisResult result, RunContext context) => result switch
    {
        TimingResidualResult own => own,
        SearchResult search => TimingResiduals.Compute(search, context: context),
        _ => TimingResiduals.Compute(result.Data, Subject(result).Template, assumeSqrtSn: Subject(result).Noise, context: context),
    };

    private static Figure Cumulative(AnalysisResult result, PlotOptions options)
    {
        var (template, noise) = Subject(result);

        // The statistic predicts from the data's signal where there is one, so it must not see a signal that is to stay hidden.
        var statistic = new FStatistic(result.Data with { Signal = options.Truth as Signal }, noise, options.Context);
        return TimeFigures.Cumulative(statistic.Cumulative(template), template.Glitches.Count > 0 ? statistic.Cumulative(KnownSignal.WithoutGlitches(template)) : null);
    }

    private static Figure Slide(AnalysisResult result, PlotOptions options)
    {
        var (template, noise) = Subject(result);
        var data = result.Data;
        var window = Math.Max(data.Duration / 5, 2 * data.SftDuration);
        if (window > data.Duration)
        {
            throw new InputException("The data spans less than two SFTs, so no window can slide over it. Use another -Kind.");
        }

        // A transient shows as the stretch in which the track is loud, and fitted wandering as its bends.
        var always = new Template((result as SearchResult)?.Best ?? template) { Transient = null };
        var sliding = SlidingWindow.Run(data, always, noise, new() { Window = window, Step = window / 10 }, options.Context);
        return TimeFigures.SlidingWindow(sliding, options, result is SearchResult ? template : null);
    }
}
