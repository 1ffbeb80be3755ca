using System.Runtime.CompilerServices;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Sampling;

/// <summary>Part of a sample, with its mean and the Cholesky factor of its covariance.</summary>
internal sealed class Cluster
{
    private const int CutsPerAxis = 8;

    private readonly Population _sample;
    private readonly int[] _members;
    private (double Gain, int[] Order, int Cut)? _split;

    public Cluster(Population sample, int[] members)
    {
        _sample = sample;
        _members = members;
        var moments = new Moments(sample[members[0]].ToArray());
        foreach (var member in members)
        {
            moments.Add(sample[member]);
        }

        Mean = moments.Mean();
        Factor = moments.Factor();
        LnVolume = LnDeterminant(Factor);
    }

    public int Count => _members.Length;

    public double[] Mean { get; }

    public Matrix<double> Factor { get; }

    /// <summary>ln of the determinant of <see cref="Factor"/>.</summary>
    public double LnVolume { get; }

    private (double Gain, int[] Order, int Cut) BestSplit => _split ??= FindSplit();

    /// <summary>Cuts a sample along its axes, always where a Gaussian for each side gains the most likelihood.</summary>
    public static Cluster[] Split(Population sample, int most)
    {
        List<Cluster> clusters = [new(sample, [.. Enumerable.Range(0, sample.Count)])];
        var worthwhile = sample.Dimension * (sample.Dimension + 3.0);
        while (clusters.Count < most && clusters.MaxBy(c => c.BestSplit.Gain) is { } parent && parent.BestSplit.Gain > worthwhile)
        {
            var (_, order, cut) = parent.BestSplit;
            clusters.Remove(parent);
            clusters.AddRange([new(sample, order[..cut]), new(sample, order[cut..])]);
        }

        return [.. clusters];
    }

    private static double LnDeterminant(Matrix<double> factor) => factor.Diagonal().Sum(Math.Log);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Gain, int[] Order, int Cut) FindSplit()
    {
        var best = (Gain: 0.0, Order: _members, Cut: 0);
        var least = 3 * _sample.Dimension + 2;
        for (var axis = 0; axis < _sample.Dimension && Count >= 2 * least; axis++)
        {
            int[] order = [.. _members];
            double[] keys = [.. order.Select(m => _sample[m][axis])];
            Array.Sort(keys, order);

            // The widest gap is a candidate too, however few points lie beyond it.
            var gap = least;
            for (var i = least; i <= Count - least; i++)
            {
                gap = keys[i] - keys[i - 1] > keys[gap] - keys[gap - 1] ? i : gap;
            }

            var even = Enumerable.Range(1, CutsPerAxis - 1).Select(k => Math.Clamp(Count * k / CutsPerAxis, least, Count - least));
            int[] cuts = [.. even.Append(gap).Distinct().Order()];
            var below = Costs(order, cuts);
            var above = Costs([.. Enumerable.Reverse(order)], [.. Enumerable.Reverse(cuts).Select(c => Count - c)]);
            for (var k = 0; k < cuts.Length; k++)
            {
                var gain = Count * LnVolume - below[k] - above[^(k + 1)];
                best = gain > best.Gain ? (gain, order, cuts[k]) : best;
            }
        }

        return best;
    }

    // Minus the log-likelihood of the first so many members under their own Gaussian and weight.
    private double[] Costs(int[] order, int[] counts)
    {
        var moments = new Moments(_sample[order[0]].ToArray());
        var costs = new double[counts.Length];
        var next = 0;
        for (var k = 0; k < counts.Length; k++)
        {
            while (next < counts[k])
            {
                moments.Add(_sample[order[next++]]);
            }

            costs[k] = next * (LnDeterminant(moments.Factor()) - Math.Log((double)next / Count));
        }

        return costs;
    }

    /// <summary>Running first and second moments about a nearby origin.</summary>
    private sealed class Moments(double[] origin)
    {
        private readonly double[] _first = new double[origin.Length], _second = new double[origin.Length * origin.Length];
        private int _count;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Add(ReadOnlySpan<double> point)
        {
            _count++;
            for (var i = 0; i < origin.Length; i++)
            {
                var offset = point[i] - origin[i];
                _first[i] += offset;
                for (var j = 0; j <= i; j++)
                {
                    _second[i * origin.Length + j] += offset * (point[j] - origin[j]);
                }
            }
        }

        public double[] Mean() => [.. origin.Select((x, i) => x + _first[i] / _count)];

        // The diagonal is raised a little, so that repeated or collinear points still give a factor.
        public Matrix<double> Factor() => Matrix<double>.Build.Dense(origin.Length, origin.Length, (i, j) =>
        {
            var second = _second[Math.Max(i, j) * origin.Length + Math.Min(i, j)] / _count;
            return second - _first[i] * _first[j] / _count / _count + (i == j ? 1e-8 * second + 1e-18 : 0);
        }).Cholesky().Factor;
    }
}
