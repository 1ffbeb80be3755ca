using GlitchSearch.Statistics;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Vetting;

/// <summary>Is the track quiet once the fitted signal is taken out? Power that has lost its phase still shows in short segments.</summary>
internal sealed class LeftoverPowerCheck : ICheck
{
    private static readonly int[] SegmentCounts = [16, 64, 256];

    public string Name => "No power left";

    public Finding Run(Investigation investigation)
    {
        var data = investigation.Data;
        var fit = investigation.Winner.Fit;
        var left = investigation.Use(fitter => WithoutSignal(fitter, fit));

        // The nodes themselves give the level of the noise, which the whitening knows only to some per cent.
        var ofNodes = PowerSum.Over(left);
        var level = Math.Clamp(ofNodes.Power / ofNodes.Mean, 1, 1.1);
        var (deviations, count) = SegmentCounts
            .Select(segments => (Deviations: Excess(data, fit, left, level, segments), Segments: segments))
            .MaxBy(test => test.Deviations);
        var length = Wording.Days(data.Prior.Span / count);
        return Finding.AtMost(
            "standard deviations of excess power",
            deviations,
            Normal.InvCDF(0, 1, 1 - Finding.FalseAlarm / SegmentCounts.Length),
            "No power is left along the track.",
            Invariant($"Power is left along the track: {deviations:F1} standard deviations in segments of {length}. ")
            + "The phase may wander too fast to be followed, or follow an orbit that the candidate lacks. Look at a sliding window.");
    }

    private static SegmentSums[] WithoutSignal(Fitter fitter, TrackFit fit) =>
        [.. fitter.Sums(fit.Template).Select((sums, node) => Less(sums, fit, fit.Cover.Weight(fitter.Nodes, node)))];

    // The standard deviations of the power that is left in so many segments, given the level of the noise.
    private static double Excess(OutlierData data, TrackFit fit, SegmentSums[] left, double level, int segments)
    {
        var nodes = data.Nodes;
        var edges = nodes.Segments(data.Prior.Span / segments, 0, nodes.Count);
        var power = PowerSum.Over(left.Between(nodes, new(0, nodes.Count), edges));

        // The signal's own power in the same segments, of which the tolerance may be left.
        double SignalPower(SegmentSums segment) => PowerSum.Of(Less(segment with { Fa = 0, Fb = 0 }, fit, 1)).Power;

        var signal = left.Between(nodes, fit.Cover, edges).Sum(SignalPower);
        var beyond = power with { Power = power.Power / level - Finding.Tolerance * signal };
        return Math.Sqrt(2 * beyond.LnLikelihood);
    }

    // The sums less what the fit's signal, times a weight, adds to them.
    private static SegmentSums Less(in SegmentSums sums, TrackFit fit, double weight)
    {
        var (a, b, c) = sums.Matrix;
        var (ofA, ofB) = fit.Amplitudes;
        return sums with { Fa = sums.Fa - weight * (a * ofA + c * ofB), Fb = sums.Fb - weight * (c * ofA + b * ofB) };
    }
}
