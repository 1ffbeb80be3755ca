using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>Is it louder than Gaussian noise can be, anywhere in the prior and in the search that picked the candidate?</summary>
internal sealed class GaussianNoiseCheck : ICheck
{
    public string Name => "Gaussian noise";

    public Finding Run(Investigation investigation)
    {
        var (leader, noise) = (investigation.Leader, investigation.Question.Noise);
        var where = leader.Kind.IsTransient ? $", {Wording.Between(investigation.Data, leader.Fit.Cover)}," : "";
        var loudest = Invariant($"The best fit{where} has a coherent 2F of {2 * leader.Fit.F:F1}");
        if (!ReferenceEquals(investigation.Loudest.Explanation, leader) && leader.LnOdds < investigation.SignificantLnOdds)
        {
            return Finding.Skipped($"{loudest}, which noise can give; but part of the data alone is far louder.");
        }

        var finding = Finding.AtLeast(
            "ln odds against noise",
            leader.LnOdds,
            investigation.SignificantLnOdds,
            $"The chance that Gaussian noise gives so loud a fit anywhere in the search is at most {Wording.Short(noise.Chance(leader.LnOdds))}. {noise.DescribeTrials()}",
            $"{loudest}, which noise can give in a search of this size. {(noise.Trials is null ? "" : noise.DescribeTrials() + " ")}"
            + "A signal too weak for the ladder would look the same.");
        return finding with { Verdict = Verdict.Noise };
    }
}
