using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>Is it louder than what the same ladder finds at nearby frequencies? That holds for noise of any kind.</summary>
internal sealed class OffSourceCheck : ICheck
{
    public string Name => "Off source";

    /// <summary>The false-alarm probability is the larger of the bound for Gaussian noise and the tail of the off-source values.</summary>
    public static Significance Measure(Investigation investigation)
    {
        var twoF = 2 * investigation.Leader.Fit.F;
        var tail = LoudestInNoise.Fit(investigation.OffSourceTwoF)?.Tail(twoF) ?? double.NaN;
        return new(twoF, investigation.OffSourceTwoF, Math.Max(tail, GaussianNoiseCheck.Bound(investigation)));
    }

    public Finding Run(Investigation investigation)
    {
        var (_, others, probability) = Measure(investigation);
        if (double.IsNaN(probability) && investigation.Leader.LnOdds >= investigation.SignificantLnOdds)
        {
            return Finding.Skipped(
                Invariant($"Fewer than {LoudestInNoise.LeastCount} searches at nearby frequencies were possible or asked for, ")
                + "so the noise is taken as Gaussian.");
        }

        var range = others.Length > 0
            ? Invariant($"{others.Length} searches at nearby frequencies reach a 2F of {others.Min():F1} to {others.Max():F1}. ")
            : "";
        return Finding.AtMost(
            "false-alarm probability",
            probability,
            investigation.Settings.FalseAlarmThreshold,
            $"{range}The false-alarm probability is {Wording.Chance(probability)}.",
            $"{range}The candidate does not stand out from its band, yet it is no Gaussian noise: the band is disturbed, "
            + "or AssumeSqrtSn is too low. Look at a spectrogram.");
    }
}
