using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using SkiaSharp;

namespace GlitchSearch.Figures.Plots;

/// <summary>The figures of a search for a transient.</summary>
internal static class TransientFigures
{
    // The posterior's axes leave out this much probability on each side, and its colours reach so far below the loudest 2F.
    private const double Tail = 0.001, ColourRange = 20;

    /// <summary>The figures that a result has, the natural one first.</summary>
    public static FigureKind[] KindsOf(TransientSearchResult result) =>
    [
        .. result.Map.Length > 1 ? [FigureKind.Map, FigureKind.Corner, FigureKind.Marginals] : Array.Empty<FigureKind>(),
        FigureKind.Cumulative,
        .. result.OffSourceTwoF.Length > 0 ? [FigureKind.OffSource] : Array.Empty<FigureKind>(),
    ];

    /// <summary>2F of every window; against the start or the duration alone, the largest over the other.</summary>
    public static Figure Map(TransientSearchResult result, PlotOptions options)
    {
        var sides = Sides(result, options, zoomed: false);
        var description = $"2F of each {result.Settings.Window.ToString()!.ToLowerInvariant()} window at the loudest spins.";
        var notes = ParameterPanels.Notes([.. sides.Select(side => side.Dimension)], result.Data);
        if (sides is [var only])
        {
            var isStart = only.Dimension.Parameter?.Kind == ParameterKind.TransientStart;
            var others = Enumerable.Range(0, result.Map.GetLength(isStart ? 1 : 0));
            double[] twoF = [.. only.Coordinates.Select((_, i) => others.Max(k => isStart ? result.Map[i, k] : result.Map[k, i]))];
            Layer[] curve = [new Curve(only.Coordinates, twoF, Pen.Measured), .. only.Dimension.TruthRule(true)];
            return new(description, [new(only.Dimension.Axis, Axis.FromZero(twoF, Scale.TwoF), curve)]) { Notes = notes };
        }

        var x = sides[0].Dimension;
        var y = sides[1].Dimension;
        var raster = RasterOf(result, sides[0], sides[1]);
        List<Layer> layers = [raster];
        if (x.Parameter?.Kind == ParameterKind.TransientStart)
        {
            layers.AddRange(x.Scale.Map(result.Best.GlitchTime).Where(x.Axis.Contains).Select(at => new Rule(true, at, Pen.Reference) { Label = "Glitch" }));
        }

        layers.Add(new Dots([sides[0].Loudest], [sides[1].Loudest], SKColors.Black, 8, Symbol.Cross, Ringed: true) { Label = "Loudest" });
        if (x.Axis.Contains(x.Truth) && y.Axis.Contains(y.Truth))
        {
            layers.Add(new Dots([x.Truth], [y.Truth], Pen.Vermilion, 4.5f, Ringed: true) { Label = "True value" });
        }

        return new(description, [new(x.Axis, y.Axis, layers)]) { PanelSize = (215, 180), Colours = GridFigures.Colours([raster]), Notes = notes };
    }

    /// <summary>The posteriors of start and duration, about the part of the map that holds them.</summary>
    public static Figure Corner(TransientSearchResult result, PlotOptions options)
    {
        var sides = Sides(result, options, zoomed: !options.FullRange);
        var figure = ParameterPanels.Corner(
            "The posteriors of start and duration, with medians and 1σ quantiles, and 2F near its peak.",
            [.. sides.Select(side => side.Dimension)],
            result.Data,
            i => Histogram(sides[i]),
            (x, y) => [RasterOf(result, sides[x], sides[y])]);
        return sides.Length < 2 ? figure : figure with { Colours = new(Math.Max(0, result.TwoF - ColourRange), result.TwoF, Scale.TwoF) };
    }

    public static Figure Marginals(TransientSearchResult result, PlotOptions options)
    {
        var sides = Sides(result, options, zoomed: !options.FullRange);
        return ParameterPanels.Tiles(
            "The posteriors of start and duration, with medians and 1σ quantiles.",
            [.. sides.Select(side => side.Dimension)],
            result.Data,
            i => Histogram(sides[i]));
    }

    private static Side[] Sides(TransientSearchResult result, PlotOptions options, bool zoomed)
    {
        Side[] free =
        [
            .. Free(ParameterKind.TransientStart, result.Starts, result.StartPosterior),
            .. Free(ParameterKind.TransientDuration, result.Durations, result.DurationPosterior),
        ];
        return [.. options.Choose([.. free.Select(side => side.Dimension.Name)]).Select(i => free[i])];

        Side[] Free(ParameterKind kind, double[] points, double[] posterior)
        {
            if (points.Length < 2)
            {
                return [];
            }

            var parameter = Parameter.Of(kind);
            var scale = Scale.Of(parameter, result.Data, points[0], points[^1]);
            var axis = scale.OverCells(points, 0);
            var at = scale.Map(points);
            if (zoomed)
            {
                var low = GridPosterior.Quantile(at, posterior, Tail);
                var high = GridPosterior.Quantile(at, posterior, 1 - Tail);
                var margin = Math.Max(0.15 * (high - low), at[1] - at[0]);
                axis = axis with { Min = Math.Max(at[0], low - margin), Max = Math.Min(at[^1], high + margin) };
            }

            var truth = scale.Map(KnownSignal.Value(options.Truth, result, parameter));
            return [new(new(parameter, scale, axis, truth), at, posterior, scale.Map(parameter.ValueIn(result.Best)))];
        }
    }

    private static Raster RasterOf(TransientSearchResult result, Side x, Side y) => new(
        x.Coordinates,
        y.Coordinates,
        x.Dimension.Parameter?.Kind == ParameterKind.TransientStart
            ? result.Map
            : MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray(result.Map).Transpose().ToArray());

    private static Panel Histogram(Side side)
    {
        var axis = side.Dimension.Axis;
        double[] x = [.. Enumerable.Range(0, 2 * side.Coordinates.Length).Select(i => GridPosterior.Edge(side.Coordinates, (i + 1) / 2))];
        double[] y = [.. side.Posterior.SelectMany(probability => new[] { probability, probability })];
        Layer[] steps = [new Band(x, new double[x.Length], y, PosteriorFigures.Fill), new Curve(x, y, new(Pen.Blue, 0.8f))];
        var panel = new Panel(axis, Axis.FromZero(y, "", Ticking.None), steps);
        return PosteriorFigures.WithEstimate(panel, side.Dimension, level => GridPosterior.Quantile(side.Coordinates, side.Posterior, level));
    }

    /// <summary>One axis of the map, in the coordinates of a figure.</summary>
    private sealed record Side(Dimension Dimension, double[] Coordinates, double[] Posterior, double Loudest);
}
