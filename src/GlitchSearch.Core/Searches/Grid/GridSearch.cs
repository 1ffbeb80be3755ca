using System.Runtime.CompilerServices;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The grid search of Ashton, Prix and Jones (2018), section 3.3, and the standard coherent and semicoherent grids.</summary>
public static class GridSearch
{
    private const int Piece = 2048;

    // With this many points at each pointing, preparing the block kernel for it pays.
    private const int PointsForOwnTables = 1000;

    /// <summary>Evaluates every point of a grid over the ranges of a space; the shapes of the priors play no part.</summary>
    public static GridResult Run(SftData data, SearchSpace space, GridSettings? settings = null, RunContext? context = null)
    {
        (settings, context) = (settings ?? new(), context ?? RunContext.Default);
        InputException.RequireBetween(settings.Top, 1, 1000, nameof(settings.Top));
        SearchRules.Check(space, data.StartTime, data.EndTime);
        var layout = new SftLayout(data, context);
        var shape = new GridShape(layout, new(space), settings);
        var model = new SearchModel(SearchModel.Whiten(layout, [space], context), space);
        var maxima = Scan(model, shape, context);
        var top = GridPeaks.Find(model, shape, maxima, settings.Top);
        if (top.Length == 0)
        {
            throw new InputException("No point of the grid has its glitches in time order. Give more Steps for GlitchTime.");
        }

        GridAxis[] axes = [.. shape.Counts.Select((_, axis) => Axis(model.Map, shape, maxima, axis))];
        return new()
        {
            Data = data,
            Space = space,
            Settings = settings,
            Best = top[0],
            TwoF = top[0].TwoF,
            PointCount = shape.PointCount,
            Axes = axes,
            Projections = [.. maxima.Pairs.Zip(maxima.Planes).Where(p => p.First.X != p.First.Y).Select(p => Projection(axes[p.First.X], axes[p.First.Y], p.Second))],
            Top = top,
            Warnings = [.. PriorWarnings.For(model, top[0]), .. model.Warnings()],
        };
    }

    private static GridMaxima Scan(SearchModel model, GridShape shape, RunContext context)
    {
        var (total, done) = (new GridMaxima(shape), new long[1]);
        string Key() => Invariant($"grid {model.Key} {string.Join(' ', shape.Counts)}");
        if (context.Checkpoints?.Load(Key()) is { } saved)
        {
            StateBytes.Unpack(saved, [done, .. total.State]);
        }

        var perTask = (int)Math.Clamp(3e6 / model.Nanoseconds, 16, 16384);
        var workers = new Worker?[context.ThreadCount];
        while (done[0] < shape.PointCount)
        {
            var (first, next) = (done[0], -1);
            var count = Math.Min(shape.PointCount - first, 100L * perTask * context.ThreadCount);
            context.For((int)((count + perTask - 1) / perTask), () => workers[Interlocked.Increment(ref next)] ??= new(model, shape), (task, worker) =>
            {
                var from = first + (long)task * perTask;
                context.Report("Searching the grid", (double)from / shape.PointCount);
                worker.Scan(from, Math.Min(first + count, from + perTask));
            });
            done[0] += count;
            var due = context.Checkpoints is { IsDue: true };
            foreach (var worker in workers.OfType<Worker>().Where(_ => due || done[0] == shape.PointCount))
            {
                total.Merge(worker.Maxima);
            }

            if (due)
            {
                context.Checkpoints!.Save(Key(), StateBytes.Pack([done, .. total.State]));
            }
        }

        return total;
    }

    private static GridAxis Axis(ParameterMap map, GridShape shape, GridMaxima maxima, int axis)
    {
        var plane = Array.FindIndex(maxima.Pairs, p => p.X == axis || p.Y == axis);
        var (y, bins, count) = (maxima.Pairs[plane].Y, maxima.Bins[axis], shape.Counts[axis]);
        var twoF = Enumerable.Repeat(double.NegativeInfinity, bins).ToArray();
        for (var i = 0; i < maxima.Planes[plane].Length; i++)
        {
            ref var cell = ref twoF[axis == y ? i % bins : i / maxima.Bins[y]];
            cell = Math.Max(cell, maxima.Planes[plane][i]);
        }

        return new()
        {
            Parameter = map.Parameters[map.Free[axis]],
            Count = count,
            Minimum = shape.Value(axis, 0),
            Maximum = shape.Value(axis, count - 1),
            Values = [.. Enumerable.Range(0, bins).Select(bin => shape.Value(axis, (bin + 0.5) * count / bins - 0.5))],
            TwoF = [.. twoF.Select(Known)],
        };
    }

    private static GridProjection Projection(GridAxis x, GridAxis y, double[] plane)
    {
        var twoF = new double[x.Values.Length, y.Values.Length];
        for (var i = 0; i < plane.Length; i++)
        {
            twoF[i / y.Values.Length, i % y.Values.Length] = Known(plane[i]);
        }

        return new(x.Name, y.Name, twoF);
    }

    private static double Known(double twoF) => double.IsFinite(twoF) ? twoF : double.NaN;

    private sealed class Worker(SearchModel model, GridShape shape)
    {
        private readonly int[] _positions = new int[shape.Counts.Length];
        private readonly double[] _twoF = new double[Piece];
        private Evaluator _evaluator = model.CreateEvaluator();
        private long _pointing = -1;

        public GridMaxima Maxima { get; } = new(shape);

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Scan(long from, long to)
        {
            var axis = shape.Order[^1];
            while (from < to)
            {
                shape.Locate(from, _positions);
                shape.Fill(_positions, _evaluator.Values);
                if (!model.Bounds.PointingIsFixed && shape.PointsPerPointing >= PointsForOwnTables && from / shape.PointsPerPointing != _pointing)
                {
                    Prior Held(Prior prior, int i) => model.Map.Parameters[i].Info.IsPointing ? Prior.Fixed(_evaluator.Values[i]) : prior;
                    _evaluator = new SearchModel(model.Whitened, model.Map.With([.. model.Map.Priors.Select(Held)])).CreateEvaluator();
                    _pointing = from / shape.PointsPerPointing;
                    continue;
                }

                var count = (int)Math.Min(Math.Min(Piece, to - from), shape.Counts[axis] - _positions[axis]);
                for (var i = 0; i < count; i++)
                {
                    _evaluator.Values[model.Map.Free[axis]] = shape.Value(axis, _positions[axis] + i);
                    _twoF[i] = _evaluator.TwoF() is var twoF && double.IsNaN(twoF) ? double.NegativeInfinity : twoF;
                }

                Maxima.Add(from, _positions, _twoF.AsSpan(0, count));
                from += count;
            }
        }
    }
}
