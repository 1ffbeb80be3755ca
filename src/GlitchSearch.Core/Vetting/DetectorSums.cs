using GlitchSearch.Ladder;
using GlitchSearch.Searches;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>The part that each detector has in a fit.</summary>
internal static class DetectorSums
{
    /// <summary>Each detector's sums over the nodes that a fit covers.</summary>
    public static SegmentSums[] Of(Fitter fitter, TrackFit fit) => [.. Of(fitter, fit, [0, fitter.Nodes.Count]).Select(parts => parts[0])];

    /// <summary>Each detector's sums in each stretch between a fit's glitches.</summary>
    public static SegmentSums[][] ByStretch(Fitter fitter, TrackFit fit) =>
        Of(fitter, fit, [0, .. fit.Template.Glitches.Select(glitch => fitter.Nodes.At(glitch.Time)), fitter.Nodes.Count]);

    /// <summary>Each detector's 2F summed over the stretches, and what the amplitudes fitted to all of them predict for it.</summary>
    public static DetectorShare[] Shares(Fitter fitter, TrackFit fit)
    {
        var sums = ByStretch(fitter, fit);
        SegmentSums[] joint = [.. sums[0].Select((_, k) => sums.Select(own => own[k]).Aggregate((sum, each) => sum + each))];

        // Fitted amplitudes already hold the noise of each detector, by its weight.
        static double Expected(SegmentSums own, SegmentSums all) => own.Matrix.IsDegenerate || all.Matrix.IsDegenerate
            ? SegmentSums.NeutralTwoF
            : own.SnrSquared(all.Fit()) + SegmentSums.NeutralTwoF * (1 - (own.Matrix.A + own.Matrix.B) / (all.Matrix.A + all.Matrix.B));
        return
        [
            .. sums.Zip(fitter.Data.Data.Series, (own, series) =>
                new DetectorShare(series.Detector, own.Sum(part => part.TwoF), own.Zip(joint, Expected).Sum())),
        ];
    }

    /// <summary>Each detector's sums in each part between some edges.</summary>
    private static SegmentSums[][] Of(Fitter fitter, TrackFit fit, int[] edges)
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
