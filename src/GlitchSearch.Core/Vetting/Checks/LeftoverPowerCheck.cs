using GlitchSearch.Ladder;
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
        var left = investigation.Use(fitter => fitter.Sums(fit.Template).Select((sums, node) => Less(sums, fit, fit.Cover.Weight(data.Nodes, node))).ToArray());
        var all = new Coverage(0, data.Nodes.Count);

        // The nodes themselves give the level of the noise, which the whitening knows only to some per cent.
        var nodes = left.Aggregate(default(PowerSum), (sum, each) => sum + PowerSum.Of(each));
        var level = Math.Clamp(nodes.Power / nodes.Mean, 1, 1.1);
        var (deviations, count) = SegmentCounts.Select(segments =>
        {
            var edges = data.Nodes.Segments(data.Prior.Span / segments, 0, data.Nodes.Count);
            var power = edges.Skip(1).Select((end, k) => PowerSum.Of(left.Total(data.Nodes, all, edges[k], end))).Aggregate((sum, each) => sum + each);

            // The signal's own power in the same segments, of which the tolerance may be left.
            var signal = edges.Skip(1).Select((end, k) => PowerSum.Of(Less(left.Total(data.Nodes, fit.Cover, edges[k], end) with { Fa = 0, Fb = 0 }, fit, 1)).Power).Sum();
            var beyond = power with { Power = power.Power / level - Finding.Tolerance * signal };
            return (Deviations: Math.Sqrt(2 * beyond.LnLikelihood), Segments: segments);
        }).MaxBy(test => test.Deviations);
        return Finding.AtMost(
            "standard deviations of excess power",
            deviations,
            Normal.InvCDF(0, 1, 1 - Finding.FalseAlarm / SegmentCounts.Length),
            "No power is left along the track.",
            Invariant($"Power is left along the track: {deviations:F1} standard deviations in segments of {Wording.Days(data.Prior.Span / count)}. ")
            + "The phase may wander, or follow an orbit that the candidate lacks. Look at a sliding window.");
    }

    private static SegmentSums Less(in SegmentSums sums, TrackFit fit, double weight)
    {
        var (a, b, c) = sums.Matrix;
        var (ofA, ofB) = fit.Amplitudes;
        return sums with { Fa = sums.Fa - weight * (a * ofA + c * ofB), Fb = sums.Fb - weight * (c * ofA + b * ofB) };
    }
}
