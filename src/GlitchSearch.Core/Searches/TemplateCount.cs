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
        var (layout, map) = (new SftLayout(data, context ?? RunContext.Default), new ParameterMap(space));
        var (count, smooth, metric) = Count(layout, map);
        return new()
        {
            Data = data,
            Space = space,
            Count = count,
            StandardCount = map.GlitchCount == 0 ? count : Count(layout, new(space.WithoutGlitches(1))).Count,
            Parameters = [.. smooth.Select(i => map.Parameters[i].Name)],
            Metric = metric,
        };
    }

    internal static (double Count, int[] Smooth, double[,] Metric) Count(SftLayout layout, ParameterMap map)
    {
        int[] smooth = [.. map.Free.Where(i => map.Parameters[i].Kind != ParameterKind.GlitchTime)];
        var metric = PhaseMetric.At(layout, map, map.Centre(), smooth);
        var epochs = map.GlitchCount == 0 ? 1 : map.Free.Zip(PhaseMetric.Reach(layout, map, 1))
            .Where(p => map.Parameters[p.First].Kind == ParameterKind.GlitchTime)
            .Aggregate(map.OrderedProbability(), (product, p) => product * Math.Max(1, map.Priors[p.First].Width / p.Second));
        return (LargestVolume(metric, [.. smooth.Select(i => map.Priors[i].Width)]) * Math.Max(1, epochs), smooth, metric);
    }

    // A dimension thinner than one template would shrink the volume, so the count is the largest over subsets.
    private static double LargestVolume(double[,] metric, double[] widths)
    {
        double Volume(int[] subset) => subset.Length == 0 ? 1 : Math.Sqrt(Math.Max(0, Matrix<double>.Build
            .Dense(subset.Length, subset.Length, (i, j) => metric[subset[i], subset[j]] * widths[subset[i]] * widths[subset[j]]).Determinant()));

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
