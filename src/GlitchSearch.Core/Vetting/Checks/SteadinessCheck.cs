using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// Are amplitude and phase the same throughout? Letting any one span of time have amplitudes of its own then adds a
/// chi-squared of four degrees of freedom, and cutting the data into n segments one of 4 (n - 1).
/// </summary>
internal sealed class SteadinessCheck : ICheck
{
    private const int SpanEdges = 32;

    private static readonly int[] SegmentCounts = [4, 8, 16, 32];

    public string Name => "Steady over time";

    public Finding Run(Investigation investigation)
    {
        var data = investigation.Data;
        var fit = investigation.Winner.Fit;
        var (from, to) = fit.Cover;
        int[] edges = [.. Enumerable.Range(0, SpanEdges + 1).Select(k => from + (to - from) * k / SpanEdges)];
        var running = investigation.Use(fitter =>
        {
            var sums = fitter.Sums(fit.Template);
            return edges.Select(edge => sums.Total(data.Nodes, fit.Cover, from, edge)).ToArray();
        });

        // Half of the false alarms go to the spans, and half to the segments.
        Trial[] trials =
        [
            OddestSpan(data, edges, running, 2 * fit.F),
            .. SegmentCounts.Select(count => InSegments(count, running, 2 * fit.F)),
        ];
        var (gain, threshold, how) = trials.MaxBy(trial => trial.Gain - trial.Threshold);
        return Finding.AtMost(
            "2F gained by separate times",
            gain,
            threshold,
            "Amplitude and phase are steady over time.",
            Invariant($"One steady source explains the data poorly: separate amplitudes {how} add {gain:F0} to 2F, ")
            + Invariant($"where a steady one gives at most {threshold:F0}. Try an orbit, a larger TimingNoise, or a transient search."));
    }

    private static double Gain(IEnumerable<SegmentSums> parts, SegmentSums whole) => 2 * (parts.Sum(part => part.F()) - whole.F());

    // The span between two edges that differs most from the rest of the data.
    private static Trial OddestSpan(OutlierData data, int[] edges, SegmentSums[] running, double twoF)
    {
        var whole = running[^1];
        double GainOf(int first, int end) => Gain([running[end] - running[first], whole - running[end] + running[first]], whole);

        List<(int First, int End)> spans = [];
        for (var first = 0; first < SpanEdges; first++)
        {
            for (var end = first + 1; end <= SpanEdges; end++)
            {
                spans.Add((first, end));
            }
        }

        var worst = spans.MaxBy(span => GainOf(span.First, span.End));
        var odd = running[worst.End] - running[worst.First];
        var when = Wording.Between(data, new(edges[worst.First], edges[worst.End]));
        return new(Gain([odd, whole - odd], whole), Finding.MostExcess(4, twoF, 2 * spans.Count), when);
    }

    private static Trial InSegments(int count, SegmentSums[] running, double twoF)
    {
        var segments = Enumerable.Range(0, count).Select(k => running[(k + 1) * SpanEdges / count] - running[k * SpanEdges / count]);
        var threshold = Finding.MostExcess(4 * (count - 1), twoF, 2 * SegmentCounts.Length);
        return new(Gain(segments, running[^1]), threshold, Invariant($"in each of {count} segments"));
    }

    /// <summary>One way to cut the data: what it adds to 2F, the most that it adds for a steady signal, and the cut in words.</summary>
    private readonly record struct Trial(double Gain, double Threshold, string How);
}
