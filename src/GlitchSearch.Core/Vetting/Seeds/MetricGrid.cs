using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Vetting;

/// <summary>A grid along the axes of the semicoherent metric, over the cube of a prior.</summary>
/// <param name="Axes">The unit vector of each axis.</param>
/// <param name="Steps">The spacing along it.</param>
/// <param name="Extents">The length of the cube along it.</param>
internal sealed record MetricGrid(double[][] Axes, double[] Steps, double[] Extents)
{
    /// <summary>
    /// The grid with a mean mismatch along each axis, for directions that add so many Hz in each of some weighted segments.
    /// </summary>
    /// <remarks>An offset f within a segment of length T costs (pi f T)^2 / 3, and a step s has the mean square s^2 / 12.</remarks>
    public static MetricGrid For(double[][] offsets, double[] weights, double coherenceTime, double mismatch)
    {
        if (offsets.Length == 0)
        {
            return new([], [], []);
        }

        var scale = Math.Pow(Math.PI * coherenceTime, 2) / 3 / Math.Max(1e-30, weights.Sum());
        var metric = Matrix<double>.Build.Dense(offsets.Length, offsets.Length, (i, k) =>
            scale * Columns.Dot(offsets[i], offsets[k], weights));
        var decomposition = metric.Evd(Symmetricity.Symmetric);
        var axes = decomposition.EigenVectors.ToColumnArrays();
        var extents = Array.ConvertAll(axes, axis => 2 * axis.Sum(Math.Abs));
        double Step(double extent, int k) =>
            Math.Min(extent, Math.Sqrt(12 * mismatch / Math.Max(1e-300, decomposition.EigenValues[k].Real)));

        return new(axes, [.. extents.Select(Step)], extents);
    }

    /// <summary>Each direction's offsets less their weighted mean, and those means.</summary>
    public static (double[][] Offsets, double[] Means) Centred(double[][] offsets, double[] weights)
    {
        var total = Math.Max(1e-30, weights.Sum());
        var means = Array.ConvertAll(offsets, own => Columns.Dot(own, weights) / total);
        return ([.. offsets.Select((own, k) => Array.ConvertAll(own, offset => offset - means[k]))], means);
    }
}
