using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>What is particular to the result of a search for a transient.</summary>
internal static class TransientLayout
{
    public static Node Write(TransientSearchResult result) => new()
    {
        ["settings"] = Write(result.Settings),
        ["ln_btsg"] = result.LnBtSG,
        ["starts"] = result.Starts,
        ["durations"] = result.Durations,
        ["map"] = result.Map,
        ["start_posterior"] = result.StartPosterior,
        ["duration_posterior"] = result.DurationPosterior,
        ["summary"] = Table.Of(result.Summary.Select(SearchResultLayout.Write)),
        ["repeats_prior"] = SearchResultLayout.RepeatingPrior(result.Summary),
        ["template_count"] = result.TemplateCount,
        ["detectors"] = Table.Of(result.DetectorTwoF.Select(pair => new Node { ["detector"] = pair.Key, ["two_f"] = pair.Value })),
        ["on_source_two_f"] = result.OnSourceTwoF,
        ["off_source_two_f"] = result.OffSourceTwoF,
        ["off_source_share"] = result.OffSourceShare,
        ["false_alarm_probability"] = result.FalseAlarmProbability,
        ["band"] = result.Band,
    };

    public static TransientSearchResult Read(Node node, SftData data) => new()
    {
        Data = data,
        Space = PriorLayout.ReadSpace(node.Child("space")),
        Best = SignalLayout.ReadTemplate(node.Child("best")),
        TwoF = node.Number("two_f"),
        Settings = ReadSettings(node.Child("settings")),
        LnBtSG = node.Number("ln_btsg"),
        Starts = node.Numbers("starts"),
        Durations = node.Numbers("durations"),
        Map = node.Matrix("map"),
        StartPosterior = node.Numbers("start_posterior"),
        DurationPosterior = node.Numbers("duration_posterior"),
        Summary = SearchResultLayout.ReadSummaries(node),
        TemplateCount = node.Long("template_count"),
        DetectorTwoF = node.Lookup("detectors", row => (row.Text("detector"), row.Number("two_f"))),
        OnSourceTwoF = node.Number("on_source_two_f"),
        OffSourceTwoF = node.Numbers("off_source_two_f"),
        OffSourceShare = node.Number("off_source_share"),
        FalseAlarmProbability = node.Number("false_alarm_probability"),
        Band = node.Numbers("band"),
    };

    private static Node? Write(Prior? prior) => prior is null ? null : PriorLayout.Write(prior);

    private static Node Write(TransientSettings settings) => new()
    {
        ["transient_window"] = settings.Window is { } window ? StoredNames.Windows[window] : null,
        ["transient_start"] = Write(settings.Start),
        ["transient_duration"] = Write(settings.Duration),
        ["step"] = settings.Step,
        ["spins"] = Node.List(settings.Spins.Select(prior => Write(prior) ?? new())),
        ["mismatch"] = settings.Mismatch,
        ["off_source_count"] = settings.OffSourceCount,
        ["assume_sqrt_sn"] = SettingsLayout.Write(settings.AssumeSqrtSn),
    };

    private static TransientSettings ReadSettings(Node node) => new()
    {
        Window = node["transient_window"] is null ? null : StoredNames.Windows.Read(node, "transient_window"),
        Start = node.Optional("transient_start", PriorLayout.ReadPrior),
        Duration = node.Optional("transient_duration", PriorLayout.ReadPrior),
        Step = node.OptionalNumber("step"),
        Spins = node.Items("spins", prior => prior.Members.Any() ? PriorLayout.ReadPrior(prior) : null),
        Mismatch = node.Number("mismatch"),
        OffSourceCount = node.Int("off_source_count"),
        AssumeSqrtSn = node.Optional("assume_sqrt_sn", SettingsLayout.ReadNoise),
    };
}
