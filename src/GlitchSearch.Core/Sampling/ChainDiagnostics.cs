using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace GlitchSearch.Sampling;

/// <summary>
/// Convergence of one parameter's samples, held at [step * walkers + walker]. Both measures work on normal scores of the
/// ranks (Vehtari et al. 2021), so that a rare visit to a distant peak does not swamp them.
/// </summary>
internal sealed class ChainDiagnostics
{
    private const int Levels = 1024, IndexBits = 30, IndexMask = (1 << IndexBits) - 1;

    private static readonly float[] Scores =
        [.. Enumerable.Range(0, Levels).Select(i => (float)(-Constants.Sqrt2 * SpecialFunctions.ErfcInv((2 * i + 1.0) / Levels)))];

    private readonly double[] _percentiles = new double[101];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChainDiagnostics(ReadOnlySpan<double> samples, int walkers)
    {
        // Fresh arrays of this size would cost more in page faults than the sort does.
        var scratch = ArrayPool<long>.Shared.Rent(2 * samples.Length);
        Span<long> order = scratch.AsSpan(samples.Length, samples.Length);
        Order(samples, scratch.AsSpan(0, samples.Length), order);
        var scores = MemoryMarshal.Cast<long, float>(scratch.AsSpan())[..samples.Length];
        var perRank = (double)Levels / samples.Length;
        var previous = double.NaN;
        var score = 0f;
        var table = Scores;
        for (var rank = 0; rank < order.Length; rank++)
        {
            var index = (int)(order[rank] & IndexMask);
            score = samples[index] == previous ? score : table[double.ConvertToIntegerNative<int>(rank * perRank)];
            scores[index] = score;
            previous = samples[index];
        }

        for (var percent = 0; percent < _percentiles.Length; percent++)
        {
            // Linear between the two nearest ranks, as NumPy and R have it.
            var rank = percent / 100.0 * (order.Length - 1);
            double below = samples[(int)(order[(int)rank] & IndexMask)], above = samples[(int)(order[(int)Math.Ceiling(rank)] & IndexMask)];
            _percentiles[percent] = below + (rank - Math.Floor(rank)) * (above - below);
        }

        RHat = SplitRHat(scores, walkers);
        AutocorrelationTime = IntegratedTime(scores, walkers);
        ArrayPool<long>.Shared.Return(scratch);
    }

    public double RHat { get; }

    public double AutocorrelationTime { get; }

    public double Percentile(int percent) => _percentiles[percent];

    // A radix sort of the values scaled to 33 bits, several times quicker than a comparison sort. The low bits of each
    // item are its index; after three passes the sorted items are in the second buffer.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Order(ReadOnlySpan<double> samples, Span<long> items, Span<long> spare)
    {
        const int Bits = 11, Buckets = 1 << Bits;
        double least = samples[0], most = samples[0];
        foreach (var x in samples)
        {
            least = double.MinNative(least, x);
            most = double.MaxNative(most, x);
        }

        var scale = most > least ? ((1L << (3 * Bits)) - 1) / (most - least) : 0;
        for (var i = 0; i < items.Length; i++)
        {
            items[i] = Math.Min((long)((samples[i] - least) * scale), (1L << (3 * Bits)) - 1) << IndexBits | (uint)i;
        }

        Span<int> starts = stackalloc int[Buckets + 1];
        for (var shift = IndexBits; shift < IndexBits + 3 * Bits; shift += Bits)
        {
            starts.Clear();
            foreach (var item in items)
            {
                starts[(int)(item >> shift & (Buckets - 1)) + 1]++;
            }

            for (var b = 0; b < Buckets; b++)
            {
                starts[b + 1] += starts[b];
            }

            foreach (var item in items)
            {
                spare[starts[(int)(item >> shift & (Buckets - 1))]++] = item;
            }

            var sorted = spare;
            spare = items;
            items = sorted;
        }
    }

    // Each half of each walker counts as a chain (Gelman et al., Bayesian Data Analysis, 3rd edition, section 11.4).
    private static double SplitRHat(ReadOnlySpan<float> scores, int walkers)
    {
        var length = scores.Length / walkers / 2;
        double[] sums = new double[2 * walkers], squares = new double[2 * walkers];
        for (var step = 0; step < 2 * length; step++)
        {
            for (int w = 0, chain = step / length * walkers; w < walkers; w++, chain++)
            {
                double x = scores[step * walkers + w];
                sums[chain] += x;
                squares[chain] += x * x;
            }
        }

        var within = sums.Zip(squares, (sum, square) => (square - sum * sum / length) / (length - 1)).Average();
        var between = MathNet.Numerics.Statistics.ArrayStatistics.Variance([.. sums.Select(sum => sum / length)]);
        return length > 1 && within > 1e-9 ? Math.Sqrt((length - 1.0) / length + between / within) : double.PositiveInfinity;
    }

    // The sum of the autocorrelations up to five times its own value (Sokal 1997); long lags are taken in growing strides.
    private static double IntegratedTime(ReadOnlySpan<float> scores, int walkers)
    {
        double mean = 0;
        foreach (var x in scores)
        {
            mean += x;
        }

        mean /= scores.Length;
        var steps = scores.Length / walkers;
        double Covariance(ReadOnlySpan<float> x, int lag) =>
            Dot(x[..^(lag * walkers)], x[(lag * walkers)..]) / x.Length - mean * mean * (steps - lag) / steps;
        double variance = Covariance(scores, 0), time = 0, before = 1;
        if (!(variance > 1e-6))
        {
            return steps;
        }

        for (int lag = 1, stride = 1; lag < steps && lag <= 5 * Math.Max(1, time); stride = 1 + lag / 8, lag += stride)
        {
            var correlation = Covariance(scores, lag) / variance;
            time = time + stride * (before + correlation);
            before = correlation;
        }

        return Math.Clamp(time, 1, steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<float> x, ReadOnlySpan<float> y)
    {
        var total = 0.0;
        var i = 0;
        while (i + Vector<float>.Count <= x.Length)
        {
            // Partial sums stay short, as they are in single precision.
            var sum = Vector<float>.Zero;
            for (var end = Math.Min(x.Length - Vector<float>.Count, i + 1024); i <= end; i += Vector<float>.Count)
            {
                sum += new Vector<float>(x[i..]) * new Vector<float>(y[i..]);
            }

            total += Vector.Sum(sum);
        }

        for (; i < x.Length; i++)
        {
            total += x[i] * y[i];
        }

        return total;
    }
}
