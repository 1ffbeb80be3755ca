namespace GlitchSearch.Searches;

/// <summary>What a follow-up measured, and the verdict that follows from it. docs/follow-up.md gives the rules for users.</summary>
/// <param name="Significance">The comparison with off-source searches.</param>
/// <param name="GaussianBound">A bound on the false-alarm probability in Gaussian noise.</param>
/// <param name="Threshold">The false-alarm probability above which a candidate is noise.</param>
/// <param name="Detectors">Each detector's part at the loudest one-glitch template.</param>
/// <param name="Lone">A detector that is far louder alone, if any.</param>
/// <param name="Line">A steady sinusoid that fits a detector better than the template, if any.</param>
/// <param name="Probabilities">The probability of each glitch count.</param>
/// <param name="Evidences">The evidence behind each.</param>
/// <param name="CoherentTwoF">The loudest coherent 2F of each count.</param>
/// <param name="LoudestTwoF">The loudest 2F of any search.</param>
internal sealed record Findings(
    Significance Significance,
    double GaussianBound,
    double Threshold,
    DetectorShare[] Detectors,
    LoneDetector? Lone,
    SteadyLine? Line,
    double[] Probabilities,
    Evidence[] Evidences,
    double[] CoherentTwoF,
    double LoudestTwoF)
{
    public const string OneDetector = "No steady line explains it, but there is no second detector to confirm it.";

    private const double SureOfGlitch = 0.95, SureOfSmooth = 0.9;

    public (Verdict Verdict, int GlitchCount, string[] Reasons) Judge()
    {
        var measured = double.IsFinite(Significance.FalseAlarmProbability);
        var (significant, loud) = ((measured ? Significance.FalseAlarmProbability : GaussianBound) <= Threshold, GaussianBound <= Threshold);
        List<string> reasons = [AgainstNoise(measured, significant)];
        string[] faults = [.. new[] { Lone?.Finding ?? Disagreement(), LineFinding() }.OfType<string>()];
        if (faults.Length > 0 && (significant || loud || Lone is not null))
        {
            return (Verdict.Instrumental, 0, [.. faults, .. reasons]);
        }

        if (!significant)
        {
            return loud
                ? (Verdict.Inconclusive, 0, [.. reasons, "Both are far above what Gaussian noise gives: the band is disturbed, or AssumeSqrtSn is too low."])
                : (Verdict.Noise, 0, [.. reasons]);
        }

        reasons.Add(Detectors.Length > 1
            ? $"The detectors agree: {string.Join(", ", Detectors.Select(d => Invariant($"{d.Detector} has 2F {d.TwoF:F0} where {d.ExpectedTwoF:F0} is expected")))}."
            : OneDetector);
        var (verdict, count) = Count(reasons);
        return (verdict, count, [.. reasons]);
    }

    private static string Chance(double probability) => probability < 1e-12 ? "below 1e-12" : Invariant($"{probability:G2}");

    private static string Percent(double probability) => probability > 0.999 ? "above 99.9 %" : Invariant($"{100 * probability:F1} %");

    private string AgainstNoise(bool measured, bool significant)
    {
        var (twoF, others) = (Significance.OnSourceTwoF, Significance.OffSourceTwoF);
        return measured
            ? Invariant($"The loudest template has 2F {twoF:F1}, {(significant ? "well above" : "no more than is common in")} {others.Length} searches at nearby frequencies, which reach {others.Min():F1} to {others.Max():F1}. The false-alarm probability is {Chance(Significance.FalseAlarmProbability)}.")
            : Invariant($"The loudest template has 2F {twoF:F1}. Fewer than {OffSource.LeastCount} searches at nearby frequencies were possible or asked for, so the noise is taken as Gaussian; the false-alarm probability is then at most {Chance(GaussianBound)}.");
    }

    private string? LineFinding() => Line is null ? null : Invariant(
        $"A steady line at {Line.Frequency:F6} Hz, without Doppler shift, fits {Line.Detector} better (2F {Line.TwoF:F0}) than the template does ({Detectors.First(d => d.Detector == Line.Detector).TwoF:F0}).");

    // A detector that lacks most of its share, by more than four standard deviations in signal-to-noise ratio.
    private string? Disagreement()
    {
        static double Snr(double twoF) => LoneDetector.Snr(twoF, stretches: 2);
        var (quiet, loud) = (Detectors.MinBy(d => Snr(d.TwoF) - Snr(d.ExpectedTwoF))!, Detectors.MaxBy(d => d.TwoF)!);
        return Snr(quiet.TwoF) < Snr(quiet.ExpectedTwoF) - 4 && Snr(quiet.TwoF) < Snr(quiet.ExpectedTwoF) / 2
            ? Invariant($"The detectors disagree: {loud.Detector} alone has 2F {loud.TwoF:F0}, while {quiet.Detector} has {quiet.TwoF:F0} where a wave would give {quiet.ExpectedTwoF:F0}.")
            : null;
    }

    private (Verdict, int) Count(List<string> reasons)
    {
        var glitched = 1 - Probabilities[0];
        var rival = Enumerable.Range(1, Probabilities.Length - 1).MaxBy(k => Evidences[k].LnEvidence);
        var (margin, error) = (Evidences[rival].LnEvidence - Evidences[0].LnEvidence, double.Hypot(Evidences[rival].LnError, Evidences[0].LnError));
        var count = margin > 0 || glitched > SureOfGlitch ? rival : 0;

        // Noise alone lifts the freest search by some 20 over the right one.
        var unexplained = LoudestTwoF > 1.1 * CoherentTwoF[count] + 45;
        var verdict = Math.Abs(margin) < 2 * error ? Verdict.Inconclusive
            : glitched > SureOfGlitch ? Verdict.Glitch
            : Probabilities[0] > SureOfSmooth && !unexplained ? Verdict.Smooth
            : Verdict.Inconclusive;
        reasons.Add(count == 0
            ? Invariant($"The probability that the signal did not glitch is {Percent(Probabilities[0])}; a glitch raises the coherent 2F only from {CoherentTwoF[0]:F1} to {CoherentTwoF[1]:F1}.")
            : Invariant($"The probability that the signal glitched is {Percent(glitched)}, and that it did so {(count == 1 ? "once" : Invariant($"{count} times"))} {Percent(Probabilities[count])}; that raises the coherent 2F from {CoherentTwoF[0]:F1} to {CoherentTwoF[count]:F1}."));
        if (unexplained)
        {
            reasons.Add(Invariant($"With separate amplitudes in each stretch 2F reaches {LoudestTwoF:F1}, so one steady source within these priors explains the data poorly. Try DeltaF1, negative jumps or more glitches."));
        }
        else if (verdict == Verdict.Inconclusive)
        {
            reasons.Add(Invariant($"That decides nothing: a verdict needs {100 * SureOfGlitch} % for a glitch or {100 * SureOfSmooth} % for none, beyond the error of the integration."));
        }

        return (verdict, count);
    }
}
