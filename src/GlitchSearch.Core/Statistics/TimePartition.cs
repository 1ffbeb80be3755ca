using System.Runtime.CompilerServices;

namespace GlitchSearch.Statistics;

/// <summary>The slots from <paramref name="From"/> up to, and without, <paramref name="To"/>, after so many glitches.</summary>
internal readonly record struct TimePart(int From, int To, int Glitches);

/// <summary>
/// Cuts the data into the parts that each have their own amplitudes: equal segments, cut again at every glitch, and trimmed
/// to the window. The number of parts never changes, so neither does the statistic's distribution in noise; a part may be
/// empty. One instance serves one thread.
/// </summary>
internal sealed class TimePartition(SftLayout layout, int segments, int glitches)
{
    private readonly int[] _segmentEdges = layout.EqualSegments(segments);
    private readonly int[] _epochSlots = new int[glitches];

    /// <summary>The parts in time order, as last cut.</summary>
    public TimePart[] Parts { get; } = new TimePart[segments + glitches];

    /// <summary>The parts of one template.</summary>
    public static TimePart[] Of(SftLayout layout, PhaseModel model, ReadOnlySpan<double> values, int segments)
    {
        var partition = new TimePartition(layout, segments, model.GlitchCount);
        partition.Cut(model, values);
        return partition.Parts;
    }

    /// <summary>Cuts at the epochs and the window of one template, whose glitches are in time order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cut(PhaseModel model, ReadOnlySpan<double> values)
    {
        var epochs = _epochSlots;
        for (var glitch = 0; glitch < epochs.Length; glitch++)
        {
            epochs[glitch] = layout.SlotAt(values[model.TimeIndex(glitch)]);
        }

        var parts = Parts;
        var from = 0;
        var passed = 0;
        for (var part = 0; part < parts.Length; part++)
        {
            var segment = part - passed;
            var segmentEnd = _segmentEdges[segment + 1];
            var endsAtGlitch = passed < epochs.Length && (epochs[passed] < segmentEnd || segment == segments - 1);
            var to = endsAtGlitch ? epochs[passed] : segmentEnd;
            parts[part] = new(from, to, passed);
            passed += endsAtGlitch ? 1 : 0;
            from = to;
        }

        if (model.Window is not null)
        {
            Trim(model.WindowAt(values));
        }
    }

    private void Trim(in WindowValues window)
    {
        var (opens, closes) = window.Slots(layout);
        foreach (ref var part in Parts.AsSpan())
        {
            part = part with { From = Math.Clamp(part.From, opens, closes), To = Math.Clamp(part.To, opens, closes) };
        }
    }
}
