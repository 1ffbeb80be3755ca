using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Ladder;

/// <summary>Takes a template's phase out of the data, and sums what is left over each node. One instance serves one thread.</summary>
internal sealed class Demodulator(OutlierData data)
{
    private readonly SegmentSums[] _sums = new SegmentSums[data.Nodes.Count];

    /// <summary>Holds each slot's z and antenna patterns after a call, without the constant phase of its stretch.</summary>
    public Kernel Kernel { get; } = Kernel.Create(data.Whitened);

    /// <summary>The factor on each slot's weight, which keeps lines and other detectors out.</summary>
    public float[] Weights { get; set; } = [];

    public CancellationToken Cancellation { get; set; }

    /// <summary>The sums of each node, which hold until the next call.</summary>
    public SegmentSums[] Sums(Template template)
    {
        Cancellation.ThrowIfCancellationRequested();
        var edges = Kernel.Demodulate(template);
        Array.Clear(_sums);
        for (var stretch = 0; stretch < edges.Length - 1; stretch++)
        {
            Add(edges[stretch], edges[stretch + 1], Complex.FromPolarCoordinates(1, -template.PhaseAfter(stretch, data.Layout.MidTime)));
        }

        return _sums;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int from, int to, Complex turn)
    {
        var slots = data.Nodes.Slots;
        ReadOnlySpan<float> a = Kernel.A.Span, b = Kernel.B.Span, re = Kernel.Re.Span, im = Kernel.Im.Span, weights = Weights;
        var found = Array.BinarySearch(slots, from);
        for (var node = found >= 0 ? found : Math.Max(0, ~found - 1); node < _sums.Length && slots[node] < to; node++)
        {
            // Re Fa, Im Fa, Re Fb and Im Fb; then A, C, C and B.
            Vector4 filters = default, matrix = default;
            for (int slot = Math.Max(from, slots[node]), end = Math.Min(to, slots[node + 1]); slot < end; slot++)
            {
                var patterns = new Vector4(a[slot], a[slot], b[slot], b[slot]) * weights[slot];
                filters += patterns * new Vector4(re[slot], im[slot], re[slot], im[slot]);
                matrix += patterns * new Vector4(a[slot], b[slot], a[slot], b[slot]);
            }

            _sums[node] += new SegmentSums(
                new Complex(filters.X, filters.Y) * turn,
                new Complex(filters.Z, filters.W) * turn,
                new(matrix.X, matrix.W, matrix.Y));
        }
    }
}
