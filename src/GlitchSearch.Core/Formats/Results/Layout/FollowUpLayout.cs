using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>What is particular to the result of a follow-up. Its searches and Bayes factors are whole results of their own.</summary>
internal static class FollowUpLayout
{
    public static Node Write(FollowUpResult result, Func<AnalysisResult, Node> writePart) => new()
    {
        ["candidate"] = SignalLayout.Write(result.Candidate),
        ["request"] = PriorLayout.Write(result.Request),
        ["settings"] = SettingsLayout.Write(result.Settings),
        ["verdict"] = StoredNames.Verdicts[result.Verdict],
        ["reasons"] = result.Reasons,
        ["glitch_count_probability"] = result.GlitchCountProbability,
        ["on_source_two_f"] = result.Significance.OnSourceTwoF,
        ["off_source_two_f"] = result.Significance.OffSourceTwoF,
        ["false_alarm_probability"] = result.Significance.FalseAlarmProbability,
        ["detectors"] = Table.Of(result.Detectors.Select(share =>
            new Node { ["detector"] = share.Detector, ["two_f"] = share.TwoF, ["expected_two_f"] = share.ExpectedTwoF })),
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
        Searches = node.Items("searches", part => (McmcResult)readPart(part)),
        BayesFactors = node.Items("bayes_factors", part => (BayesFactorResult)readPart(part)),
    };
}
