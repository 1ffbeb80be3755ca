using GlitchSearch.Data;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The grid search of Ashton, Prix and Jones (2018), section 3.3, and the standard coherent and semicoherent grids.</summary>
public static class GridSearch
{
    /// <summary>Evaluates every point of a grid over the ranges of a space; the shapes of the priors play no part.</summary>
    public static GridResult Run(SftData data, SearchSpace space, GridSettings? settings = null, RunContext? context = null)
    {
        (settings, context) = (settings ?? new(), context ?? RunContext.Default);
        InputException.RequireBetween(settings.Top, 1, 1000, nameof(settings.Top));
        SearchRules.Check(space, data.StartTime, data.EndTime);
        var layout = new SftLayout(data, context);
        var shape = new GridShape(layout, new(space), settings);
        var model = new SearchModel(SearchModel.Whiten(layout, [space], context), space) { Templates = shape.PointCount };
        return Run(model, shape, settings, context);
    }

    internal static GridResult Run(SearchModel model, GridShape shape, GridSettings settings, RunContext context)
    {
        var maxima = GridScan.Fastest(model, shape).Run(model, shape, context);
        var top = GridPeaks.Find(model, shape, maxima, settings.Top);
        if (top.Length == 0)
        {
            throw new InputException("No point of the grid has its glitches in time order. Give more Steps for GlitchTime.");
        }

        GridAxis[] axes = [.. shape.Counts.Select((_, axis) => Axis(model.Map, shape, maxima, axis))];
        return new()
        {
            Data = model.Data,
            Space = model.Space,
            Settings = settings,
            Best = top[0],
            TwoF = top[0].TwoF,
            PointCount = shape.PointCount,
            Axes = axes,
            Projections =
            [
                .. maxima.Pairs.Zip(maxima.Planes).Where(p => p.First.X != p.First.Y)
                    .Select(p => Projection(axes[p.First.X], axes[p.First.Y], p.Second)),
            ],
            Top = top,
            Warnings = [.. GridSpacing.Warnings(model, shape), .. PriorWarnings.For(model, top[0]), .. model.Warnings()],
        };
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
}
