using GlitchSearch.Ladder;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>The part that each detector has in a fit.</summary>
internal static class DetectorSums
{
    /// <summary>Each detector's sums over the nodes that a fit covers.</summary>
    public static SegmentSums[] Of(Fitter fitter, TrackFit fit) => [.. Of(fitter, fit, [0, fitter.Nodes.Count]).Select(parts => parts[0])];

    /// <summary>Each detector's sums in each part between some edges.</summary>
    public static SegmentSums[][] Of(Fitter fitter, TrackFit fit, int[] edges)
    {
        var weights = fitter.Demodulator.Weights;
        var sums = new SegmentSums[fitter.Data.DetectorSlots.Length][];
        for (var detector = 0; detector < sums.Length; detector++)
        {
            fitter.Demodulator.Weights = weights.Only(fitter.Data, each => each == detector);
            var nodes = fitter.Sums(fit.Template);
            sums[detector] = [.. edges.Skip(1).Select((end, k) => nodes.Total(fitter.Nodes, fit.Cover, edges[k], end))];
        }

        fitter.Demodulator.Weights = weights;
        return sums;
    }
}
