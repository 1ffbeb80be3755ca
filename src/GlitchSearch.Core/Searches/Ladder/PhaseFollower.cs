using GlitchSearch.Statistics;

namespace GlitchSearch.Ladder;

/// <summary>Follows the phase of a fit beyond an edge, step by step, until it is lost or the data ends.</summary>
internal static class PhaseFollower
{
    // A step holds at least this squared SNR, so that a signal which goes on fails it under once in a hundred times.
    private const double LeastStep = 30;

    // It is also at least this share of what is covered, which keeps the number of steps small.
    private const double StepShare = 0.3;

    /// <summary>Follows the phase beyond both ends.</summary>
    public static TrackFit Follow(Fitter fitter, TrackFit fit)
    {
        for (var round = 0; round < 3; round++)
        {
            var before = fit.Cover;
            fit = Follow(fitter, Follow(fitter, fit, Edge.End), Edge.Start);
            if (fit.Cover.From == before.From)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>Follows the phase beyond one edge.</summary>
    public static TrackFit Follow(Fitter fitter, TrackFit fit, Edge edge)
    {
        for (var boldness = 1; boldness <= 3;)
        {
            var (now, limit, back) = Bounds(fitter, fit, edge);
            if (now == limit || fit.Cover.Fades)
            {
                break;
            }

            var snr = fitter.RunningSnrSquared(fit);
            var wanted = boldness * Math.Max(LeastStep, StepShare * Math.Abs(snr[now] - snr[back]));
            var next = NodeBeyond(snr, now, limit, wanted);
            var trial = Trimmed(fitter, Extended(fitter, fit, edge, now, next), edge, fit.Cover, back, next);
            var reached = Position(trial.Cover, edge) ?? limit;
            var isBetter = trial.LnEvidence > fit.LnEvidence + 0.5;
            fit = isBetter ? trial : fit;

            // After a step that fell short, one three times as long tells a weak patch from the end.
            var hasAdvanced = isBetter && Math.Abs(snr[reached] - snr[next]) < Math.Abs(snr[now] - snr[next]) / 2;
            if (!hasAdvanced && next == limit)
            {
                break;
            }

            boldness = hasAdvanced ? 1 : 3 * boldness;
        }

        return fit;
    }

    /// <summary>The fit over all the data, with the best phase that its posterior allows in what it did not cover.</summary>
    public static TrackFit Close(Fitter fitter, TrackFit fit)
    {
        foreach (var edge in (Edge[])[Edge.GapStart, Edge.End, Edge.Start])
        {
            var (now, limit, _) = Bounds(fitter, fit, edge);
            if (now != limit)
            {
                fit = Extended(fitter, fit, edge, now, limit);
            }
        }

        return fit;
    }

    /// <summary>The first node, on the way from one to a limit, that has put a squared SNR behind it; else the limit.</summary>
    public static int NodeBeyond(double[] runningSnrSquared, int start, int limit, double snrSquared)
    {
        var node = start;
        while (node != limit && Math.Abs(runningSnrSquared[node] - runningSnrSquared[start]) < snrSquared)
        {
            node += Math.Sign(limit - start);
        }

        return node;
    }

    // The fit with an edge moved from one node out to another.
    private static TrackFit Extended(Fitter fitter, TrackFit fit, Edge edge, int now, int next)
    {
        var template = Extrapolation.Into(fitter, fit, Math.Min(now, next), Math.Max(now, next));
        return fitter.Refine(template, fit.Level, Moved(fit.Cover, edge, next));
    }

    // The edge's node, the furthest that it can go, and the start of the stretch that it ends.
    private static (int Now, int Limit, int Back) Bounds(Fitter fitter, TrackFit fit, Edge edge)
    {
        var cover = fit.Cover;
        if (Position(cover, edge) is not { } now)
        {
            return default;
        }

        int[] gapEdges = cover.HasGap ? [cover.Gap.From, cover.Gap.To] : [];
        int[] breaks = [cover.From, cover.To, .. fitter.Nodes.AtGlitches(fit.Template), .. gapEdges];
        var back = edge is Edge.End or Edge.GapStart
            ? breaks.Where(node => node < now).Append(cover.From).Max()
            : breaks.Where(node => node > now).Append(cover.To).Min();
        var limit = edge switch
        {
            Edge.Start => fitter.Data.Whole.From,
            Edge.GapStart => cover.Gap.To,
            Edge.GapEnd => cover.Gap.From,
            _ => fitter.Data.Whole.To,
        };
        return (now, limit, back);
    }

    private static int? Position(Coverage cover, Edge edge) => edge switch
    {
        Edge.Start => cover.From,
        Edge.End => cover.To,
        _ when !cover.HasGap => null,
        Edge.GapStart => cover.Gap.From,
        _ => cover.Gap.To,
    };

    private static Coverage Moved(Coverage cover, Edge edge, int node)
    {
        var moved = edge switch
        {
            Edge.Start => cover with { From = node },
            Edge.GapStart => cover with { Gap = (node, cover.Gap.To) },
            Edge.GapEnd => cover with { Gap = (cover.Gap.From, node) },
            _ => cover with { To = node },
        };
        return moved.HasGap ? moved : moved with { Gap = default };
    }

    // Draws the edge back to where F is largest, and fits again.
    private static TrackFit Trimmed(Fitter fitter, TrackFit fit, Edge edge, Coverage before, int back, int now)
    {
        var running = fitter.Running(fit.Template);
        var inGap = running[fit.Cover.Gap.To] - running[fit.Cover.Gap.From];
        var covered = running[fit.Cover.To] - running[fit.Cover.From] - inGap;
        SegmentSums SumsAt(int node) => covered - (running[Math.Max(node, now)] - running[Math.Min(node, now)]);

        var best = back < now ? Windows.Best(back + 1, now, SumsAt) : Windows.Best(now, back - 1, SumsAt);

        // Noise alone draws an edge back a little. That is no reason to stop short.
        return SumsAt(best).F() < SumsAt(now).F() + 1.5 ? fit : fitter.Refine(fit.Template, fit.Level, Moved(before, edge, best));
    }
}
