namespace GlitchSearch.Vetting;

/// <summary>
/// Does it lie within the priors? A jump outside them does not press against their edge: it shows as a sidereal sideband
/// inside. And a further glitch than was allowed for shows as a better rival.
/// </summary>
internal sealed class PriorRangeCheck : ICheck
{
    public string Name => "Within the priors";

    public Finding Run(Investigation investigation)
    {
        var winner = investigation.Winner;
        var sideband = Enumerable.Range(0, winner.Kind.GlitchCount + 1)
            .Select(stretch => investigation.Use(fitter => SidebandMove.Loudest(fitter, winner.Fit, stretch)))
            .Max(each => each.F - each.OwnF);
        var lead = investigation.Leader.LnOdds - winner.LnOdds;
        return Finding.AtMost(
            "ln odds of a fit outside",
            Math.Max(lead, sideband),
            VerdictRule.SureLnOdds,
            "Nothing just outside the priors fits better.",
            sideband > lead ? OfSideband(sideband) : OfLeader(investigation));
    }

    private static string OfSideband(double gain) =>
        Invariant($"A sidereal sideband of one stretch, outside the priors, has a 2F higher by {2 * gain:F0}. Widen DeltaF0 or F0.");

    private static string OfLeader(Investigation investigation)
    {
        var leader = investigation.Leader;
        var beyond = Invariant($"with a coherent 2F of {2 * leader.Fit.F:F1} against {2 * investigation.Winner.Fit.F:F1}");
        return leader.Kind.GlitchCount > investigation.MostGlitches
            ? $"The data favours {Wording.Of(leader.Kind)}, {beyond}. Raise MaxGlitchCount."
            : $"A signal outside the spins that were given fits better, {beyond}. Widen F0 and F1, or leave them out.";
    }
}
