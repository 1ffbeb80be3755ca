using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>
/// Gaussian noise alone, against which all odds are taken. The odds are a mean of the likelihood ratio over a normalised prior, and that
/// ratio has the mean 1 in noise. So noise reaches odds B with a probability of at most 1 / B, whatever was tried on the way.
/// </summary>
/// <param name="FalseAlarmThreshold">The probability above which a candidate is noise.</param>
/// <param name="Trials">The templates of the search that picked the candidate, each of which counts as one more such prior; null if unknown.</param>
internal sealed record NoiseHypothesis(double FalseAlarmThreshold, double? Trials)
{
    /// <summary>No smaller chance is quoted: the noise of a detector is not known to be Gaussian so far out.</summary>
    public const double LeastChance = 1e-12;

    /// <summary>The ln odds above which Gaussian noise is as unlikely as the settings ask.</summary>
    public double SignificantLnOdds => LnTrials - Math.Log(Math.Max(double.Epsilon, FalseAlarmThreshold));

    public double LnTrials => Math.Log(Math.Max(1, Trials ?? 1));

    public static NoiseHypothesis For(FollowUpSettings settings, Candidate? candidate) =>
        new(settings.FalseAlarmThreshold, settings.Trials ?? candidate?.Search?.Trials);

    /// <summary>
    /// The logarithm of the prior mean over amplitudes of the likelihood, less F. With normal amplitudes whose variance is
    /// equally likely in each of four decades, that mean is exp(F) / (F^2 ln 10^4).
    /// </summary>
    public static double LnAmplitudeOccam(double f) => -2 * Math.Log(Math.Max(f, 2)) - Math.Log(Math.Log(1e4));

    /// <summary>The bound on the chance that noise reaches some odds.</summary>
    public double Chance(double lnOdds) => Math.Clamp(Math.Exp(LnTrials - lnOdds), Math.Min(LeastChance, FalseAlarmThreshold), 1);

    /// <summary>Whether the significance counts the first stage, in a sentence.</summary>
    public string DescribeTrials() => Trials is { } trials
        ? $"That counts the {Wording.Short(trials)} templates of the search that reported the candidate."
        : "That does not count the templates of the search that reported the candidate; give Trials if it was the loudest of many.";
}
