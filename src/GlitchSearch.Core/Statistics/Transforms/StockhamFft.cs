using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>
/// Stockham's self-sorting transform, in radix 4, with one series in each lane. A single series is laid out as a matrix of
/// 16 columns, and takes four steps: transform the columns, turn each element, transpose, and transform the new columns.
/// </summary>
internal sealed class StockhamFft<TF> : Fft
    where TF : struct, IVector<TF, float>
{
    private const int Columns = 16;

    // exp(-2 pi i k / N).
    private readonly float[] _cos, _sin;

    // exp(-2 pi i row column / N), as [row][column].
    private readonly AlignedArray<float> _turnRe, _turnIm;

    [MethodImpl(AggressiveOptimization)]
    public StockhamFft(int length)
        : base(length)
    {
        _cos = new float[length];
        _sin = new float[length];
        _turnRe = new(length);
        _turnIm = new(length);
        for (var k = 0; k < length; k++)
        {
            // Beyond the first quarter, each factor is -i times the one a quarter before.
            if (length >= 4 && k >= length / 4)
            {
                _cos[k] = _sin[k - length / 4];
                _sin[k] = -_cos[k - length / 4];
                continue;
            }

            var (sin, cos) = Math.SinCos(-Math.Tau * k / length);
            _cos[k] = (float)cos;
            _sin[k] = (float)sin;
        }

        for (var k = 0; k < length; k++)
        {
            var (row, column) = Math.DivRem(k, Columns);
            _turnRe[k] = _cos[row * column];
            _turnIm[k] = _sin[row * column];
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override unsafe void Forward(Span<float> re, Span<float> im, Span<float> scratch)
    {
        var rows = Length / Columns;
        if (rows < 4)
        {
            ForwardColumns(re, im, 1, scratch);
            return;
        }

        fixed (float* realParts = re[..Length], imaginaryParts = im[..Length], spare = scratch[..ScratchLength])
        {
            Parts data = new(realParts, imaginaryParts), other = new(spare, spare + Length);
            Passes(rows, Columns, ref data, ref other);
            Turn(data);
            Transpose(data.Re, other.Re, rows);
            Transpose(data.Im, other.Im, rows);

            // The 16-point transform has two passes, and the last pass of any transform can work in place.
            Pass(Columns, rows, other, data);
            Pass(4, 4 * rows, data, new(realParts, imaginaryParts));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override unsafe void ForwardColumns(Span<float> re, Span<float> im, int columns, Span<float> scratch)
    {
        var count = checked(Length * columns);
        fixed (float* realParts = re[..count], imaginaryParts = im[..count], spare = scratch[..(2 * count)])
        {
            Parts data = new(realParts, imaginaryParts), other = new(spare, spare + count);
            Passes(Length, columns, ref data, ref other);
            if (data.Re != realParts)
            {
                scratch[..count].CopyTo(re);
                scratch.Slice(count, count).CopyTo(im);
            }
        }
    }

    // Leaves the transform in data, and the spare space in other.
    [MethodImpl(AggressiveOptimization)]
    private void Passes(int length, int stride, ref Parts data, ref Parts other)
    {
        for (; length > 4; length /= 4, stride *= 4)
        {
            Pass(length, stride, data, other);
            (data, other) = (other, data);
        }

        if (length == 4)
        {
            Pass(length, stride, data, data);
        }
        else if (length == 2)
        {
            LastPair(stride, data);
        }
    }

    // Splits each of "stride" transforms of a length into four of a quarter of that length.
    [MethodImpl(AggressiveOptimization)]
    private unsafe void Pass(int length, int stride, Parts from, Parts to)
    {
        if (stride % TF.Count != 0)
        {
            ScalarPass(length, stride, from, to);
            return;
        }

        nint quarter = (nint)length / 4 * stride, step = stride;
        for (int p = 0, k = 0; p < length / 4; p++, k += Length / length)
        {
            TF cos1 = TF.Of(_cos[k]), cos2 = TF.Of(_cos[2 * k]), cos3 = TF.Of(_cos[3 * k]);
            TF sin1 = TF.Of(_sin[k]), sin2 = TF.Of(_sin[2 * k]), sin3 = TF.Of(_sin[3 * k]);
            float* re = from.Re + p * step, im = from.Im + p * step;
            float* toRe = to.Re + 4 * p * step, toIm = to.Im + 4 * p * step;
            for (var end = re + step; re < end; re += TF.Count, im += TF.Count, toRe += TF.Count, toIm += TF.Count)
            {
                TF aRe = Load(re), bRe = Load(re + quarter), cRe = Load(re + 2 * quarter), dRe = Load(re + 3 * quarter);
                TF aIm = Load(im), bIm = Load(im + quarter), cIm = Load(im + 2 * quarter), dIm = Load(im + 3 * quarter);
                TF evenRe = aRe + cRe, evenIm = aIm + cIm, oddRe = bRe + dRe, oddIm = bIm + dIm;
                TF acRe = aRe - cRe, acIm = aIm - cIm, bdRe = bRe - dRe, bdIm = bIm - dIm;
                TF.Store(evenRe + oddRe, ref *toRe, 0);
                TF.Store(evenIm + oddIm, ref *toIm, 0);
                StoreProduct(acRe + bdIm, acIm - bdRe, cos1, sin1, toRe + step, toIm + step);
                StoreProduct(evenRe - oddRe, evenIm - oddIm, cos2, sin2, toRe + 2 * step, toIm + 2 * step);
                StoreProduct(acRe - bdIm, acIm + bdRe, cos3, sin3, toRe + 3 * step, toIm + 3 * step);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private unsafe void ScalarPass(int length, int stride, Parts from, Parts to)
    {
        var quarter = length / 4 * stride;
        for (var i = 0; i < quarter; i++)
        {
            var (p, column) = Math.DivRem(i, stride);
            float* re = from.Re + i, im = from.Im + i;
            float evenRe = re[0] + re[2 * quarter], oddRe = re[quarter] + re[3 * quarter];
            float evenIm = im[0] + im[2 * quarter], oddIm = im[quarter] + im[3 * quarter];
            float acRe = re[0] - re[2 * quarter], bdRe = re[quarter] - re[3 * quarter];
            float acIm = im[0] - im[2 * quarter], bdIm = im[quarter] - im[3 * quarter];
            int at = 4 * p * stride + column, k = p * (Length / length);
            Put(to, at, 0, evenRe + oddRe, evenIm + oddIm);
            Put(to, at + stride, k, acRe + bdIm, acIm - bdRe);
            Put(to, at + 2 * stride, 2 * k, evenRe - oddRe, evenIm - oddIm);
            Put(to, at + 3 * stride, 3 * k, acRe - bdIm, acIm + bdRe);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private unsafe void Put(Parts to, int at, int k, float re, float im)
    {
        to.Re[at] = re * _cos[k] - im * _sin[k];
        to.Im[at] = re * _sin[k] + im * _cos[k];
    }

    [MethodImpl(AggressiveInlining)]
    private static unsafe void LastPair(int stride, Parts data)
    {
        SumAndDifference(data.Re, stride);
        SumAndDifference(data.Im, stride);
    }

    [MethodImpl(AggressiveOptimization)]
    private static unsafe void SumAndDifference(float* x, int stride)
    {
        var i = 0;
        for (; i + TF.Count <= stride; i += TF.Count)
        {
            TF a = Load(x + i), b = Load(x + i + stride);
            TF.Store(a + b, ref *x, i);
            TF.Store(a - b, ref *x, i + stride);
        }

        for (; i < stride; i++)
        {
            (x[i], x[i + stride]) = (x[i] + x[i + stride], x[i] - x[i + stride]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private unsafe void Turn(Parts data)
    {
        ref float cos = ref _turnRe.Start, sin = ref _turnIm.Start;
        for (int i = 0, count = Length; i < count; i += TF.Count)
        {
            StoreProduct(Load(data.Re + i), Load(data.Im + i), TF.Load(ref cos, i), TF.Load(ref sin, i), data.Re + i, data.Im + i);
        }
    }

    // From [row][column] to [column][row], in tiles of 4 by 4.
    [MethodImpl(AggressiveOptimization)]
    private static unsafe void Transpose(float* from, float* to, nint rows)
    {
        // Rows of the target lie a power of two apart and compete for the same cache lines, so each line is finished at once.
        var band = Math.Min(rows, 64);
        for (nint first = 0; first < rows; first += band)
        {
            for (nint column = 0; column < Columns; column += 4)
            {
                for (var row = first; row < first + band; row += 4)
                {
                    float* tile = from + row * Columns + column, target = to + column * rows + row;
                    Vector128<float> a = Vector128.Load(tile), b = Vector128.Load(tile + Columns);
                    Vector128<float> c = Vector128.Load(tile + 2 * Columns), d = Vector128.Load(tile + 3 * Columns);
                    Vector128<float> lowAc = ZipLow(a, c), lowBd = ZipLow(b, d), highAc = ZipHigh(a, c), highBd = ZipHigh(b, d);
                    ZipLow(lowAc, lowBd).Store(target);
                    ZipHigh(lowAc, lowBd).Store(target + rows);
                    ZipLow(highAc, highBd).Store(target + 2 * rows);
                    ZipHigh(highAc, highBd).Store(target + 3 * rows);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> ZipLow(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackLow(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(a, b)
        : Vector128.Create(a[0], b[0], a[1], b[1]);

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> ZipHigh(Vector128<float> a, Vector128<float> b) =>
        Sse.IsSupported ? Sse.UnpackHigh(a, b)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(a, b)
        : Vector128.Create(a[2], b[2], a[3], b[3]);

    [MethodImpl(AggressiveInlining)]
    private static unsafe TF Load(float* source) => TF.Load(ref *source, 0);

    [MethodImpl(AggressiveInlining)]
    private static unsafe void StoreProduct(TF re, TF im, TF cos, TF sin, float* toRe, float* toIm)
    {
        TF.Store(re * cos - im * sin, ref *toRe, 0);
        TF.Store(TF.MultiplyAdd(re, sin, im * cos), ref *toIm, 0);
    }

    private readonly unsafe struct Parts(float* re, float* im)
    {
        public readonly float* Re = re, Im = im;
    }
}
