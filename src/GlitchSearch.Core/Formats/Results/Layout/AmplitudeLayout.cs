using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>What is particular to an amplitude posterior.</summary>
internal static class AmplitudeLayout
{
    public static Node Write(AmplitudePosteriorResult result)
    {
        var samples = new Node();
        foreach (var (name, values) in AmplitudePosteriorResult.Names.Zip(result.Samples))
        {
            samples[name] = values;
        }

        return new()
        {
            ["name"] = result.Name,
            ["settings"] = Write(result.Settings),
            ["space"] = result.Space is null ? null : PriorLayout.Write(result.Space),
            ["summary"] = Table.Of(result.Summary.Select(SearchResultLayout.Write)),
            ["repeats_prior"] = SearchResultLayout.RepeatingPrior(result.Summary),
            ["samples"] = samples,
            ["ln_odds"] = result.LnOdds,

            // It follows from the summary, and is there for other readers.
            ["upper_limit"] = result.UpperLimit,
        };
    }

    public static AmplitudePosteriorResult Read(Node node, SftData data) => new()
    {
        Data = data,
        Template = SignalLayout.ReadTemplate(node.Child("template")),
        Name = node.Text("name"),
        Settings = ReadSettings(node.Child("settings")),
        Space = node.Optional("space", PriorLayout.ReadSpace),
        Summary = SearchResultLayout.ReadSummaries(node),
        Samples = [.. AmplitudePosteriorResult.Names.Select(node.Child("samples").Numbers)],
        LnOdds = node.Number("ln_odds"),
    };

    private static Node Write(AmplitudeSettings settings) => new()
    {
        ["h0"] = settings.H0 is null ? null : PriorLayout.Write(settings.H0),
        ["cos_iota"] = settings.CosIota is null ? null : PriorLayout.Write(settings.CosIota),
        ["psi"] = settings.Psi is null ? null : PriorLayout.Write(settings.Psi),
        ["phi0"] = settings.Phi0 is null ? null : PriorLayout.Write(settings.Phi0),
        ["known_phase_jump"] = settings.KnownPhaseJump,
        ["distance"] = settings.Distance,
        ["moment_of_inertia"] = settings.MomentOfInertia,
    };

    private static AmplitudeSettings ReadSettings(Node node) => new()
    {
        H0 = node.Optional("h0", PriorLayout.ReadPrior),
        CosIota = node.Optional("cos_iota", PriorLayout.ReadPrior),
        Psi = node.Optional("psi", PriorLayout.ReadPrior),
        Phi0 = node.Optional("phi0", PriorLayout.ReadPrior),
        KnownPhaseJump = node.Flag("known_phase_jump"),
        Distance = node.OptionalNumber("distance"),
        MomentOfInertia = node.Number("moment_of_inertia"),
    };
}
