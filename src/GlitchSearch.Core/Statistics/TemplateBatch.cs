using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>
/// What <see cref="PartSums"/> does, for several templates at once. They have no decays, and the pointing of the kernel's tables.
/// One instance serves one thread.
/// </summary>
internal sealed class TemplateBatch
{
    public const int Capacity = 16;

    private readonly Kernel _kernel;
    private readonly PhaseModel _model;
    private readonly TimePartition _partition;
    private readonly double _midTime;
    private readonly int _partCount;

    // By template and part; each part has its own spins.
    private readonly TimePart[] _parts;
    private readonly double[] _spins;
    private readonly SegmentSums[] _sums;

    public TemplateBatch(Kernel kernel, PhaseModel model, int segments)
    {
        _kernel = kernel;
        _model = model;
        _partition = new(kernel.Data.Layout, segments, model.GlitchCount);
        _midTime = kernel.Data.Layout.MidTime;
        _partCount = _partition.Parts.Length;
        _parts = new TimePart[Capacity * _partCount];
        _spins = new double[_parts.Length * model.Terms];
        _sums = new SegmentSums[_parts.Length];
    }

    /// <summary>Puts a template, whose glitches are in time order, at a place in the batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int place, ReadOnlySpan<double> values)
    {
        var model = _model;
        var terms = model.Terms;
        _partition.Cut(model, values);
        var parts = _partition.Parts;
        var first = place * _partCount;
        var spins = _spins.AsSpan(first * terms, terms);
        for (var k = 0; k < spins.Length; k++)
        {
            spins[k] = k < model.AlphaIndex ? Taylor.Frequency(values[k..model.AlphaIndex], _midTime - model.ReferenceTime) : 0;
        }

        _parts[first] = parts[0];
        for (var part = 1; part < parts.Length; part++)
        {
            _parts[first + part] = parts[part];
            var before = spins;
            spins = _spins.AsSpan((first + part) * terms, terms);
            for (var k = 0; k < spins.Length; k++)
            {
                spins[k] = before[k];
            }

            var glitch = parts[part - 1].Glitches;
            if (parts[part].Glitches > glitch)
            {
                Taylor.AddShifted(model.Jumps(values, glitch), _midTime - values[model.TimeIndex(glitch)], spins);
            }
        }
    }

    /// <summary>Sums the first <paramref name="count"/> templates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Compute(int count) => _kernel.SumEach(_spins, _model.Terms, _parts.AsSpan(0, count * _partCount), _sums);

    /// <summary>The sum of 2F over the parts of one template, as last computed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TwoF(int place)
    {
        double twoF = 0;
        foreach (ref readonly var sums in _sums.AsSpan(place * _partCount, _partCount))
        {
            twoF += sums.TwoF;
        }

        return twoF;
    }
}
