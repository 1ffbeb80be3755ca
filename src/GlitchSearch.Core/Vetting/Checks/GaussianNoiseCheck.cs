using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>
/// Is it louder than Gaussian noise? The odds are a mean of the likelihood ratio over the whole prior, whose mean in noise is
/// at most 1. So noise reaches odds B with a probability of at most 1 / B, whatever the ladder tried.
/// </summary>
internal sealed class GaussianNoiseCheck : ICheck
{
    public string Name => "Gaussian noise";

    /// <summary>The bound on the false-alarm probability of the best explanation.</summary>
    public static double Bound(Investigation investigation) => Math.Min(1, Math.Exp(-investigation.Leader.LnOdds));

    public Finding Run(Investigation investigation)
    {
        var leader = investigation.Leader;
        var where = leader.Kind.IsTransient ? $", {Wording.Between(investigation.Data, leader.Fit.Cover)}," : "";
        var loudest = Invariant($"The best fit{where} has a coherent 2F of {2 * leader.Fit.F:F1}");
        if (!ReferenceEquals(investigation.Loudest, leader))
        {
            return Finding.Skipped($"{loudest}, which noise can give; but part of the data alone is far louder.");
        }

        var finding = Finding.AtLeast(
            "ln odds against noise",
            leader.LnOdds,
            investigation.SignificantLnOdds,
            $"The chance that Gaussian noise gives so loud a fit anywhere in the search is {AtMost(Bound(investigation))}.",
            $"{loudest}, which noise can give in a search of this size. A signal too weak for the ladder would look the same.");
        return finding with { Verdict = Verdict.Noise };
    }

    private static string AtMost(double bound) => bound < 1e-12 ? Wording.Chance(bound) : $"at most {Wording.Chance(bound)}";
}
