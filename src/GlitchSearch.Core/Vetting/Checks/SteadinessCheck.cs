using GlitchSearch.Ladder;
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
        var whole = running[^1];
        double Gain(IEnumerable<SegmentSums> parts) => 2 * (parts.Sum(part => part.F()) - whole.F());

        // Half of the false alarms go to the spans, and half to the segments.
        var spans = Enumerable.Range(0, SpanEdges).SelectMany(first => Enumerable.Range(first + 1, SpanEdges - first).Select(end => (First: first, End: end))).ToArray();
        var worst = spans.MaxBy(span => Gain([running[span.End] - running[span.First], whole - running[span.End] + running[span.First]]));
        var odd = running[worst.End] - running[worst.First];
        var (gain, threshold, how) = SegmentCounts
            .Select(count => (
                Gain: Gain(Enumerable.Range(0, count).Select(k => running[(k + 1) * SpanEdges / count] - running[k * SpanEdges / count])),
                Threshold: Finding.MostExcess(4 * (count - 1), 2 * fit.F, 2 * SegmentCounts.Length),
                How: Invariant($"in each of {count} segments")))
            .Prepend((Gain: Gain([odd, whole - odd]), Threshold: Finding.MostExcess(4, 2 * fit.F, 2 * spans.Length), How: Wording.Between(data, edges[worst.First], edges[worst.End])))
            .MaxBy(test => test.Gain - test.Threshold);
        return Finding.AtMost(
            "2F gained by separate times",
            gain,
            threshold,
            "Amplitude and phase are steady over time.",
            Invariant($"One steady source explains the data poorly: separate amplitudes {how} add {gain:F0} to 2F, where a steady one gives ")
            + Invariant($"at most {threshold:F0}. Try a larger MaxGlitchCount, an orbit, or a transient search."));
    }
}
