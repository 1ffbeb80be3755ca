using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>Finds a detector whose phase is off by a constant, as a wrong sign of its calibration or an error of its clock makes it.</summary>
internal static class PhaseOffsets
{
    // One more fitted phase raises 2F by a chi-squared of one degree of freedom: this is five standard deviations.
    private const double LeastGain = 25;

    // Calibration is good to some degrees, which a loud signal resolves. An offset this small costs under 1 % of h0.
    private const int LeastDegrees = 15;

    /// <summary>A warning of the detector whose offset raises 2F the most, if that is significant.</summary>
    public static IEnumerable<string> Warnings(Kernel kernel, Template template)
    {
        var detectors = kernel.Data.Layout.Data.Detectors;
        if (detectors.Length < 2)
        {
            yield break;
        }

        var edges = kernel.Demodulate(template);
        SegmentSums[][] parts = [.. edges.Zip(edges.Skip(1), kernel.ByDetector)];
        double TwoFWith(int detector, int degrees) => parts.Sum(sums => sums
            .Select((own, d) => d == detector ? own.Advance(double.DegreesToRadians(degrees)) : own)
            .Aggregate((x, y) => x + y).TwoF);

        // Of two detectors either may be at fault, and the second is named.
        var suspects = detectors.Length == 2 ? [1] : Enumerable.Range(0, detectors.Length);
        var (suspect, offset, twoF) = suspects
            .SelectMany(d => Enumerable.Range(-35, 72).Select(step => (d, 5 * step, TwoF: TwoFWith(d, 5 * step))))
            .MaxBy(trial => trial.TwoF);
        var asItIs = TwoFWith(0, 0);
        if (twoF > asItIs + LeastGain && Math.Abs(offset) >= LeastDegrees)
        {
            var others = string.Join(" and ", detectors.Where((_, d) => d != suspect));
            yield return Invariant($"{detectors[suspect]} is out of phase with {others}, by about {offset} degrees: ")
                + Invariant($"2F is {asItIs:F1}, and {twoF:F1} with the offset taken out. These amplitudes and their limit are therefore wrong. ")
                + "Check the sign, the calibration and the timing of each detector's data, or analyse each detector alone.";
        }
    }
}
