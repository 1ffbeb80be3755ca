using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>Does the spin change at each glitch? A step in the phase alone is a fault of a clock.</summary>
internal sealed class SpinJumpCheck : ICheck
{
    public string Name => "The spin jumps";

    public Finding Run(Investigation investigation)
    {
        var rivals = investigation.Joint.Rivals;
        if (investigation.Winner.Fit.GlitchCount == 0)
        {
            return Finding.Skipped("There is no glitch.");
        }

        var step = rivals.All.FirstOrDefault(each => each.Kind.PhaseSteps > 0);
        return Finding.AtMost(
            "probability of a step in phase",
            rivals.Probability(each => each.Kind.PhaseSteps > 0),
            1 - VerdictRule.Sure,
            "The spin changes at each glitch, and not the phase alone.",
            step is null ? "" : new PhaseStepHypothesis().Describe(investigation.Data, step).First());
    }
}
