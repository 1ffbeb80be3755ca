namespace GlitchSearch.Vetting;

/// <summary>One stretch of a signal, followed coherently, and the top of the ladder that led to it.</summary>
/// <param name="Fit">The coherent fit.</param>
/// <param name="Top">The last rung below it.</param>
/// <param name="LnOdds">
/// Rough odds against noise, by which locks are ranked: those of the fit, or those of a lower rung for a signal whose phase wanders.
/// </param>
internal sealed record PhaseLock(TrackFit Fit, Rung? Top, double LnOdds)
{
    // An edge of a lock is a glitch or an end, with odds of about 0.03, at one of about thirty distinct times.
    private const double LnOddsOfEdge = -6.8;

    /// <summary>
    /// The lock of a fit within some nodes, given minus the logarithm of the chance that noise gives as much power on a rung.
    /// </summary>
    public static PhaseLock Of(TrackFit fit, Coverage within, Rung? top, double lnSurprise = double.NegativeInfinity)
    {
        var margin = (within.To - within.From) / 30;
        var edges = (fit.Cover.From > within.From + margin ? 1 : 0) + (fit.Cover.To < within.To - margin ? 1 : 0);
        return new(fit, top, Math.Max(lnSurprise, fit.LnWeightedEvidence + NoiseHypothesis.LnAmplitudeOccam(fit.F) + edges * LnOddsOfEdge));
    }
}
