using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace GlitchSearch.Statistics;

/// <summary>Two complex series, for Fa and Fb, in one array that grows as needed: Re a, Im a, Re b and Im b in turn.</summary>
internal sealed class SeriesPair
{
    public const int Rows = 4;

    // Rows a power of two apart would compete for the same cache lines.
    private const int Stagger = 5 * SftLayout.Lanes;

    private AlignedArray<float> _values;
    private int _stride;

    public int Length { get; private set; }

    /// <summary>One row. A whole vector may be read past its end.</summary>
    public Span<float> this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _values.Span.Slice(row * _stride, Length);
    }

    /// <summary>Sets the length; the values are then undefined.</summary>
    public SeriesPair Resize(int length)
    {
        Length = length;
        _stride = (length + Stagger) & -SftLayout.Lanes;
        if (_values.Length < Rows * _stride)
        {
            _values = new(Rows * _stride);
        }

        return this;
    }

    public void Clear() => _values.Span[..(Rows * _stride)].Clear();
}

/// <summary>The plans and scratch space of one thread's transforms.</summary>
internal sealed class TransformSpace(int bits)
{
    private readonly Fft?[] _plans = new Fft?[31];
    private AlignedArray<float> _scratch;

    /// <summary>Rises from 0 to 1 as <paramref name="x"/> does, like an error function cut off at 1e-5.</summary>
    public static float Rise(double x) => x >= 1 ? 1 : x <= 0 ? 0 : (float)(0.5 + 0.5 * SpecialFunctions.Erf(6.05 * (x - 0.5)));

    public void Forward(Span<float> re, Span<float> im)
    {
        var plan = _plans[int.Log2(re.Length)] ??= Fft.Create(re.Length, bits);
        if (_scratch.Length < plan.ScratchLength)
        {
            _scratch = new(plan.ScratchLength);
        }

        plan.Forward(re, im, _scratch.Span);
    }

    public void Forward(SeriesPair pair)
    {
        Forward(pair[0], pair[1]);
        Forward(pair[2], pair[3]);
    }

    public void Backward(SeriesPair pair)
    {
        Forward(pair[1], pair[0]);
        Forward(pair[3], pair[2]);
    }
}
