using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>The entries of /results. The word in an entry's <c>type</c> chooses from the fixed list here, and from nothing else.</summary>
internal static class ResultLayout
{
    public static Node Write(object result, DataWriter data) => result switch
    {
        SftData sfts => Typed("data", data.Refer(sfts)),
        GlitchMismatchResult mismatch => Typed("glitch_mismatch", Write(mismatch)),
        UpperLimitResult limit => Typed("upper_limit", LimitLayout.Write(limit)),
        FalseDismissalResult rate => Typed("false_dismissal", LimitLayout.Write(rate)),
        IReadOnlyList<InjectionResult> rows => Typed("study", StudyLayout.Write(rows)),
        _ => WriteAnalysis((AnalysisResult)result, data),
    };

    /// <summary>What one entry holds: one result, or the rows of a study.</summary>
    public static IReadOnlyList<object> Read(Node node, DataReader data) => node.Text("type") switch
    {
        "data" => [data.Resolve(node)],
        "glitch_mismatch" => [ReadMismatch(node)],
        "upper_limit" => [LimitLayout.ReadLimit(node)],
        "false_dismissal" => [LimitLayout.ReadFalseDismissal(node)],
        "study" => StudyLayout.ReadRows(node),
        _ => [ReadAnalysis(node, data)],
    };

    private static Node Typed(string type, Node node) => node.With(new() { ["type"] = type });

    private static Node WriteAnalysis(AnalysisResult result, DataWriter data)
    {
        var particular = result switch
        {
            FStatisticResult r => Typed("f_statistic", TemplateResultLayout.Write(r)),
            PredictedFStatisticResult r => Typed("predicted_f_statistic", TemplateResultLayout.Write(r)),
            CumulativeResult r => Typed("cumulative_f_statistic", TemplateResultLayout.Write(r)),
            SlidingWindowResult r => Typed("sliding_window", TemplateResultLayout.Write(r)),
            AmplitudePosteriorResult r => Typed("amplitude_posterior", AmplitudeLayout.Write(r)),
            TimingResidualResult r => Typed("timing_residuals", ResidualLayout.Write(r)),
            McmcResult r => Typed("mcmc", SearchResultLayout.Write(r)),
            GridResult r => Typed("grid", SearchResultLayout.Write(r)),
            BayesFactorResult r => Typed("bayes_factor", SearchResultLayout.Write(r)),
            FollowUpResult r => Typed("follow_up", FollowUpLayout.Write(r, part => WriteAnalysis(part, data))),
            TransientSearchResult r => Typed("transient_search", TransientLayout.Write(r)),
            NarrowBandResult r => Typed("narrow_band_search", LimitLayout.Write(r)),
            TemplateCountResult r => Typed("template_count", Write(r)),
            _ => throw new ArgumentException($"A {result.GetType().Name} has no stored form.", nameof(result)),
        };
        return particular.With(data.Refer(result.Data)).With(new() { ["warnings"] = result.Warnings }).With(result switch
        {
            TemplateResult r => new() { ["template"] = SignalLayout.Write(r.Template), ["assume_sqrt_sn"] = SettingsLayout.Write(r.AssumeSqrtSn) },
            SearchResult r => new() { ["space"] = PriorLayout.Write(r.Space), ["best"] = SignalLayout.Write(r.Best), ["two_f"] = r.TwoF },
            _ => new(),
        });
    }

    private static AnalysisResult ReadAnalysis(Node node, DataReader reader)
    {
        Func<Node, SftData, AnalysisResult> read = node.Text("type") switch
        {
            "f_statistic" => TemplateResultLayout.ReadFStatistic,
            "predicted_f_statistic" => TemplateResultLayout.ReadPredicted,
            "cumulative_f_statistic" => TemplateResultLayout.ReadCumulative,
            "sliding_window" => TemplateResultLayout.ReadSlidingWindow,
            "amplitude_posterior" => AmplitudeLayout.Read,
            "timing_residuals" => ResidualLayout.Read,
            "mcmc" => SearchResultLayout.ReadMcmc,
            "grid" => SearchResultLayout.ReadGrid,
            "bayes_factor" => SearchResultLayout.ReadBayesFactor,
            "follow_up" => (whole, data) => FollowUpLayout.Read(whole, data, part => ReadAnalysis(part, reader)),
            "transient_search" => TransientLayout.Read,
            "narrow_band_search" => LimitLayout.ReadNarrowBand,
            "template_count" => ReadTemplateCount,
            var other => throw new InvalidDataException($"'{other}' is not a type of result"),
        };
        var result = read(node, reader.Resolve(node)) with { Warnings = node.Texts("warnings") };
        return result is TemplateResult one ? one with { AssumeSqrtSn = node.Optional("assume_sqrt_sn", SettingsLayout.ReadNoise) } : result;
    }

    private static Node Write(TemplateCountResult result) => new()
    {
        ["space"] = PriorLayout.Write(result.Space),
        ["count"] = result.Count,
        ["standard_count"] = result.StandardCount,
        ["parameters"] = result.Parameters,
        ["metric"] = result.Metric,
    };

    private static TemplateCountResult ReadTemplateCount(Node node, SftData data) => new()
    {
        Data = data,
        Space = PriorLayout.ReadSpace(node.Child("space")),
        Count = node.Number("count"),
        StandardCount = node.Number("standard_count"),
        Parameters = node.Texts("parameters"),
        Metric = node.Matrix("metric"),
    };

    private static Node Write(GlitchMismatchResult result) => new()
    {
        ["duration"] = result.Duration,
        ["segments"] = result.Segments,
        ["delta_f0"] = result.DeltaF0,
        ["delta_f1"] = result.DeltaF1,
        ["mismatch"] = result.Mismatch,
        ["critical_delta_f0"] = result.CriticalDeltaF0,
        ["critical_delta_f1"] = result.CriticalDeltaF1,
    };

    private static GlitchMismatchResult ReadMismatch(Node node) => new(
        node.Number("duration"),
        node.Int("segments"),
        node.Number("delta_f0"),
        node.Number("delta_f1"),
        node.Number("mismatch"),
        node.Number("critical_delta_f0"),
        node.Number("critical_delta_f1"));
}
