using System.Numerics;
using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// One source, and a detector whose phase is off against the rest: throughout, or on one side of a slip. The detectors then cancel,
/// which looks like a glitch, an end or noise. The signal is followed without that detector, which is then turned into phase with it.
/// </summary>
/// <param name="Detector">The detector, by index.</param>
/// <param name="Rest">The inquiry without it.</param>
/// <param name="Time">The GPS time of the slip; null for an offset throughout.</param>
/// <param name="Angle">The radians by which it is off.</param>
/// <param name="F">The statistic of all detectors once that is undone.</param>
/// <param name="LnOdds">The logarithm of the odds against Gaussian noise.</param>
internal sealed record DetectorFault(int Detector, Inquiry Rest, double? Time, double Angle, double F, double LnOdds)
{
    /// <summary>The statistic of all detectors as they are, along the same phase.</summary>
    private double Unturned { get; init; }

    /// <summary>True where the detector holds no more than about the power that the rest predict for it.</summary>
    private bool IsAsLoud { get; init; }

    /// <summary>The best fault of a detector, given the inquiry without it.</summary>
    public static DetectorFault Of(Workbench bench, int detector, Inquiry rest)
    {
        var (data, fit) = (bench.Data, rest.Winner.Fit);
        var nodes = data.Nodes;

        // A loud signal that is out of phase is left over by every fit, and would count as a line in this detector.
        var weights = bench.Weights with { Lines = null, Explained = null };
        var others = rest.Bench.Use(fitter => fitter.Sums(fit.Template).Total(nodes, fit.Cover));
        var own = bench.With(weights.Only(data, detector))
            .Use(fitter => fitter.Sums(fit.Template).Select((sums, node) => sums.Times(fit.Cover.Weight(nodes, node))).ToArray());
        var running = own.Running(new SegmentSums[own.Length + 1]);

        // An angle is uniform on the circle, and is measured to 1 / SNR.
        (double LnEvidence, double F, double Angle) Turned(SegmentSums steady, SegmentSums faulty)
        {
            var amplitudes = steady.Amplitudes();
            var angle = faulty.Overlap(amplitudes) is var overlap && overlap != Complex.Zero ? overlap.Phase : 0;
            var f = (steady + faulty.Advance(angle)).F();
            return (f - Math.Log(1 + Math.Tau * faulty.SnrSquared(amplitudes)) / 2, f, angle);
        }

        var constant = Turned(others, running[^1]);
        List<(double LnEvidence, double F, double Angle, int Edge)> slips = [];
        for (var edge = fit.Cover.From + 1; edge < fit.Cover.To; edge++)
        {
            var (before, after) = (running[edge], running[^1] - running[edge]);
            var lnPrior = Math.Log((nodes.Times[edge] - nodes.Times[edge - 1]) / data.Prior.Span / 2);
            var (later, earlier) = (Turned(others + before, after), Turned(others + after, before));
            slips.Add((later.LnEvidence + lnPrior, later.F, later.Angle, edge));
            slips.Add((earlier.LnEvidence + lnPrior, earlier.F, -earlier.Angle, edge));
        }

        // A date is given only for a slip that the data tells from an offset throughout.
        var slip = slips.DefaultIfEmpty().MaxBy(each => each.LnEvidence);
        var isSlip = 2 * (slip.F - constant.F) > Resolution.OfJump * Resolution.OfJump;
        var lnEvidence = LogSum.Of([constant.LnEvidence, .. slips.Select(each => each.LnEvidence)]) - Math.Log(2);
        var lnOdds = rest.Winner.LnOdds + lnEvidence - others.F() + Math.Log(data.Prior.Science.FaultOdds / data.UsableDetectors.Length);
        var unturned = (others + running[^1]).F();

        // A line can be turned into phase too, but it is far louder than the others predict. A factor of 4 is one of 2 in amplitude.
        const double MostPower = 4;
        var predicted = running[^1].SnrSquared(others.Amplitudes()) + Resolution.OfJump * Resolution.OfJump;
        var isAsLoud = 2 * (Math.Max(slip.F, constant.F) - others.F()) < MostPower * predicted;
        return isSlip
            ? new(detector, rest, nodes.Edges[slip.Edge], slip.Angle, slip.F, lnOdds) { Unturned = unturned, IsAsLoud = isAsLoud }
            : new(detector, rest, null, constant.Angle, constant.F, lnOdds) { Unturned = unturned, IsAsLoud = isAsLoud };
    }

    /// <summary>True where the rest have a signal, the turn is resolved, and the detector then adds significantly to them.</summary>
    public bool BringsItIn(Question question) =>
        IsAsLoud && Rest.Winner.LnOdds > question.Noise.LnTrials
        && Resolution.LnResolved(2 * (F - Unturned), Resolution.OfJump, Finding.Tolerance * 2 * F) > -Math.Log(2)
        && LnOdds > Rest.Winner.LnOdds + question.Noise.SignificantLnOdds - question.Noise.LnTrials;

    /// <summary>The fault in words.</summary>
    public string Describe(OutlierData data)
    {
        var when = Time is { } time
            ? $"slips by {Wording.Short(Angle)} radians on {Wording.Day(data, time)}"
            : $"is off by {Wording.Short(Angle)} radians throughout";
        return $"The detectors see one source but are out of phase: if the phase of {data.Data.Series[Detector].Detector} against the rest {when}, "
            + Invariant($"the coherent 2F is {2 * F:F1}.");
    }
}
