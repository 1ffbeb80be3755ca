using GlitchSearch.Ladder;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>The rival in which one detector's phase is off from some time on, or up to it: a fault in its timing or calibration.</summary>
/// <param name="Detector">The detector's name.</param>
/// <param name="Time">The GPS time of the slip; null where the phase is off throughout.</param>
/// <param name="Angle">The size of the slip in radians.</param>
/// <param name="F">The coherent F of all detectors once it is undone.</param>
/// <param name="LnOdds">The logarithm of this rival's odds against Gaussian noise.</param>
internal sealed record DetectorFault(string Detector, double? Time, double Angle, double F, double LnOdds)
{
    /// <summary>The F that this detector, or the rest, reach alone at the same template.</summary>
    public double AloneF { get; init; }

    /// <summary>The prior odds of such a fault in one detector.</summary>
    public const double Odds = 0.01;

    // The slip's epoch is one of about this many that the data tells apart.
    private const double Epochs = 100;

    /// <summary>The likeliest fault, on the winner's own template or on the smooth one that the other detectors follow.</summary>
    public static DetectorFault? Find(OutlierData data, SlotWeights weights, Rival winner, IEnumerable<TrackFit> seeds, RunContext context)
    {
        int[] detectors = [.. Enumerable.Range(0, data.DetectorSlots.Length).Where(detector => data.DetectorSlots[detector].Length > 0)];
        var jobs = detectors.SelectMany(detector => seeds.Select(seed => (TrackFit?)seed).Prepend(null).Select(seed => (Detector: detector, Seed: seed)));
        return detectors.Length < 2 ? null : data.Map([.. jobs], weights, context, (job, fitter) =>
        {
            var others = weights.Only(data, detector => detector != job.Detector);
            if (job.Seed is not { } seed)
            {
                return Slip(fitter, weights, others, job.Detector, winner.Template, winner.Fit.Cover, winner.LnOdds - winner.Fit.F);
            }

            fitter.Demodulator.Weights = others;
            var fit = PhaseFollower.Close(fitter, PhaseFollower.Follow(fitter, CoherenceLadder.Cohere(fitter, seed.Template, seed.Level, data.Whole)));
            var lnOccam = fit.LnEvidence + fit.Level.LnWeight + RivalOdds.LnAmplitudeOccam(fit.F) - fit.F;
            return Slip(fitter, weights, others, job.Detector, fit.Template, fit.Cover, lnOccam);
        }).MaxBy(fault => fault.LnOdds);
    }

    private static DetectorFault Slip(Fitter fitter, SlotWeights weights, SlotWeights others, int detector, Template template, Coverage cover, double lnOccam)
    {
        var data = fitter.Data;
        fitter.Demodulator.Weights = others;
        var rest = fitter.Sums(template).Total(data.Nodes, cover);
        fitter.Demodulator.Weights = weights.Only(data, each => each == detector);
        var sums = fitter.Sums(template);
        var own = sums.Total(data.Nodes, cover);

        (double F, int Node, double Angle) best = (0, cover.From, 0);
        SegmentSums before = default;
        Span<double> angles = stackalloc double[2];
        for (var node = cover.From; node < cover.To; node++)
        {
            foreach (var slipped in (ReadOnlySpan<SegmentSums>)[own - before, before])
            {
                var f = CoherentSum.Maximise([rest + own - slipped, slipped], angles).F();
                best = f > best.F ? (f, node, Math.Abs(angles[1])) : best;
            }

            before += sums[node].Times(cover.Weight(data.Nodes, node));
        }

        // The angle is measured to about 1 / SNR.
        var lnOdds = best.F + lnOccam + Math.Log(Odds / Epochs / Math.Sqrt(Math.PI * Math.Max(1, best.F))) - RivalOdds.ModelError * best.F;
        var throughout = CoherentSum.Maximise([rest, own], angles).F() > best.F - Math.Log(Epochs);
        return new(data.Data.Series[detector].Detector, throughout ? null : data.Nodes.Edges[best.Node], best.Angle, best.F, lnOdds)
        {
            AloneF = Math.Max(rest.F(), own.F()),
        };
    }
}
