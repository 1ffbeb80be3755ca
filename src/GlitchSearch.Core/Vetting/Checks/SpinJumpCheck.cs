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

        // A faint step beside all the glitches does not make any of them doubtful.
        var winner = investigation.Winner;
        bool HasStep(Explanation each) =>
            each.Kind.PhaseSteps > 0 && (each.Kind.Glitches < winner.Kind.Glitches || winner.Kind.PhaseSteps > 0);

        var step = rivals.All.FirstOrDefault(HasStep);
        return Finding.AtMost(
            "probability of a step in phase",
            rivals.Probability(HasStep),
            1 - VerdictRule.Sure,
            "The spin changes at each glitch, and not the phase alone.",
            step is null ? "" : new PhaseStepHypothesis().Describe(investigation.Data, step).First());
    }
}
