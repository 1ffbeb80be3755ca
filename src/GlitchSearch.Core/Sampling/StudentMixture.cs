using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace GlitchSearch.Sampling;

/// <summary>Multivariate Student distributions plus a little of the uniform cube: a heavy-tailed stand-in for a posterior.</summary>
internal sealed class StudentMixture
{
    private const double UniformShare = 0.02;

    private readonly Cluster[] _clusters;
    private readonly double[] _cumulative;
    private readonly int _dimension, _freedom, _rows;

    // Per vector of clusters: the height, the mean, then the rows of the inverse Cholesky factor.
    private readonly Vector<double>[] _table;

    private StudentMixture(Cluster[] clusters, int dimension)
    {
        // With an even sum of these two, the density is a whole power.
        _clusters = clusters;
        _dimension = dimension;
        _freedom = 4 + dimension % 2 + dimension / 4 * 2;
        _rows = 1 + dimension + dimension * (dimension + 1) / 2;

        // Minor peaks get more than their share: a walker leaves a place the sooner, the more often it is proposed.
        double[] weights = [.. clusters.Select(c => Math.Pow(c.Count, 0.7))];
        var total = weights.Sum() / (1 - UniformShare);
        var sum = 0.0;
        _cumulative = [.. weights.Select(w => sum += w / total)];
        var lnGammas = SpecialFunctions.GammaLn((_freedom + dimension) / 2.0) - SpecialFunctions.GammaLn(_freedom / 2.0);
        var lnNorm = lnGammas - dimension / 2.0 * Math.Log(_freedom * Math.PI);
        double[][] columns =
        [
            .. clusters.Select((c, k) =>
            {
                var inverse = c.Factor.Inverse();
                return (double[])
                [
                    weights[k] / total * Math.Exp(lnNorm - c.LnVolume),
                    .. c.Mean,
                    .. Enumerable.Range(0, dimension).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => inverse[i, j])),
                ];
            }),
        ];
        _table =
        [
            .. columns.Chunk(Vector<double>.Count).SelectMany(chunk => Enumerable.Range(0, _rows).Select(row =>
                Lanes(chunk, row))),
        ];
    }

    public static StudentMixture Fit(Population sample, int mostClusters = 32) =>
        new(Cluster.Split(sample, mostClusters), sample.Dimension);

    /// <summary>Draws a point, perhaps outside the cube, with every cluster widened by <paramref name="scale"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(Span<double> point, double scale, ref RandomStream random)
    {
        var index = Array.BinarySearch(_cumulative, random.NextDouble());
        if ((index = index < 0 ? ~index : index) >= _clusters.Length)
        {
            foreach (ref var x in point)
            {
                x = random.NextDouble();
            }

            return;
        }

        Span<double> normals = stackalloc double[_dimension + 2];
        for (var i = 0; i <= _dimension; i += 2)
        {
            (normals[i], normals[i + 1]) = random.NextNormals();
        }

        double product = 1;
        for (var i = 0; i < _freedom / 2; i++)
        {
            product *= random.NextDouble();
        }

        var chiSquared = -2 * Math.Log(product) + _freedom % 2 * normals[_dimension] * normals[_dimension];
        scale *= Math.Sqrt(_freedom / chiSquared);
        var mean = _clusters[index].Mean;
        var factor = _clusters[index].Factor.AsColumnMajorArray();
        for (var i = 0; i < _dimension; i++)
        {
            double offset = 0;
            for (var j = 0; j <= i; j++)
            {
                offset += factor[j * _dimension + i] * normals[j];
            }

            point[i] = mean[i] + scale * offset;
        }
    }

    /// <summary>The density of <see cref="Draw"/> at a point of the cube.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Density(ReadOnlySpan<double> point, double scale)
    {
        Span<Vector<double>> offsets = stackalloc Vector<double>[_dimension];
        var total = Vector<double>.Zero;
        for (var start = 0; start < _table.Length; start += _rows)
        {
            var row = start + 1 + _dimension;
            var distance = Vector<double>.Zero;
            for (var i = 0; i < _dimension; i++)
            {
                offsets[i] = new Vector<double>(point[i]) - _table[start + 1 + i];
                var white = Vector<double>.Zero;
                for (var j = 0; j <= i; j++)
                {
                    white += _table[row++] * offsets[j];
                }

                distance += white * white;
            }

            var fall = Vector<double>.One / (Vector<double>.One + distance * (1 / (_freedom * scale * scale)));
            var term = _table[start];
            for (var k = 0; k < (_freedom + _dimension) / 2; k++)
            {
                term *= fall;
            }

            total += term;
        }

        double widening = 1;
        for (var i = 0; i < _dimension; i++)
        {
            widening *= scale;
        }

        return UniformShare + Vector.Sum(total) / widening;
    }

    private static Vector<double> Lanes(double[][] columns, int row) =>
        new([.. Enumerable.Range(0, Vector<double>.Count).Select(lane => lane < columns.Length ? columns[lane][row] : 0)], 0);
}
