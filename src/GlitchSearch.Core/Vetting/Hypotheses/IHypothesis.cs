namespace GlitchSearch.Vetting;

/// <summary>
/// One thing that a signal may do. An explanation combines some of them, such as two glitches, a recovery and timing noise, and each
/// gives its own factor of the odds. <see cref="Scales"/> lists them all.
/// </summary>
internal interface IHypothesis
{
    /// <summary>Starts for the explanations that differ from one in this respect, as far as they may reach some ln odds.</summary>
    IEnumerable<Proposal> Propose(Fitter fitter, Explanation from, double floor);

    /// <summary>The logarithm of its prior odds in a fit, with Occam's factor of what the fit holds fixed.</summary>
    double LnPriorOdds(Fitter fitter, TrackFit fit) => 0;

    /// <summary>The logarithm of its factors that depend on the posterior, and so on the strength of the timing noise.</summary>
    double LnFactor(PhaseSolver solver, PhaseSolution solution) => 0;

    /// <summary>What it says of the winning explanation, in sentences.</summary>
    IEnumerable<string> Describe(OutlierData data, Explanation winner);
}
