using System.Runtime.CompilerServices;

namespace GlitchSearch.Searches;

/// <summary>Picks the distinct peaks of a grid from the loudest point of each region.</summary>
internal static class GridPeaks
{
    // Two local maxima are one peak, cut by the grid or by noise, if the mismatch between them is below this.
    private const double LeastMismatch = 0.5;
    private const int MostExamined = 4000;

    // A few hundred SFTs give the mismatch to a per cent or so.
    private const int MetricSlots = 200;

    public static Peak[] Find(SearchModel model, GridShape shape, GridMaxima maxima, int count)
    {
        var evaluator = model.CreateEvaluator();
        var positions = new int[shape.Counts.Length];
        var values = model.Map.Medians();
        List<Found> peaks = [];
        foreach (var region in LoudestFirst(maxima.RegionTwoF, MostExamined + 10 * count))
        {
            var twoF = maxima.RegionTwoF[region];
            shape.Locate(maxima.RegionPoint[region], positions);
            shape.Fill(positions, values);
            if (peaks.Count > 0 && !(IsLocalMaximum(shape, evaluator, positions) && peaks.TrueForAll(peak => IsApart(model, peak, values))))
            {
                continue;
            }

            values.CopyTo(evaluator.Values, 0);
            var metric = PhaseMetric.At(model.Layout, model.Map, values, model.Map.Free, MetricSlots);
            peaks.Add(new(new(evaluator.ToTemplate(), twoF), [.. values], metric));
            if (peaks.Count == count)
            {
                break;
            }
        }

        return [.. peaks.Select(each => each.Peak)];
    }

    // The loudest regions, up to so many; of equal ones the first. Few are usually needed, so they are taken from a heap.
    private static IEnumerable<int> LoudestFirst(double[] twoF, int most)
    {
        var heap = new int[twoF.Length];
        var count = Heapify(twoF, heap);
        for (; most > 0 && count > 0; most--)
        {
            yield return heap[0];
            heap[0] = heap[--count];
            Sink(twoF, heap, count, 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Heapify(double[] twoF, int[] heap)
    {
        var count = 0;
        for (var region = 0; region < twoF.Length; region++)
        {
            heap[count] = region;
            count += double.IsFinite(twoF[region]) ? 1 : 0;
        }

        for (var parent = count / 2 - 1; parent >= 0; parent--)
        {
            Sink(twoF, heap, count, parent);
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Sink(double[] twoF, int[] heap, int count, int parent)
    {
        bool IsLouder(int x, int y) => twoF[x] > twoF[y] || (twoF[x] == twoF[y] && x < y);
        for (var child = 2 * parent + 1; child < count; parent = child, child = 2 * child + 1)
        {
            child += child + 1 < count && IsLouder(heap[child + 1], heap[child]) ? 1 : 0;
            if (!IsLouder(heap[child], heap[parent]))
            {
                return;
            }

            (heap[parent], heap[child]) = (heap[child], heap[parent]);
        }
    }

    private static bool IsApart(SearchModel model, Found peak, double[] values)
    {
        var map = model.Map;
        double mismatch = 0;
        for (var i = 0; i < map.Free.Length; i++)
        {
            var offset = values[map.Free[i]] - peak.Values[map.Free[i]];
            for (var j = 0; j < map.Free.Length; j++)
            {
                mismatch += offset * peak.Metric[i, j] * (values[map.Free[j]] - peak.Values[map.Free[j]]);
            }

            mismatch += map.Parameters[map.Free[i]] switch
            {
                { Kind: ParameterKind.GlitchTime, Glitch: var glitch } =>
                    PhaseMetric.EpochMismatch(model.Layout, PhaseMetric.WholeJump(map.Model, values, glitch), offset),
                { Info.IsEdge: true } => PhaseMetric.WindowMismatch(map.Model.WindowAt(values), offset),
                _ => 0,
            };
        }

        return mismatch > LeastMismatch;
    }

    // Against the neighbours along one axis, which most points already lose to, and then along two: ridges run diagonally.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsLocalMaximum(GridShape shape, Evaluator evaluator, int[] centre)
    {
        shape.Fill(centre, evaluator.Values);
        var own = evaluator.TwoF();

        // A move is an axis and a direction.
        Span<int> positions = stackalloc int[centre.Length];
        var moves = 2 * centre.Length;
        for (var apart = 0; apart < moves; apart++)
        {
            for (int first = 0, second = apart; second < moves; first++, second++)
            {
                centre.CopyTo(positions);
                positions[first / 2] += first % 2 * 2 - 1;
                positions[second / 2] += apart == 0 ? 0 : second % 2 * 2 - 1;
                var isInside = (uint)positions[first / 2] < shape.Counts[first / 2]
                    && (uint)positions[second / 2] < shape.Counts[second / 2];
                if (!isInside || (apart > 0 && first / 2 == second / 2))
                {
                    continue;
                }

                shape.Fill(positions, evaluator.Values);
                if (evaluator.TwoF() > own)
                {
                    return false;
                }
            }
        }

        return true;
    }

    private sealed record Found(Peak Peak, double[] Values, double[,] Metric);
}
