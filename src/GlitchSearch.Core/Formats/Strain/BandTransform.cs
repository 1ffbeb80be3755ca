using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace GlitchSearch.Formats;

/// <summary>
/// A few bins of a long discrete Fourier transform, without holding its samples. They are shifted to the band's centre
/// and spread onto a short periodic grid with a Kaiser-Bessel kernel; the grid's transform, divided by the kernel's, is
/// the answer to about 1e-9 of the loudest bin anywhere (gridding: Jackson et al. 1991, IEEE Trans. Med. Imaging 10, 473).
/// </summary>
internal sealed class BandTransform
{
    public const int MaxGrid = 1 << 23;

    // The width in grid steps, and the shape that suits a grid of at least twice the band.
    private const int KernelWidth = 10, MaxStep = 256;
    private const double Shape = 0.75 * Math.PI * KernelWidth;

    private readonly int _step, _width, _count;
    private readonly long _centre;
    private readonly double[] _real, _imaginary, _block;
    private readonly Complex[] _grid;
    private int _blocks, _held;

    /// <summary>Prepares for <paramref name="count"/> bins from <paramref name="first"/> of <paramref name="length"/> samples.</summary>
    public BandTransform(long length, long first, int count)
    {
        (_step, _centre, _count) = (Step(length, count), first + count / 2, count);
        _width = _step == 1 ? 1 : KernelWidth;
        (_grid, _block) = (new Complex[length / _step], new double[_step]);
        (_real, _imaginary) = (new double[_width * _step], new double[_width * _step]);
        for (var tap = 0; tap < _real.Length; tap++)
        {
            var (point, sample) = Math.DivRem(tap, _step);
            var x = 2 * ((double)sample / _step - point + (_width - 1) / 2) / KernelWidth;
            var weight = _step == 1 ? 1 : SpecialFunctions.BesselI0(Shape * Math.Sqrt(Math.Max(0, 1 - x * x)));
            var (sin, cos) = double.SinCosPi(-2.0 * (_centre * sample % length) / length);
            (_real[tap], _imaginary[tap]) = (weight * cos, weight * sin);
        }
    }

    /// <summary>The grid's length, which sets the memory and must not pass <see cref="MaxGrid"/>.</summary>
    public static long GridLength(long length, int count) => length / Step(length, count);

    /// <summary>Forgets the samples so far.</summary>
    public void Reset()
    {
        if (_blocks > 0)
        {
            Array.Clear(_grid);
        }

        (_blocks, _held) = (0, 0);
    }

    public void Add(ReadOnlySpan<double> samples)
    {
        while (!samples.IsEmpty)
        {
            var taken = Math.Min(_step - _held, samples.Length);
            samples[..taken].CopyTo(_block.AsSpan(_held));
            samples = samples[taken..];
            if ((_held += taken) == _step)
            {
                Spread();
                (_blocks, _held) = (_blocks + 1, 0);
            }
        }
    }

    /// <summary>After the last sample: the sums of x[n] exp(-2 pi i k n / length), and a fresh start.</summary>
    public void Finish(Span<Complex> bins)
    {
        Fourier.Forward(_grid, FourierOptions.NoScaling);
        for (var i = 0; i < _count; i++)
        {
            var offset = i - _count / 2;
            var s = Math.Sqrt(Shape * Shape - Math.Pow(Math.PI * KernelWidth * offset / _grid.Length, 2));
            bins[i] = _grid[(offset + _grid.Length) % _grid.Length] / (_step == 1 ? 1 : KernelWidth * Math.Sinh(s) / s);
        }

        Reset();
    }

    /// <summary>The samples per grid point: as many as divide the length and leave a grid of twice the band.</summary>
    private static int Step(long length, int count) =>
        Enumerable.Range(1, MaxStep).Last(step => step == 1 || (length % step == 0 && length / step >= Math.Max(2L * count, KernelWidth)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread()
    {
        var (sin, cos) = double.SinCosPi(-2.0 * (_centre * _blocks % _grid.Length) / _grid.Length);
        ReadOnlySpan<double> block = _block;
        for (var point = 0; point < _width; point++)
        {
            ReadOnlySpan<double> real = _real.AsSpan(point * _step, _step), imaginary = _imaginary.AsSpan(point * _step, _step);
            var (reals, imaginaries, i) = (Vector<double>.Zero, Vector<double>.Zero, 0);
            for (; i <= _step - Vector<double>.Count; i += Vector<double>.Count)
            {
                var x = new Vector<double>(block[i..]);
                reals += x * new Vector<double>(real[i..]);
                imaginaries += x * new Vector<double>(imaginary[i..]);
            }

            var (re, im) = (Vector.Sum(reals), Vector.Sum(imaginaries));
            for (; i < _step; i++)
            {
                (re, im) = (re + block[i] * real[i], im + block[i] * imaginary[i]);
            }

            var at = (_blocks + point - (_width - 1) / 2 + _grid.Length) % _grid.Length;
            _grid[at] += new Complex(re * cos - im * sin, re * sin + im * cos);
        }
    }
}
