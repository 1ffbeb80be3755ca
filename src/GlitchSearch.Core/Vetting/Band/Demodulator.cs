using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>Takes a template's phase out of the data, and sums what is left over each node. One instance serves one thread.</summary>
internal sealed class Demodulator(OutlierData data)
{
    private readonly SegmentSums[] _sums = new SegmentSums[data.Nodes.Count];
    private readonly float[] _weights = new float[data.Layout.SlotCount];
    private Template? _summed;

    /// <summary>Holds each slot's z and antenna patterns after a call, without the constant phase of its stretch.</summary>
    public Kernel Kernel { get; } = Kernel.Create(data.Whitened);

    public SlotWeights Weights
    {
        get;
        set
        {
            _summed = ReferenceEquals(field, value) ? _summed : null;
            field = value;
        }
    } = data.Plain;

    /// <summary>The weight of each slot for the last template.</summary>
    public float[] WeightsInUse { get; private set; } = [];

    public CancellationToken Cancellation { get; set; }

    /// <summary>Room for running sums over the nodes.</summary>
    public SegmentSums[] Scratch { get; } = new SegmentSums[data.Nodes.Count + 1];

    /// <summary>The sums of each node, which hold until the next call.</summary>
    public SegmentSums[] Sums(Template template)
    {
        if (ReferenceEquals(template, _summed))
        {
            return _sums;
        }

        var edges = Demodulate(template);
        _summed = template;
        Array.Clear(_sums);
        for (var stretch = 0; stretch < edges.Length - 1; stretch++)
        {
            Add(edges[stretch], edges[stretch + 1], Complex.FromPolarCoordinates(1, -template.PhaseAfter(stretch, data.Layout.MidTime)));
        }

        return _sums;
    }

    /// <summary>Fills the kernel and <see cref="WeightsInUse"/>; returns the first slot of each stretch, and the slot count.</summary>
    public int[] Demodulate(Template template)
    {
        Cancellation.ThrowIfCancellationRequested();
        var edges = Kernel.Demodulate(template);
        WeightsInUse = Weights.Lines is { IsEmpty: false } lines ? Weigh(template, lines) : Weights.Factors;
        return edges;
    }

    /// <summary>A template's position in bins at each slot.</summary>
    public double[] Positions(Template template)
    {
        Kernel.Demodulate(template);
        var source = new Template(template) { Orbit = null };
        return [.. data.Layout.Times.Select((time, slot) => source.Phase(time).Frequency * Kernel.Scale[slot])];
    }

    // The kernel's scale holds the Doppler shifts of detector and orbit, so the star's own frequency changes little in a node.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Weigh(Template template, LineMap lines)
    {
        var nodes = data.Nodes;
        var source = new Template(template) { Orbit = null, Wander = null };
        var explained = Weights.Explained;
        Weights.Factors.CopyTo(_weights, 0);
        for (var node = 0; node < nodes.Count; node++)
        {
            var frequency = double.NaN;
            for (var slot = nodes.Slots[node]; slot < nodes.Slots[node + 1]; slot++)
            {
                if (!lines.Touches(slot))
                {
                    continue;
                }

                frequency = double.IsNaN(frequency) ? source.Phase(nodes.Times[node]).Frequency : frequency;
                var position = frequency * Kernel.Scale[slot];
                var isExplained = explained is { } fit && Math.Abs(position - fit.Positions[slot]) < SlotWeights.ExplainedReach;
                _weights[slot] *= isExplained ? explained!.Value.Weights[slot] : lines.At(slot, position);
            }
        }

        return _weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int from, int to, Complex turn)
    {
        var slots = data.Nodes.Slots;
        ReadOnlySpan<float> a = Kernel.A.Span;
        ReadOnlySpan<float> b = Kernel.B.Span;
        ReadOnlySpan<float> re = Kernel.Re.Span;
        ReadOnlySpan<float> im = Kernel.Im.Span;
        ReadOnlySpan<float> weights = WeightsInUse;
        var found = Array.BinarySearch(slots, from);
        var firstNode = found >= 0 ? found : Math.Max(0, ~found - 1);
        for (var node = firstNode; node < _sums.Length && slots[node] < to; node++)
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
