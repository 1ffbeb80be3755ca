namespace GlitchSearch.Ladder;

/// <summary>Searches the data beyond an edge of a fit for the same star at other spins: near the edge first, then further off.</summary>
internal static class Continuation
{
    /// <summary>A peak whose <see cref="StretchPeak.Surprise"/> is above this is noise once in a thousand searches.</summary>
    public static readonly double Significant = Math.Log(1000);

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
    public static IEnumerable<bool> OpenSides(OutlierData data, TrackFit fit) =>
        ((bool[])[true, false]).Where(isLater => isLater ? fit.Cover.To < data.Whole.To && !fit.Cover.Fades : fit.Cover.From > data.Whole.From);

    /// <summary>The peaks of the first run of nodes that has a significant one, or else of the most promising run.</summary>
    public static StretchPeak[] Search(Fitter fitter, TrackFit fit, bool isLater)
    {
        var data = fitter.Data;
        var prior = data.Prior.Glitches;
        var edge = isLater ? fit.Cover.To : fit.Cover.From;
        var end = isLater ? data.Whole.To : data.Whole.From;
        var snr = fitter.RunningSnrSquared(fit);
        var left = Math.Abs(snr[end] - snr[edge]);
        var shortest = LeastShare * snr[^1];
        var usual = prior.JumpRange.High;
        var widest = Math.Min(GlitchPrior.Tail * GlitchPrior.UsualJump, Math.Min(-data.Room.Low, data.Room.High));

        // Each run as the squared SNR between it and the edge, the squared SNR in it, and the largest jump to try.
        var far = Math.Max(LongRun, left / MostRuns);
        List<(double Skipped, double Length, double Jump)> runs = [(0, Math.Max(ShortRun, shortest), usual), (0, Math.Max(LongRun, 2 * shortest), usual)];
        for (var skipped = far / 2; skipped < left - far / 2; skipped += far / 2)
        {
            runs.Add((Math.Max(0, Math.Min(skipped, left - far)), far, usual));
        }

        runs.Add((Math.Max(0, left - ShortRun * 1.3), ShortRun * 1.3, usual));
        runs.Add((0, Math.Max(LongRun, 2 * shortest), Math.Max(usual, widest)));

        StretchPeak[] best = [];
        foreach (var (first, last, jump) in runs.Select(run => (NodeAt(run.Skipped), NodeAt(run.Skipped + run.Length), run.Jump)).Distinct())
        {
            var peaks = first == last ? []
                : StretchSearch.Run(fitter, fit, Math.Min(first, last), Math.Max(first, last), fitter.Nodes.Edges[edge], jump, prior.SpinDownRange.High);
            best = peaks.Length > 0 && (best.Length == 0 || peaks[0].Surprise > best[0].Surprise) ? peaks : best;
            if (best.Length > 0 && best[0].Surprise > 2 * Significant)
            {
                break;
            }
        }

        return best;

        int NodeAt(double snrSquared)
        {
            var node = edge;
            while (node != end && Math.Abs(snr[node] - snr[edge]) < snrSquared)
            {
                node += isLater ? 1 : -1;
            }

            return node;
        }
    }
}
