using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using Lanes = System.Numerics.Vector<double>;

namespace GlitchSearch.Statistics;

/// <summary>
/// What <see cref="PartSums"/> does, to the last digit, with a template in each lane. The templates have the pointing of the
/// kernel's tables, no decays, and either glitches or segments. One instance serves one thread.
/// </summary>
internal sealed class TemplateBatch
{
    public const int Capacity = PartColumns.Places;

    private readonly Kernel _kernel;
    private readonly PhaseModel _model;
    private readonly SftLayout _layout;
    private readonly PartColumns[] _parts;

    // The seconds to mid-span from the time at which spins or jumps hold.
    private readonly double[] _elapsed = new double[Capacity];

    /// <summary>Every place starts with the values of one template.</summary>
    public TemplateBatch(Kernel kernel, PhaseModel model, int segments, double[] values)
    {
        _kernel = kernel;
        _model = model;
        _layout = kernel.Data.Layout;
        Values = Array.ConvertAll(values, Column);

        // Segments share their spins. The edges between glitches are set for each batch.
        var edges = Array.ConvertAll(_layout.EqualSegments(segments + model.GlitchCount), Column);
        _parts = new PartColumns[edges.Length - 1];
        for (var part = 0; part < _parts.Length; part++)
        {
            var spins = part > model.GlitchCount ? _parts[0].Spins : Array.ConvertAll(new double[model.Terms], Column);
            _parts[part] = new(spins, edges[part], edges[part + 1]);
        }
    }

    /// <summary>The templates, as [parameter][place].</summary>
    public double[][] Values { get; }

    /// <summary>The sum of 2F over the parts of each, as last computed; NaN where its epochs are out of order.</summary>
    public double[] TwoF { get; } = new double[Capacity];

    /// <summary>True where a search's templates can be summed in batches, given block tables.</summary>
    public static bool Serves(PhaseModel model, int segments) =>
        model is { IsSkyAlone: true, DecayCount: 0 } && (segments == 1 || model.GlitchCount == 0);

    /// <summary>Sums the first <paramref name="count"/> templates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(int count)
    {
        Array.Clear(TwoF);
        Array.Fill(_elapsed, _layout.MidTime - _model.ReferenceTime);
        AddShifted(Values.AsSpan(0, _model.AlphaIndex), null, _parts[0].Spins, count);
        for (var glitch = 0; glitch < _model.GlitchCount; glitch++)
        {
            Cut(glitch, count);
            AddShifted(Values.AsSpan(_model.JumpIndices(glitch)), _parts[glitch].Spins, _parts[glitch + 1].Spins, count);
        }

        _kernel.SumEach(_parts, count);
        foreach (var part in _parts)
        {
            var sums = part.Sums;
            for (var place = 0; place < count; place += Lanes.Count)
            {
                var twoF = SegmentSums.TwoFOf(
                    new(sums, place), new(sums, Capacity + place), new(sums, 2 * Capacity + place), new(sums, 3 * Capacity + place),
                    new(sums, 4 * Capacity + place), new(sums, 5 * Capacity + place), new(sums, 6 * Capacity + place));
                (new Lanes(TwoF, place) + twoF).CopyTo(TwoF, place);
            }
        }
    }

    private static T[] Column<T>(T value)
    {
        var column = new T[Capacity];
        Array.Fill(column, value);
        return column;
    }

    // Ends a part at the epochs of a glitch. A template whose epochs are out of order gets an empty part.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Cut(int glitch, int count)
    {
        var epochs = Values[_model.TimeIndex(glitch)];
        var earlier = glitch > 0 ? Values[_model.TimeIndex(glitch - 1)] : null;
        var part = _parts[glitch];
        for (var place = 0; place < count; place++)
        {
            _elapsed[place] = _layout.MidTime - epochs[place];
            part.To[place] = Math.Max(part.From[place], _layout.SlotAt(epochs[place]));
            if (earlier is not null && epochs[place] <= earlier[place])
            {
                TwoF[place] = double.NaN;
            }
        }
    }

    // Taylor.AddShifted for each place, on top of the spins before, if any.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddShifted(ReadOnlySpan<double[]> terms, double[][]? before, double[][] spins, int count)
    {
        for (var order = 0; order < spins.Length; order++)
        {
            for (var place = 0; place < count; place += Lanes.Count)
            {
                var elapsed = new Lanes(_elapsed, place);
                var sum = order < terms.Length ? new Lanes(terms[^1], place) : Lanes.Zero;
                for (var k = terms.Length - 2; k >= order; k--)
                {
                    sum = new Lanes(terms[k], place) + sum * (elapsed * Taylor.Reciprocals[k - order]);
                }

                (before is null ? sum : new Lanes(before[order], place) + sum).CopyTo(spins[order], place);
            }
        }
    }
}
