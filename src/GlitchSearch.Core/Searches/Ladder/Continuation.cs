namespace GlitchSearch.Ladder;

/// <summary>Searches the data beyond an edge of a fit for the same star at other spins: near the edge first, then further off.</summary>
internal static class Continuation
{
    /// <summary>A peak whose <see cref="StretchPeak.Surprise"/> is above this is noise once in a thousand searches.</summary>
    private static readonly double Significant = Math.Log(1000);

    /// <summary>
    /// The squared SNR that a search is sure to find. Its threshold is about F = 22, a signal passes it nine times in ten at an
    /// SNR of sqrt(44) + 1.3, and the grids lose a quarter.
    /// </summary>
    public const double SureSnrSquared = 85;

    // The squared SNR in each run of nodes that is searched. A short run finds a short stretch; a long one is sure.
    private const double ShortRun = 55, LongRun = 130;

    // A run is never shorter than this share of the nodes, and the far ones are never more than so many.
    private const double LeastShare = 0.01;
    private const int MostRuns = 6;

    /// <summary>For each edge of a fit's window that lies inside the data: true for its end, false for its start.</summary>
    public static IEnumerable<bool> OpenSides(OutlierData data, TrackFit fit)
    {
        if (fit.Cover.To < data.Whole.To && !fit.Cover.Fades)
        {
            yield return true;
        }

        if (fit.Cover.From > data.Whole.From)
        {
            yield return false;
        }
    }

    /// <summary>The peaks of the first run of nodes that has a significant one, or else of the most promising run.</summary>
    public static StretchPeak[] Search(Fitter fitter, TrackFit fit, bool isLater)
    {
        var data = fitter.Data;
        var edge = isLater ? fit.Cover.To : fit.Cover.From;
        var end = isLater ? data.Whole.To : data.Whole.From;
        var epoch = fitter.Nodes.Edges[edge];
        var mostSlope = data.Prior.Glitches.SpinDownRange.High;
        var snr = fitter.RunningSnrSquared(fit);
        int NodeAt(double snrSquared) => PhaseFollower.NodeBeyond(snr, edge, end, snrSquared);

        var runs = Runs(data, left: Math.Abs(snr[end] - snr[edge]), total: snr[^1])
            .Select(run => (Near: NodeAt(run.Skipped), Far: NodeAt(run.Skipped + run.Length), run.MostJump))
            .Where(run => run.Near != run.Far)
            .Distinct();
        StretchPeak[] best = [];
        foreach (var (near, far, mostJump) in runs)
        {
            var peaks = StretchSearch.Run(fitter, fit, Math.Min(near, far), Math.Max(near, far), epoch, mostJump, mostSlope);

            // Noise among the rare large jumps must not displace a faint peak among the usual ones.
            var leastSurprise = mostJump > data.Prior.Glitches.JumpRange.High ? Significant : double.NegativeInfinity;
            if (peaks.Length > 0 && peaks[0].Surprise > leastSurprise && (best.Length == 0 || peaks[0].Surprise > best[0].Surprise))
            {
                best = peaks;
            }

            if (best.Length > 0 && best[0].Surprise > 2 * Significant)
            {
                break;
            }
        }

        return best;
    }

    // The runs in the order of their search, given the squared SNR beyond the edge and that of all the data.
    private static IEnumerable<Run> Runs(OutlierData data, double left, double total)
    {
        var usualJump = data.Prior.Glitches.JumpRange.High;
        var shortest = LeastShare * total;
        var sureLength = Math.Max(LongRun, 2 * shortest);
        yield return new(0, Math.Max(ShortRun, shortest), usualJump);
        yield return new(0, sureLength, usualJump);

        // Further off, runs that overlap by half, and a short one at the end of the data.
        var far = Math.Max(LongRun, left / MostRuns);
        for (var skipped = far / 2; skipped < left - far / 2; skipped += far / 2)
        {
            yield return new(Math.Max(0, Math.Min(skipped, left - far)), far, usualJump);
        }

        yield return new(Math.Max(0, left - ShortRun * 1.3), ShortRun * 1.3, usualJump);

        // Last, the rare large jumps, next to the edge.
        var largeJump = Math.Min(GlitchPrior.Tail * GlitchPrior.UsualJump, data.RoomOnBothSides);
        yield return new(0, sureLength, Math.Max(usualJump, largeJump));
    }

    /// <summary>Some nodes to search: the squared SNR between them and the edge, that in them, and the largest jump to try.</summary>
    private readonly record struct Run(double Skipped, double Length, double MostJump);
}
