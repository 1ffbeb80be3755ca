using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>Finds where along a template the signal is on.</summary>
internal static class Windows
{
    private const int CoarseEdges = 36;

    /// <summary>The window within a range of nodes in which a template has the largest coherent F.</summary>
    public static Coverage Loudest(Fitter fitter, Template template, Coverage within)
    {
        var running = fitter.Running(template);
        var count = within.To - within.From;
        int[] edges = [.. Enumerable.Range(0, CoarseEdges + 1).Select(k => within.From + count * k / CoarseEdges).Distinct()];
        var (from, to, largest) = (within.From, within.To, double.NegativeInfinity);
        for (var first = 0; first < edges.Length; first++)
        {
            for (var end = first + 1; end < edges.Length; end++)
            {
                var f = (running[edges[end]] - running[edges[first]]).F();
                (from, to, largest) = f > largest ? (edges[first], edges[end], f) : (from, to, largest);
            }
        }

        for (var round = 0; round < 2; round++)
        {
            to = Best(from + 1, within.To, end => running[end] - running[from]);
            from = Best(within.From, to - 1, first => running[to] - running[first]);
        }

        return new(from, to);
    }

    /// <summary>The node, from <paramref name="least"/> to <paramref name="most"/>, whose sums have the largest F.</summary>
    public static int Best(int least, int most, Func<int, SegmentSums> sumsAt)
    {
        var best = least;
        var largest = double.NegativeInfinity;
        for (var node = least; node <= most; node++)
        {
            var f = sumsAt(node).F();
            if (f > largest)
            {
                largest = f;
                best = node;
            }
        }

        return best;
    }

    /// <summary>
    /// The window of a fit with each edge inside the data at its best, or at the end of the data where it would leave out
    /// too little to tell.
    /// </summary>
    public static Coverage Settled(Fitter fitter, TrackFit fit)
    {
        var whole = fitter.Data.Whole;
        var (from, to) = fit.Cover;
        if (fit.Cover == whole || fit.Cover.Fades)
        {
            return fit.Cover;
        }

        var running = fitter.Running(fit.Template);
        bool IsTooLittle(int first, int end) => (running[end] - running[first]).SnrSquared(fit.Amplitudes)
            < Resolution.LeastSnrSquared + fitter.Prior.Science.ModelError * 2 * fit.F;

        // Every glitch stays inside the window.
        var epochs = fitter.Nodes.AtGlitches(fit.Template);
        if (to != whole.To)
        {
            var earliest = Math.Min(to, epochs.Append(from).Max() + 1);
            to = Best(earliest, whole.To, end => running[end] - running[from]);
        }

        if (from != whole.From)
        {
            var latest = Math.Max(from, epochs.Append(to).Min() - 1);
            from = Best(whole.From, latest, first => running[to] - running[first]);
        }

        from = IsTooLittle(whole.From, from) ? whole.From : from;
        to = IsTooLittle(to, whole.To) ? whole.To : to;
        return from == whole.From && to == whole.To ? whole : new(from, to);
    }

    /// <summary>Occam's factor of the edges of a window that lie inside the data, each uniform over the span.</summary>
    public static double LnOccam(Fitter fitter, TrackFit fit)
    {
        var (from, to) = fit.Cover;
        var whole = fitter.Data.Whole;
        var times = fitter.Nodes.Times;
        var running = fitter.Running(fit.Template);
        var inside = (running[to] - running[from]).F();
        double LnPrior(int edge) => Math.Log((times[edge] - times[edge - 1]) / fitter.Data.Prior.Span);
        double Integral(int least, int most, Func<int, SegmentSums> sumsAt) =>
            LogSum.Of([.. Enumerable.Range(least, most - least + 1).Select(edge => sumsAt(edge).F() - inside + LnPrior(edge))]);

        // Edges next to the ends belong to the signal that is always on.
        var amplitudes = fit.Amplitudes;
        var earliest = Math.Min(from, FirstAbove(edge => (running[edge] - running[whole.From]).SnrSquared(amplitudes), whole.From, 1));
        var latest = Math.Max(to, FirstAbove(edge => (running[whole.To] - running[edge]).SnrSquared(amplitudes), whole.To, -1));
        var ofStart = from == whole.From ? 0 : Integral(earliest, to - 1, first => running[to] - running[first]);
        var ofEnd = to == whole.To || fit.Cover.Fades ? 0 : Integral(from + 1, latest, end => running[end] - running[from]);
        return ofStart + ofEnd;

        int FirstAbove(Func<int, double> snrSquared, int edge, int step)
        {
            do
            {
                edge += step;
            }
            while (edge > whole.From && edge < whole.To && snrSquared(edge) < Resolution.LeastSnrSquared);
            return Math.Clamp(edge, 1, times.Length - 1);
        }
    }
}
