namespace GlitchSearch.Vetting;

/// <summary>
/// Does it lie within the priors? A jump outside them does not press against their edge: it shows as a sidereal sideband inside.
/// So the signal is followed without the user's limits, and with one glitch more than was allowed for.
/// </summary>
internal sealed class PriorRangeCheck : ICheck
{
    public string Name => "Within the priors";

    public Finding Run(Investigation investigation)
    {
        var (leader, winner, prior) = (investigation.Leader, investigation.Winner, investigation.Data.Prior);
        var beyond = Invariant($"with a coherent 2F of {2 * leader.Fit.F:F1} against {2 * winner.Fit.F:F1}");
        var failed = leader.Fit.GlitchCount > investigation.Question.MostGlitches
            ? $"The data favours {Wording.Of(leader)}, {beyond}. Raise MaxGlitchCount."
            : prior.Glitches.HasLimits && leader.Fit.GlitchCount > 0
            ? $"Outside the priors that were given, {Wording.Of(leader)} fits better, {beyond}. Widen DeltaF0, DeltaF1 or GlitchTime, or leave them out."
            : $"A signal outside the spins that were given fits better, {beyond}. Widen F0 and F1, or leave them out.";
        return Finding.AtMost("ln odds of a fit outside", leader.LnOdds - winner.LnOdds, VerdictRule.SureLnOdds,
            "Nothing just outside the priors fits better.", failed);
    }
}
