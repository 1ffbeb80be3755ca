using GlitchSearch.Searches;
using static GlitchSearch.Figures.Report.Numbers;
using static GlitchSearch.PowerShell.CommandText;
using Argument = (string Name, string? Value);

namespace GlitchSearch.PowerShell;

internal static partial class Reproduction
{
    private static string NarrowBand(NarrowBandResult result) => Script(result, "Invoke-NarrowBandSearch",
    [
        CandidateOf(result.Space.Candidate),
        ("Width", Exact(result.Width)),
        ("Mismatch", Exact(result.Settings.Mismatch)),
        Noise(result.Settings.AssumeSqrtSn),
        Switch("SkipUpperLimit", result.Limit is null),
        ("Confidence", Optional(result.Limit?.Confidence)),
        ("Distance", Optional(result.Limit?.Distance)),
        ("MomentOfInertia", result.Limit?.Distance is null ? null : Optional(result.Settings.Limit?.MomentOfInertia)),
        ("Seed", Invariant($"{result.Settings.Seed}")),
    ]);

    private static string Amplitudes(AmplitudePosteriorResult result)
    {
        var settings = result.Settings;
        Argument[] arguments =
        [
            .. result.Space is null ? Subject(result) : [Noise(result.AssumeSqrtSn)],
            ("H0", PriorLiteral(settings.H0)),
            ("CosIota", PriorLiteral(settings.CosIota)),
            ("Psi", PriorLiteral(settings.Psi)),
            ("Phi0", PriorLiteral(settings.Phi0)),
            Switch("KnownPhaseJump", settings.KnownPhaseJump),
            ("Distance", Optional(settings.Distance)),
            ("MomentOfInertia", settings.Distance is null ? null : Exact(settings.MomentOfInertia)),
        ];
        var script = Script(result, "Get-AmplitudePosterior", arguments);
        return result.Space is null ? script : "# First set $search to the result of the search on this data.\n" + script.Replace(
            "\n$data | Get-AmplitudePosterior", "\n$search | Get-AmplitudePosterior", StringComparison.Ordinal);
    }
}
