using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>The part that each detector has in a fit.</summary>
internal static class DetectorSums
{
    /// <summary>Each detector's sums over the nodes that a fit covers.</summary>
    public static SegmentSums[] Of(Fitter fitter, TrackFit fit) =>
        [.. Between(fitter, fit, [0, fitter.Nodes.Count]).Select(parts => parts[0])];

    /// <summary>Each detector's sums in each stretch between a fit's glitches.</summary>
    public static SegmentSums[][] ByStretch(Fitter fitter, TrackFit fit) => Between(fitter, fit, fitter.Nodes.Stretches(fit.Template));

    /// <summary>Each detector's 2F summed over the stretches, and what the amplitudes fitted to all of them predict for it.</summary>
    public static DetectorShare[] Shares(Fitter fitter, TrackFit fit)
    {
        var sums = ByStretch(fitter, fit);
        SegmentSums[] joint = [.. Enumerable.Range(0, fit.GlitchCount + 1).Select(stretch => sums.Select(own => own[stretch]).Joined())];
        DetectorShare ShareOf(string detector, SegmentSums[] own) =>
            new(detector, own.Sum(stretch => stretch.TwoF), own.Zip(joint, ExpectedTwoF).Sum());

        return [.. fitter.Data.Data.Series.Select((series, detector) => ShareOf(series.Detector, sums[detector]))];
    }

    // Fitted amplitudes already hold the noise of each detector, by its weight.
    private static double ExpectedTwoF(SegmentSums own, SegmentSums all)
    {
        if (own.Matrix.IsDegenerate || all.Matrix.IsDegenerate)
        {
            return SegmentSums.NeutralTwoF;
        }

        var weight = (own.Matrix.A + own.Matrix.B) / (all.Matrix.A + all.Matrix.B);
        return own.SnrSquared(all.Fit()) + SegmentSums.NeutralTwoF * (1 - weight);
    }

    // Each detector's sums in each part between some edges.
    private static SegmentSums[][] Between(Fitter fitter, TrackFit fit, int[] edges)
    {
        var weights = fitter.Demodulator.Weights;
        var sums = new SegmentSums[fitter.Data.DetectorSlots.Length][];
        for (var detector = 0; detector < sums.Length; detector++)
        {
            fitter.Demodulator.Weights = weights.Only(fitter.Data, detector);
            sums[detector] = fitter.Sums(fit.Template).Between(fitter.Nodes, fit.Cover, edges);
        }

        fitter.Demodulator.Weights = weights;
        return sums;
    }
}
