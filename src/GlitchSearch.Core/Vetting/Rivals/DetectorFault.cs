using GlitchSearch.Ladder;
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
    /// <summary>The prior odds of such a fault in one detector.</summary>
    public const double Odds = 0.01;

    // The slip's epoch is one of about this many that the data tells apart.
    private const double Epochs = 100;

    /// <summary>The F that this detector, or the rest, reach alone at the same template.</summary>
    public double AloneF { get; init; }

    /// <summary>The likeliest fault, on the winner's own template or on the smooth one that the other detectors follow.</summary>
    public static DetectorFault? Find(OutlierData data, SlotWeights weights, Rival winner, TrackFit[] seeds, RunContext context)
    {
        if (data.UsableDetectors.Length < 2)
        {
            return null;
        }

        List<Func<Fitter, DetectorFault>> jobs = [];
        foreach (var detector in data.UsableDetectors)
        {
            jobs.Add(fitter => Slip(fitter, weights, detector, winner.Fit, winner.LnOdds - winner.Fit.F));
            foreach (var seed in seeds)
            {
                jobs.Add(fitter => SlipAgainstTheRest(fitter, weights, detector, seed));
            }
        }

        return data.Map(jobs, weights, context, (job, fitter) => job(fitter)).MaxBy(fault => fault.LnOdds);
    }

    // The other detectors alone follow the phase from a seed through all the data.
    private static DetectorFault SlipAgainstTheRest(Fitter fitter, SlotWeights weights, int detector, TrackFit seed)
    {
        fitter.Demodulator.Weights = weights.Without(fitter.Data, detector);
        var locked = CoherenceLadder.Cohere(fitter, seed.Template, seed.Level, fitter.Data.Whole);
        var fit = PhaseFollower.Close(fitter, PhaseFollower.Follow(fitter, locked));
        var lnOccam = fit.LnWeightedEvidence + RivalOdds.LnAmplitudeOccam(fit.F) - fit.F;
        return Slip(fitter, weights, detector, fit, lnOccam);
    }

    // Tries every node as the epoch, with the detector's phase free after it and then before it.
    private static DetectorFault Slip(Fitter fitter, SlotWeights weights, int detector, TrackFit fit, double lnOccam)
    {
        var data = fitter.Data;
        var cover = fit.Cover;
        fitter.Demodulator.Weights = weights.Without(data, detector);
        var rest = fitter.Sums(fit.Template).Total(data.Nodes, cover);
        fitter.Demodulator.Weights = weights.Only(data, detector);
        var sums = fitter.Sums(fit.Template);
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
