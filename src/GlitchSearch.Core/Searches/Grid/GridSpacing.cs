namespace GlitchSearch.Searches;

/// <summary>How far apart the points of a grid lie, measured by the metric.</summary>
internal static class GridSpacing
{
    // The paper's grid of 20 steps is 10 to 20 times too coarse by this measure, and still finds its signal on a ridge or a side peak.
    private const double FarTooCoarse = 30;

    // A few hundred SFTs give the metric to a per cent or so.
    private const int MetricSlots = 200;

    /// <summary>The metric mismatch between neighbours on each axis; of the whole range, for an axis of one point.</summary>
    public static double[] StepMismatches(SearchModel model, GridShape shape)
    {
        var map = model.Map;
        var metric = PhaseMetric.At(model.Layout, map, map.Centre(), map.Free, MetricSlots);
        double Step(int axis) => shape.Counts[axis] > 1 ? shape.Step(axis) : map.Priors[map.Free[axis]].Width;
        return [.. map.Free.Select((_, axis) => metric[axis, axis] * Step(axis) * Step(axis))];
    }

    /// <summary>Says so where nearly every signal would fall between the points.</summary>
    public static IEnumerable<string> Warnings(SearchModel model, GridShape shape)
    {
        // A peak reaches to a mismatch of about one, so an axis samples it if half a step is no more than that.
        double[] excess = [.. StepMismatches(model, shape).Select(mismatch => Math.Max(1, Math.Sqrt(mismatch) / 2))];
        var total = excess.Aggregate(1.0, (product, factor) => product * factor);
        if (total > FarTooCoarse)
        {
            var axes = excess.Index().Where(axis => axis.Item > 2).DefaultIfEmpty(excess.Index().MaxBy(axis => axis.Item)).Select(axis =>
                Invariant($"{axis.Item:#,0} times in {model.Map.Parameters[model.Map.Free[axis.Index]].Name}"));
            yield return $"The grid is far too coarse: {string.Join(", ", axes)}. "
                + Invariant($"Only about one signal in {total:#,0} lies on the peak of any point, so finding none means nothing. ")
                + "Give -Mismatch 0.2 in place of Steps, or narrower ranges.";
        }
    }
}
