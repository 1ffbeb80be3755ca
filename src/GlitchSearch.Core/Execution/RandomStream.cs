using System.Numerics;
using System.Runtime.CompilerServices;

namespace GlitchSearch;

/// <summary>
/// xoshiro256++ (Blackman and Vigna 2021). Each walker, SFT or injection owns a stream named by its index, which makes
/// results independent of the thread count. It is a struct so that a checkpoint can store it as plain bytes.
/// </summary>
internal struct RandomStream
{
    private ulong _a, _b, _c, _d;

    public RandomStream(long seed, long stream = 0)
    {
        var state = (ulong)Derive(seed, stream);
        (_a, _b, _c, _d) = (SplitMix(ref state), SplitMix(ref state), SplitMix(ref state), SplitMix(ref state));
    }

    /// <summary>The seed of an independent part of a larger job.</summary>
    public static long Derive(long seed, long part)
    {
        var state = (ulong)seed;
        state = SplitMix(ref state) ^ (ulong)part;
        return (long)(SplitMix(ref state) >> 1);
    }

    /// <summary>A seed for work that was given none; short enough to type again.</summary>
    public static long NewSeed() => Random.Shared.Next();

    /// <summary>Uniform on (0, 1), ends excluded.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => ((long)(NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0 to <paramref name="count"/> - 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(int count) => (int)((NextBits() >> 32) * (ulong)count >> 32);

    /// <summary>Two independent standard normal values (Marsaglia's polar method).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double First, double Second) NextNormals()
    {
        double x, y, s;
        do
        {
            (x, y) = (2 * NextDouble() - 1, 2 * NextDouble() - 1);
            s = x * x + y * y;
        }
        while (s >= 1);
        var scale = Math.Sqrt(-2 * Math.Log(s) / s);
        return (x * scale, y * scale);
    }

    /// <summary>Fills pairs as <see cref="NextNormals"/> would, times a scale, but without branches and with vector logarithms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormals(Span<float> pairs, double scale)
    {
        const int Batch = 64;
        Span<double> xs = stackalloc double[Batch], ys = stackalloc double[Batch], factors = stackalloc double[Batch];
        var stream = this;
        for (; pairs.Length > 0; pairs = pairs[Math.Min(pairs.Length, 2 * Batch)..])
        {
            var count = Math.Min(Batch, pairs.Length / 2);
            for (var i = 0; i < count;)
            {
                double x = 2 * stream.NextDouble() - 1, y = 2 * stream.NextDouble() - 1, s = x * x + y * y;
                (xs[i], ys[i], factors[i]) = (x, y, s);
                i += Unsafe.BitCast<bool, byte>(s < 1);
            }

            factors[count..].Fill(0.5);
            for (var i = 0; i < count; i += Vector<double>.Count)
            {
                var s = new Vector<double>(factors[i..]);
                (Vector.SquareRoot(Vector.Log(s) * -2 / s) * scale).CopyTo(factors[i..]);
            }

            for (var i = 0; i < count; i++)
            {
                (pairs[2 * i], pairs[2 * i + 1]) = ((float)(xs[i] * factors[i]), (float)(ys[i] * factors[i]));
            }
        }

        this = stream;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong NextBits()
    {
        var (result, shifted) = (BitOperations.RotateLeft(_a + _d, 23) + _a, _b << 17);
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return result;
    }

    private static ulong SplitMix(ref ulong state)
    {
        var z = state += 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
