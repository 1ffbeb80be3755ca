using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The data with the whole phase of one template taken out, so that its sums may be added across glitches.</summary>
internal sealed class TrackSums
{
    private const int MostSegments = 256;

    // A shorter segment cannot tell the polarisations apart.
    private const double ShortestSegment = 6 * 3600;

    private readonly SegmentSums[] _running;
    private readonly int[] _edges;

    public TrackSums(SftData data, Template track, NoiseLevels? noise, RunContext context)
    {
        Kernel = Kernel.Create(new FStatistic(data, noise, context).Whitened(track));
        _edges = Kernel.DemodulateInPhase(track);
        _running = FStatistic.RunningSums(Kernel);
    }

    public Kernel Kernel { get; }

    public SegmentSums Whole => _running[^1];

    /// <summary>The sums of each interval between glitches.</summary>
    public SegmentSums[] Stretches => Between(_edges);

    /// <summary>
    /// The factors of the two antenna patterns in the wave, and the number of equal segments in which it keeps in phase with the
    /// template. They are fitted with a free phase in each segment, so a template that loses the phase still gives the wave's strength.
    /// </summary>
    public (Complex OfA, Complex OfB, int Segments) Wave()
    {
        // In noise, cutting the data into n segments adds to 2F a chi-squared of 4 (n - 1) degrees of freedom.
        const double Deviations = 5;
        double Gain(SegmentSums[] parts) =>
            parts.Sum(part => part.TwoF) - 4 * (parts.Length - 1) - Deviations * Math.Sqrt(8 * (parts.Length - 1));

        var most = Math.Clamp(Kernel.Data.Layout.Data.Duration / ShortestSegment, 1, MostSegments);
        var best = Enumerable.Range(0, (int)Math.Log2(most) + 1).Select(power => Segments(1 << power)).MaxBy(Gain)!;
        var (ofA, ofB) = CoherentSum.Maximise(best, new double[best.Length]).Fit();

        // The phase of the amplitudes is the mean over all the data.
        var turn = Complex.FromPolarCoordinates(1, (Whole.Fa * Complex.Conjugate(ofA) + Whole.Fb * Complex.Conjugate(ofB)).Phase);
        return (ofA * turn, ofB * turn, best.Length);
    }

    private SegmentSums[] Segments(int count)
    {
        var layout = Kernel.Data.Layout;
        var inner = Enumerable.Range(1, count - 1).Select(k => layout.SlotAt(layout.Data.StartTime + layout.Data.Duration * k / count));
        return Between([0, .. inner, layout.SlotCount]);
    }

    private SegmentSums[] Between(int[] edges) => [.. edges.Zip(edges.Skip(1), (from, to) => _running[to] - _running[from])];
}
