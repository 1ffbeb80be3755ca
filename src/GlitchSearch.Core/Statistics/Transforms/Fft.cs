using System.Numerics;

namespace GlitchSearch.Statistics;

/// <summary>
/// A plan for single-precision complex Fourier transforms of one power-of-two length, on separate real and imaginary
/// parts. It never changes, so threads may share it, and a transform allocates nothing. Neither direction scales.
/// </summary>
/// <remarks>The managed libraries are slower by a factor that would decide a grid's time: see docs/performance.md.</remarks>
internal abstract class Fft(int length)
{
    public int Length { get; } = length;

    /// <summary>The floats of scratch space that <see cref="Forward"/> needs.</summary>
    public int ScratchLength => 2 * Length;

    public static Fft Create(int length, int? bits = null)
    {
        if (!BitOperations.IsPow2(length))
        {
            throw new ArgumentOutOfRangeException(nameof(length), length, "The length must be a power of two.");
        }

        return VectorWidth.Create(bits ?? VectorWidth.Best, new Factory(length));
    }

    /// <summary>The least power of two that holds so many samples.</summary>
    public static int LengthFor(int samples) => (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(1, samples));

    /// <summary>Replaces x by X[k] = sum of x[n] exp(-2 pi i k n / N). Spans of an <see cref="AlignedArray{T}"/> are fastest.</summary>
    public abstract void Forward(Span<float> re, Span<float> im, Span<float> scratch);

    /// <summary>The same with exp(+2 pi i k n / N).</summary>
    public void Backward(Span<float> re, Span<float> im, Span<float> scratch) => Forward(im, re, scratch);

    /// <summary>
    /// Transforms many series at once: sample n of series c is at n * <paramref name="columns"/> + c. That is the fastest
    /// way for short series, with a multiple of 16 columns. The scratch space is <see cref="ScratchLength"/> for each column.
    /// </summary>
    public abstract void ForwardColumns(Span<float> re, Span<float> im, int columns, Span<float> scratch);

    private sealed class Factory(int length) : IVectorFactory<Fft>
    {
        Fft IVectorFactory<Fft>.Create<TF, TD>() => new StockhamFft<TF>(length);
    }
}
