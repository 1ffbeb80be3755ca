using GlitchSearch.Data;
using GlitchSearch.Statistics;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Searches;

/// <summary>The size of a prior: N*, the number of unit-mismatch templates that cover it (Ashton and Prix 2018).</summary>
public static class TemplateCount
{
    private const int MostForAllSubsets = 12;

    /// <summary>Counts the templates of a space. Only the times of the data matter, so its band need not hold the space.</summary>
    public static TemplateCountResult Compute(SftData data, SearchSpace space, RunContext? context = null)
    {
        SearchRules.Check(space, data.StartTime, data.EndTime);
        var layout = new SftLayout(data, context ?? RunContext.Default);
        var map = new ParameterMap(space);
        var (count, smooth, metric) = Count(layout, map);
        return new()
        {
            Data = data,
            Space = space,
            Warnings = space.Candidate?.Warnings ?? [],
            Count = count,
            StandardCount = map.GlitchCount == 0 ? count : Count(layout, new(space.WithoutGlitches(1))).Count,
            Parameters = [.. smooth.Select(i => map.Parameters[i].Name)],
            Metric = metric,
        };
    }

    internal static (double Count, int[] Smooth, double[,] Metric) Count(SftLayout layout, ParameterMap map)
    {
        int[] smooth = [.. map.Free.Where(i => !map.Parameters[i].Info.IsEdge)];
        var metric = PhaseMetric.At(layout, map, map.Centre(), smooth);
        var edges = smooth.Length == map.Free.Length ? 1 : map.Free.Zip(PhaseMetric.Reach(layout, map, 1))
            .Where(p => map.Parameters[p.First].Info.IsEdge)
            .Aggregate(map.OrderedProbability(), (product, p) => product * Math.Max(1, map.Priors[p.First].Width / p.Second));
        double[] widths = [.. smooth.Select(i => map.Priors[i].Width)];
        var volume = map.Joint is null || smooth.Length == 0
            ? LargestVolume(metric, widths)
            : CorrelatedVolume(metric, widths, (i, j) => map.Joint.Correlation(smooth[i], smooth[j]));
        return (volume * Math.Max(1, edges), smooth, metric);
    }

    // A correlated prior is a sheared box, whose principal axes count where they are longer than one template.
    private static double CorrelatedVolume(double[,] metric, double[] widths, Func<int, int, double> correlation)
    {
        var shear = Matrix<double>.Build.Dense(widths.Length, widths.Length, correlation).Cholesky().Factor;
        var scaled = Matrix<double>.Build.Dense(widths.Length, widths.Length, (i, j) => metric[i, j] * widths[i] * widths[j]);
        var squares = (shear.Transpose() * scaled * shear).Svd(computeVectors: false).S;
        return squares.Aggregate(1.0, (product, square) => product * Math.Sqrt(Math.Max(1, square)));
    }

    // A dimension thinner than one template would shrink the volume, so the count is the largest over subsets.
    private static double LargestVolume(double[,] metric, double[] widths)
    {
        double Volume(int[] subset)
        {
            if (subset.Length == 0)
            {
                return 1;
            }

            double Scaled(int i, int j) => metric[subset[i], subset[j]] * widths[subset[i]] * widths[subset[j]];
            return Math.Sqrt(Math.Max(0, Matrix<double>.Build.Dense(subset.Length, subset.Length, Scaled).Determinant()));
        }

        int[] all = [.. Enumerable.Range(0, widths.Length)];
        if (all.Length <= MostForAllSubsets)
        {
            return Enumerable.Range(0, 1 << all.Length).Max(mask => Volume([.. all.Where(i => (mask >> i & 1) == 1)]));
        }

        int[] chosen = [];
        while (all.Except(chosen).Select(i => (int[])[.. chosen, i]).MaxBy(Volume) is { } larger && Volume(larger) > Volume(chosen))
        {
            chosen = larger;
        }

        return Volume(chosen);
    }
}
