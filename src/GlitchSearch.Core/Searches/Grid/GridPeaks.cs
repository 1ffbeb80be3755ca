namespace GlitchSearch.Searches;

/// <summary>Picks the distinct peaks of a grid from the loudest point of each region.</summary>
internal static class GridPeaks
{
    // Two local maxima are one peak, cut by the grid or by noise, if the mismatch between them is below this.
    private const double LeastMismatch = 0.5;
    private const int MostExamined = 4000;

    public static Peak[] Find(SearchModel model, GridShape shape, GridMaxima maxima, int count)
    {
        var (map, evaluator, positions) = (model.Map, model.CreateEvaluator(), new int[shape.Counts.Length]);
        List<(Peak Peak, double[] Values)> peaks = [];
        List<double[,]> metrics = [];
        var regions = Enumerable.Range(0, maxima.RegionTwoF.Length).Where(r => double.IsFinite(maxima.RegionTwoF[r])).OrderByDescending(r => maxima.RegionTwoF[r]);
        foreach (var region in regions.Take(MostExamined + 10 * count).TakeWhile(_ => peaks.Count < count))
        {
            var values = map.Medians();
            shape.Locate(maxima.RegionPoint[region], positions);
            shape.Fill(positions, values);
            if (peaks.Count == 0 || (IsLocalMaximum(shape, evaluator, positions) && Enumerable.Range(0, peaks.Count).All(p => Mismatch(p, values) > LeastMismatch)))
            {
                values.CopyTo(evaluator.Values, 0);
                peaks.Add((new(evaluator.ToTemplate(), maxima.RegionTwoF[region]), values));
                metrics.Add(PhaseMetric.At(model.Layout, map, values, map.Free));
            }
        }

        return [.. peaks.Select(p => p.Peak)];

        double Mismatch(int peak, double[] values)
        {
            double[] offsets = [.. map.Free.Select(i => values[i] - peaks[peak].Values[i])];
            var smooth = offsets.SelectMany((x, i) => offsets.Select((y, j) => x * y * metrics[peak][i, j])).Sum();
            return smooth + map.Free.Zip(offsets, (index, offset) => map.Parameters[index] switch
            {
                { Kind: ParameterKind.GlitchTime, Glitch: var glitch } =>
                    PhaseMetric.EpochMismatch(model.Layout, PhaseMetric.WholeJump(map.Model, values, glitch), offset),
                { Info.IsEdge: true } => PhaseMetric.WindowMismatch(map.Model.WindowAt(values), offset),
                _ => 0,
            }).Sum();
        }
    }

    // Against the neighbours along one or two axes: ridges run diagonally.
    private static bool IsLocalMaximum(GridShape shape, Evaluator evaluator, int[] centre)
    {
        double At(int[] positions)
        {
            shape.Fill(positions, evaluator.Values);
            return evaluator.TwoF();
        }

        var own = At(centre);
        for (var first = 0; first < 2 * centre.Length; first++)
        {
            for (var second = first; second < 2 * centre.Length; second++)
            {
                int[] positions = [.. centre];
                positions[first / 2] += first % 2 * 2 - 1;
                positions[second / 2] += second == first ? 0 : second % 2 * 2 - 1;
                if ((uint)positions[first / 2] < shape.Counts[first / 2] && (uint)positions[second / 2] < shape.Counts[second / 2] && At(positions) > own)
                {
                    return false;
                }
            }
        }

        return true;
    }
}
