using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace GlitchSearch.Sampling;

/// <summary>
/// Convergence of one parameter's samples, held at [step * walkers + walker]. Both measures work on normal scores of the
/// ranks (Vehtari et al. 2021), so that a rare visit to a distant peak does not swamp them.
/// </summary>
internal sealed class ChainDiagnostics
{
    private const int Levels = 1024;

    private static readonly float[] Scores = [.. Enumerable.Range(0, Levels).Select(i => (float)(-Constants.Sqrt2 * SpecialFunctions.ErfcInv((2 * i + 1.0) / Levels)))];

    private readonly double[] _sorted;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ChainDiagnostics(ReadOnlySpan<double> samples, int walkers)
    {
        var (order, scores) = (Order(samples), new float[samples.Length]);
        _sorted = new double[samples.Length];
        for (int rank = 0, first = 0; rank < order.Length; rank++)
        {
            _sorted[rank] = samples[order[rank]];
            first = _sorted[rank] == _sorted[first] ? first : rank;
            scores[order[rank]] = Scores[(long)first * Levels / order.Length];
        }

        RHat = SplitRHat(scores, walkers);
        AutocorrelationTime = IntegratedTime(scores, walkers);
    }

    public double RHat { get; }

    public double AutocorrelationTime { get; }

    public double Quantile(double probability) => MathNet.Numerics.Statistics.SortedArrayStatistics.Quantile(_sorted, probability);

    // A radix sort of the values scaled to 33 bits, several times quicker than a comparison sort.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int[] Order(ReadOnlySpan<double> samples)
    {
        const int Bits = 11, Buckets = 1 << Bits, IndexBits = 30;
        double least = samples[0], most = samples[0];
        foreach (var x in samples)
        {
            (least, most) = (double.MinNative(least, x), double.MaxNative(most, x));
        }

        var scale = most > least ? ((1L << (3 * Bits)) - 1) / (most - least) : 0;
        long[] items = new long[samples.Length], spare = new long[samples.Length];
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

            (items, spare) = (spare, items);
        }

        var order = new int[items.Length];
        for (var i = 0; i < order.Length; i++)
        {
            order[i] = (int)(items[i] & ((1 << IndexBits) - 1));
        }

        return order;
    }

    // Each half of each walker counts as a chain (Gelman et al., Bayesian Data Analysis, 3rd edition, section 11.4).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double SplitRHat(float[] scores, int walkers)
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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double IntegratedTime(float[] scores, int walkers)
    {
        double mean = 0;
        foreach (var x in scores)
        {
            mean += x;
        }

        mean /= scores.Length;
        var steps = scores.Length / walkers;
        double Covariance(int lag) => Dot(scores.AsSpan(0, scores.Length - lag * walkers), scores.AsSpan(lag * walkers)) / scores.Length - mean * mean * (steps - lag) / steps;
        double variance = Covariance(0), time = 0, before = 1;
        if (!(variance > 1e-6))
        {
            return steps;
        }

        for (int lag = 1, stride = 1; lag < steps && lag <= 5 * Math.Max(1, time); stride = 1 + lag / 8, lag += stride)
        {
            var correlation = Covariance(lag) / variance;
            (time, before) = (time + stride * (before + correlation), correlation);
        }

        return Math.Clamp(time, 1, steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Dot(ReadOnlySpan<float> x, ReadOnlySpan<float> y)
    {
        var (total, i) = (0.0, 0);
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
