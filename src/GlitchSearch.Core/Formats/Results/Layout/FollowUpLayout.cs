using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats.Results;

/// <summary>What is particular to the result of a follow-up. Its searches and Bayes factors are whole results of their own.</summary>
internal static class FollowUpLayout
{
    private static readonly Words<CheckOutcome> Outcomes =
        new((CheckOutcome.Passed, "passed"), (CheckOutcome.Failed, "failed"), (CheckOutcome.Skipped, "skipped"));

    private static readonly Words<LineKind> LineKinds =
        new((LineKind.Line, "line"), (LineKind.Comb, "comb"), (LineKind.WideningComb, "widening_comb"));

    public static Node Write(FollowUpResult result, Func<AnalysisResult, Node> writePart) => new()
    {
        ["candidate"] = SignalLayout.Write(result.Candidate),
        ["request"] = PriorLayout.Write(result.Request),
        ["settings"] = SettingsLayout.Write(result.Settings, withPriors: result.TrackTwoF is not null),
        ["verdict"] = StoredNames.Verdicts[result.Verdict],
        ["reasons"] = result.Reasons,
        ["glitch_count_probability"] = result.GlitchCountProbability,
        ["on_source_two_f"] = result.Significance.OnSourceTwoF,
        ["off_source_two_f"] = result.Significance.OffSourceTwoF,
        ["false_alarm_probability"] = result.Significance.FalseAlarmProbability,
        ["detectors"] = Table.Of(result.Detectors.Select(share =>
            new Node { ["detector"] = share.Detector, ["two_f"] = share.TwoF, ["expected_two_f"] = share.ExpectedTwoF })),
        ["track_two_f"] = result.TrackTwoF,
        ["timing_noise"] = result.TimingNoise,
        ["spin_down_noise"] = result.SpinDownNoise,
        ["smallest_glitch"] = result.SmallestGlitch,
        ["track_h0"] = result.H0,
        ["track_h0_error"] = result.H0Error,
        ["weakest_two_f"] = result.WeakestTwoF,
        ["timing_noise_interval"] = result.TimingNoiseInterval.Length == 0 ? null : result.TimingNoiseInterval,
        ["wander"] = result.Wander is { } wander ? new Node { ["times"] = wander.Times, ["cycles"] = wander.Cycles } : null,
        ["same_as"] = result.SameAs,
        ["stages"] = OptionalTable(result.Stages, Write),
        ["checks"] = OptionalTable(result.Checks, Write),
        ["searches"] = Node.List(result.Searches.Select(writePart)),
        ["bayes_factors"] = Node.List(result.BayesFactors.Select(writePart)),
    };

    public static FollowUpResult Read(Node node, SftData data, Func<Node, AnalysisResult> readPart) => new()
    {
        Data = data,
        Space = PriorLayout.ReadSpace(node.Child("space")),
        Best = SignalLayout.ReadTemplate(node.Child("best")),
        TwoF = node.Number("two_f"),
        Candidate = SignalLayout.ReadCandidate(node.Child("candidate")),
        Request = PriorLayout.ReadRequest(node.Child("request")),
        Settings = SettingsLayout.ReadFollowUp(node.Child("settings")),
        Verdict = StoredNames.Verdicts.Read(node, "verdict"),
        Reasons = node.Texts("reasons"),
        GlitchCountProbability = node.Numbers("glitch_count_probability"),
        Significance = new(node.Number("on_source_two_f"), node.Numbers("off_source_two_f"), node.Number("false_alarm_probability")),
        Detectors = node.Rows("detectors", row => new DetectorShare(row.Text("detector"), row.Number("two_f"), row.Number("expected_two_f"))),
        TrackTwoF = node.OptionalNumber("track_two_f"),
        TimingNoise = node.OptionalNumber("timing_noise"),
        SpinDownNoise = node.OptionalNumber("spin_down_noise"),
        SmallestGlitch = node.OptionalNumber("smallest_glitch"),
        H0 = node.OptionalNumber("track_h0"),
        H0Error = node.OptionalNumber("track_h0_error"),
        WeakestTwoF = node.OptionalNumber("weakest_two_f"),
        TimingNoiseInterval = node["timing_noise_interval"] is null ? [] : node.Numbers("timing_noise_interval"),
        Wander = node.Optional("wander", table => new PhaseTable(table.Numbers("times"), table.Numbers("cycles"))),
        SameAs = node.OptionalText("same_as"),
        Stages = OptionalRows(node, "stages", ReadStage),
        Checks = OptionalRows(node, "checks", ReadCheck),
        Searches = node.Items("searches", part => (McmcResult)readPart(part)),
        BayesFactors = node.Items("bayes_factors", part => (BayesFactorResult)readPart(part)),
    };

    public static Node? Write(IReadOnlyList<KnownLine> lines) => OptionalTable(lines, line => new()
    {
        ["frequency"] = line.Frequency,
        ["left_width"] = line.LeftWidth,
        ["right_width"] = line.RightWidth,
        ["kind"] = LineKinds[line.Kind],
        ["offset"] = line.Offset,
        ["first_harmonic"] = line.FirstHarmonic,
        ["last_harmonic"] = line.LastHarmonic,
        ["detector"] = line.Detector ?? "",
        ["comment"] = line.Comment,
    });

    public static KnownLine ReadLine(Node row) => new(
        row.Number("frequency"),
        row.Number("left_width"),
        row.Number("right_width"),
        LineKinds.Read(row, "kind"),
        row.Number("offset"),
        row.Int("first_harmonic"),
        row.Int("last_harmonic"))
    {
        Detector = row.Text("detector"),
        Comment = row.Text("comment"),
    };

    /// <summary>The rows of a table that version 1 lacks.</summary>
    public static T[] OptionalRows<T>(Node node, string name, Func<Node, T> read) => node[name] is null ? [] : node.Rows(name, read);

    private static Node? OptionalTable<T>(IReadOnlyList<T> rows, Func<T, Node> write) => rows.Count == 0 ? null : Table.Of(rows.Select(write));

    private static Node Write(LadderStage stage) => new()
    {
        ["name"] = stage.Name,
        ["segments"] = stage.Segments,
        ["coherence_time"] = stage.CoherenceTime,
        ["start_time"] = stage.StartTime,
        ["end_time"] = stage.EndTime,
        ["glitch_count"] = stage.GlitchCount,
        ["two_f"] = stage.TwoF,
        ["expected_two_f"] = stage.ExpectedTwoF,
    };

    private static LadderStage ReadStage(Node row) => new()
    {
        Name = row.Text("name"),
        Segments = row.Int("segments"),
        CoherenceTime = row.Number("coherence_time"),
        StartTime = row.Number("start_time"),
        EndTime = row.Number("end_time"),
        GlitchCount = row.Int("glitch_count"),
        TwoF = row.Number("two_f"),
        ExpectedTwoF = row.Number("expected_two_f"),
    };

    private static Node Write(CheckResult check) => new()
    {
        ["name"] = check.Name,
        ["outcome"] = Outcomes[check.Outcome],
        ["statistic"] = check.Statistic,
        ["value"] = check.Value,
        ["threshold"] = check.Threshold,
        ["finding"] = check.Finding,
    };

    private static CheckResult ReadCheck(Node row) => new()
    {
        Name = row.Text("name"),
        Outcome = Outcomes.Read(row, "outcome"),
        Statistic = row.Text("statistic"),
        Value = row.Number("value"),
        Threshold = row.Number("threshold"),
        Finding = row.Text("finding"),
    };
}
