using GlitchSearch.Ladder;
using GlitchSearch.Signals;
using MathNet.Numerics;
using Lock = GlitchSearch.Ladder.Lock;

namespace GlitchSearch.Vetting;

/// <summary>
/// Gives a fit its odds against Gaussian noise. Every prior is normalised, so by Markov's inequality a false model reaches a
/// Bayes factor B with a probability of at most 1 / B, however many templates were tried on the way.
/// </summary>
internal static class RivalOdds
{
    /// <summary>The prior odds of each glitch that the candidate does not state.</summary>
    public const double GlitchOdds = 0.1;

    /// <summary>The prior odds that a glitch recovers, and of each edge of a window.</summary>
    public const double RecoveryOdds = 0.3, EdgeOdds = 0.03;

    /// <summary>
    /// The share of F that the signal model itself may lose, to the ephemeris, the calibration and the length of an SFT.
    /// A further glitch, recovery or edge could win that back, so each must gain this much more.
    /// </summary>
    public const double ModelError = 0.005;

    /// <summary>
    /// The logarithm of the prior mean over amplitudes of the likelihood, less F. With normal amplitudes whose variance is
    /// equally likely in each of four decades, that mean is exp(F) / (F^2 ln 10^4).
    /// </summary>
    public static double LnAmplitudeOccam(double f) => -2 * Math.Log(Math.Max(f, 2)) - Math.Log(Math.Log(1e4));

    /// <summary>The fit settled at its best window, level of the prior and epochs, with its odds; null if it is not possible.</summary>
    public static Rival? Weigh(Fitter fitter, Proposal proposal, Lock origin)
    {
        var data = fitter.Data;
        var fit = WithinPrior(fitter, proposal.Fit);
        var cover = Windows.Settled(fitter, fit);
        if (cover != fit.Cover)
        {
            fit = fitter.Refine(fit.Template, fit.Level, cover);
        }

        if (EpochProfile.Settle(fitter, fit) is not var (settled, profiles))
        {
            return null;
        }

        fit = AtBestLevel(fitter, settled);
        if (fit.Level != settled.Level)
        {
            (fit, profiles) = EpochProfile.Settle(fitter, fit) ?? (settled, profiles);
        }

        var starts = fit.Cover.From > data.Whole.From;
        var stops = fit.Cover.To < data.Whole.To || fit.Cover.Fades != data.Whole.Fades;
        var edges = (starts ? 1 : 0) + (stops ? 1 : 0);
        var recoveries = data.Prior.Glitches.AlwaysRecovers ? 0 : fit.Template.Glitches.Count(glitch => glitch.Decays.Count > 0);
        var unstated = fit.GlitchCount - data.Prior.Glitches.CountStated(fit.Template.Glitches);

        // A star that has glitched is far likelier to glitch again than to fall silent.
        var edgeOdds = fit.GlitchCount > 0 ? EdgeOdds * GlitchOdds : EdgeOdds;
        var lnEvidence = Math.Max(proposal.LnEvidence, fit.LnWeightedEvidence + profiles.Sum(profile => profile.LnOccam));
        var lnOdds = lnEvidence + LnOrdering(data, fit) + LnWindowOccam(fitter, fit) + LnAmplitudeOccam(fit.F)
            + unstated * Math.Log(GlitchOdds) + recoveries * Math.Log(RecoveryOdds) + edges * Math.Log(edgeOdds)
            - (fit.GlitchCount + recoveries + edges) * ModelError * fit.F;
        return double.IsNaN(lnOdds) ? null : new(fit, new(fit.GlitchCount, recoveries, edges > 0, fit.Cover.Fades), lnOdds, origin);
    }

    /// <summary>Epochs that share one prior are in order in one of count! draws.</summary>
    public static double LnOrdering(OutlierData data, TrackFit fit) =>
        Enumerable.Range(0, fit.GlitchCount).Select(g => data.Prior.Glitches.Epochs(g, fit.GlitchCount)).Distinct().Count() == 1
            ? SpecialFunctions.FactorialLn(fit.GlitchCount)
            : 0;

    // The fit under another level of the prior.
    private static TrackFit AtLevel(Fitter fitter, TrackFit fit, PriorLevel level)
    {
        // The user's ends would cut a template off in mid-phase.
        var template = fitter.Data.Prior.SpinsAreGiven ? fitter.Imitate(fit.Template, fit.Template, level, fit.Cover) : fit.Template;
        return fitter.Refine(template, level, fit.Cover);
    }

    // A time scale that is equally likely in each of three decades is measured to about 2 / SNR in its logarithm.
    private static double LnWindowOccam(Fitter fitter, TrackFit fit)
    {
        if (fit.Cover == fitter.Data.Whole)
        {
            return 0;
        }

        var ofFading = fit.Cover.Fades ? Math.Log(2 * Math.Sqrt(Math.PI / Math.Max(1, fit.F)) / Math.Log(1e3)) : 0;
        return Windows.LnOccam(fitter, fit) + ofFading;
    }

    /// <summary>The fit with its gap closed, and each epoch moved into the range that the user gave.</summary>
    public static TrackFit WithinPrior(Fitter fitter, TrackFit fit)
    {
        if (fit.Cover.HasGap)
        {
            var bridged = Extrapolation.Into(fitter, fit, fit.Cover.Gap.From, fit.Cover.Gap.To);
            fit = fitter.Refine(bridged, fit.Level, fit.Cover with { Gap = default });
        }

        Glitch Allowed(Glitch glitch, int index)
        {
            var epochs = fitter.Data.Prior.Glitches.Epochs(index, fit.GlitchCount);
            var isInside = glitch.Time >= epochs.Low && glitch.Time <= epochs.High;
            return isInside ? glitch : glitch.With(decays: []).At(Math.Clamp(glitch.Time, epochs.Low, epochs.High));
        }

        Glitch[] glitches = [.. fit.Template.Glitches.Select(Allowed)];
        var isUnchanged = glitches.SequenceEqual(fit.Template.Glitches);
        return isUnchanged ? fit : fitter.Refine(fit.Template.WithGlitches(glitches), fit.Level, fit.Cover);
    }

    // From the narrowest level on, for as long as widening helps.
    private static TrackFit AtBestLevel(Fitter fitter, TrackFit fit)
    {
        var best = fit;
        var last = double.NegativeInfinity;
        foreach (var level in fitter.Data.Levels.Where(level => !level.IsBeyondAGlitch))
        {
            var trial = level == fit.Level ? fit : AtLevel(fitter, fit, level);
            best = trial.LnWeightedEvidence > best.LnWeightedEvidence ? trial : best;
            if (trial.LnWeightedEvidence < last && trial.F > fit.F - 5)
            {
                break;
            }

            last = trial.LnWeightedEvidence;
        }

        return best;
    }
}
