using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>Is it louder than what the same ladder finds at nearby frequencies? That holds for noise of any kind.</summary>
internal sealed class OffSourceCheck : ICheck
{
    public string Name => "Off source";

    /// <summary>The false-alarm probability is the larger of the bound for Gaussian noise and the tail of the off-source values.</summary>
    public static Significance Measure(Investigation investigation)
    {
        var (twoF, bound) = (2 * investigation.Leader.Fit.F, investigation.Question.Noise.Chance(investigation.Leader.LnOdds));
        double[] others = [.. (investigation.OffSource ?? []).Select(each => 2 * each.Fit.F)];
        var tail = investigation.OffSource is null ? 0 : LoudestInNoise.Fit(others)?.Tail(twoF) ?? double.NaN;
        return new(twoF, others, Math.Max(tail, bound));
    }

    public Finding Run(Investigation investigation)
    {
        var (twoF, others, probability) = Measure(investigation);
        if (double.IsNaN(probability) && investigation.Leader.LnOdds >= investigation.SignificantLnOdds)
        {
            return Finding.Skipped(
                Invariant($"Fewer than {LoudestInNoise.LeastCount} searches at nearby frequencies were possible or asked for, ")
                + "so the noise is taken as Gaussian.");
        }

        var range = others.Length > 0
            ? Invariant($"{others.Length} searches at nearby frequencies reach a 2F of {others.Min():F1} to {others.Max():F1}. ")
            : "";
        var measured = (1.0 + others.Count(other => other >= twoF)) / (1 + others.Length);

        // In Gaussian noise the odds of a lock have a mean of at most 1, so half of them cannot be above 2.
        var isDisturbed = others.Length > 0 && investigation.OffSource!.Select(each => each.LnOdds).Median() > Math.Log(2);
        var cause = isDisturbed
            ? "They are louder than Gaussian noise too: the band is disturbed, or AssumeSqrtSn is too low. Look at a spectrogram."
            : "It may be a faint signal, or the loudest noise of the search that picked it. Give Trials, or more data.";
        return Finding.AtMost(
            "false-alarm probability",
            probability,
            investigation.Question.Noise.FalseAlarmThreshold,
            $"{range}That alone shows a false-alarm probability of at most {Wording.Short(measured)}; any smaller one rests on the noise being Gaussian.",
            $"{range}The candidate does not stand out far enough from them. {cause}");
    }
}
