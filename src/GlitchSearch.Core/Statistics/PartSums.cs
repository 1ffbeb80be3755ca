using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>
/// Joins a phase model and a partition of time to a kernel: the sums of every part, for any template of the model, without
/// allocating. The lasting spins of each part have zero phase at mid-span. One instance serves one thread.
/// </summary>
internal sealed class PartSums
{
    private readonly IPartKernel _kernel;
    private readonly PhaseModel _model;
    private readonly TimePartition _partition;
    private readonly double _midTime;
    private readonly double[] _spins;
    private readonly DecayTerm[] _decays;

    // What the sums were last made with: each part's slots, and the spins before each glitch.
    private readonly TimePart[] _lastParts;
    private readonly double[] _lastSpins;

    public PartSums(IPartKernel kernel, SftLayout layout, PhaseModel model, int segments)
    {
        _kernel = kernel;
        _model = model;
        _partition = new(layout, segments, model.GlitchCount);
        _midTime = layout.MidTime;
        _spins = new double[model.Terms];
        _decays = new DecayTerm[model.DecayCount];
        _lastParts = new TimePart[_partition.Parts.Length];
        _lastSpins = new double[model.Terms * model.GlitchCount];
        Sums = new SegmentSums[_partition.Parts.Length];
    }

    /// <summary>The sums of each part, as last computed.</summary>
    public SegmentSums[] Sums { get; }

    /// <summary>Fills <see cref="Sums"/> for one template, whose glitches are in time order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(ReadOnlySpan<double> values)
    {
        var model = _model;
        var moved = model.IsSkyAlone ? _kernel.PointAt(values[model.AlphaIndex], values[model.AlphaIndex + 1]) : PointAt(values);
        _partition.Cut(model, values);

        Span<double> spins = _spins;
        for (var k = 0; k < spins.Length; k++)
        {
            spins[k] = 0;
        }

        Taylor.AddShifted(values[..model.AlphaIndex], _midTime - model.ReferenceTime, spins);
        var parts = _partition.Parts;
        var decayCount = 0;
        for (int glitches = 0, first = 0; ; glitches++)
        {
            // The parts before a glitch do not depend on its jumps, which a grid runs through fastest.
            var changed = SpinsChanged(glitches) | moved | decayCount > 0;
            var end = first;
            for (; end < parts.Length && parts[end].Glitches == glitches; end++)
            {
                changed |= parts[end] != _lastParts[end];
                _lastParts[end] = parts[end];
            }

            if (changed)
            {
                _kernel.Sum(spins, _decays.AsSpan(0, decayCount), parts.AsSpan(first..end), Sums.AsSpan(first..end));
            }

            if (end == parts.Length)
            {
                return;
            }

            Taylor.AddShifted(model.Jumps(values, glitches), _midTime - values[model.TimeIndex(glitches)], spins);
            decayCount += model.WriteDecays(values, glitches, _midTime, _decays.AsSpan(decayCount));
            first = end;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool PointAt(ReadOnlySpan<double> values) => _kernel.PointAt(_model.PointingAt(values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool SpinsChanged(int glitches)
    {
        if (glitches == _model.GlitchCount)
        {
            return true;
        }

        var changed = false;
        for (var k = 0; k < _spins.Length; k++)
        {
            changed |= _lastSpins[glitches * _spins.Length + k] != _spins[k];
            _lastSpins[glitches * _spins.Length + k] = _spins[k];
        }

        return changed;
    }
}
