using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using SkiaSharp;

namespace GlitchSearch.Figures.Plots;

/// <summary>The figures of a grid search.</summary>
internal static class GridFigures
{
    /// <summary>The axes with more than one point.</summary>
    public static GridAxis[] Axes(GridResult result, PlotOptions options)
    {
        GridAxis[] free = [.. result.Axes.Where(a => a.Values.Length > 1)];
        return free.Length > 0 ? [.. options.Choose([.. free.Select(a => a.Parameter)]).Select(i => free[i])]
            : throw new InputException("The grid has a single point, so there is nothing to draw. Give the search a range, or use -Kind Cumulative.");
    }

    public static Figure Corner(GridResult result, PlotOptions options)
    {
        var (axes, dimensions) = Choose(result, options);
        Raster[] maps = [.. from y in Enumerable.Range(0, axes.Length) from x in Enumerable.Range(0, y) select Projection(result, axes[x], dimensions[x], axes[y], dimensions[y])];
        var colours = Colours(maps);
        var figure = ParameterPanels.Corner(
            "The largest 2F at each value of each parameter, and of each pair.", dimensions, result.Data,
            i => Profile(result, axes[i], dimensions[i]), (x, y) => [maps[y * (y - 1) / 2 + x]]);
        return figure with { Colours = axes.Length > 1 ? colours : null };
    }

    public static Figure Marginals(GridResult result, PlotOptions options)
    {
        var (axes, dimensions) = Choose(result, options);
        return ParameterPanels.Tiles("The largest 2F at each value of each parameter.", dimensions, result.Data, i => Profile(result, axes[i], dimensions[i]));
    }

    /// <summary>2F over two parameters, by default F0 and F1, with a known signal marked before and after each glitch.</summary>
    public static Figure Map(GridResult result, PlotOptions options)
    {
        var (axes, dimensions) = Choose(result, options);
        if (axes.Length < 2 || (axes.Length > 2 && options.Parameters.Count > 0))
        {
            throw new InputException($"A map needs two parameters, not {string.Join(", ", axes.Select(a => a.Name))}. Name two with -Parameter, or use -Kind Corner.");
        }

        var (x, y) = (dimensions[0], dimensions[1]);
        var raster = Projection(result, axes[0], x, axes[1], y);
        List<Layer> layers = [raster];
        List<string> outside = [];
        MarkTemplate(result.Best, "Loudest", SKColors.Black, Symbol.Cross);
        if (options.Truth is { } signal)
        {
            var truth = KnownSignal.During(signal, result.Data, result.Space.ReferenceTime);
            var stretches = result.Space.Glitches.Count == 0 && (x.Parameter!.Kind == ParameterKind.Spin || y.Parameter!.Kind == ParameterKind.Spin) ? truth.Glitches.Count : 0;
            Mark(x.Truth, y.Truth, stretches == 0 ? "True value" : stretches == 1 ? "Before the glitch" : "Before the glitches", Pen.Vermilion, Symbol.Circle);
            for (var k = 1; k <= stretches; k++)
            {
                var after = new Template(truth) { Spins = truth.SpinsAfter(k, truth.ReferenceTime), Glitches = [] };
                MarkTemplate(after, stretches == 1 ? "After the glitch" : Invariant($"After glitch {k}"), k % 2 == 1 ? Pen.Vermilion : Pen.Orange, (Symbol)(1 + (k - 1) % 3));
            }
        }

        foreach (var (i, (name, template)) in options.Marks.Index())
        {
            MarkTemplate(KnownSignal.During(template, result.Data, result.Space.ReferenceTime), name, i % 2 == 0 ? Pen.Purple : SKColors.Black, (Symbol)((3 + i / 2) % 4));
        }

        return new($"2F over {axes[0].Name} and {axes[1].Name}{(result.Axes.Length > 2 ? ", the largest over the other parameters" : "")}.", [new(x.Axis, y.Axis, layers)])
        {
            PanelSize = (215, 180),
            Colours = Colours([raster]),
            Notes = [.. ParameterPanels.Notes([x with { Truth = double.NaN }, y with { Truth = double.NaN }], result.Data), .. outside.Count > 0 ? [$"Outside the map: {string.Join("; ", outside)}."] : Array.Empty<string>()],
        };

        void MarkTemplate(Template template, string name, SKColor colour, Symbol symbol) =>
            Mark(Place(axes[0], x.Scale, x.Parameter!.ValueIn(template)), Place(axes[1], y.Scale, y.Parameter!.ValueIn(template)), name, colour, symbol);

        void Mark(double atX, double atY, string name, SKColor colour, Symbol symbol)
        {
            if (x.Axis.Contains(atX) && y.Axis.Contains(atY))
            {
                layers.Add(new Dots([atX], [atY], colour, symbol == Symbol.Cross ? 8 : 4.5f, symbol, Ringed: true) { Label = name });
            }
            else if (!double.IsNaN(atX + atY))
            {
                outside.Add(name);
            }
        }
    }

    /// <summary>The range of colours that covers some maps of 2F.</summary>
    public static Axis Colours(IEnumerable<Raster> maps) =>
        Axis.Around(maps.SelectMany(m => m.Values.Cast<double>()), Scale.TwoF, margin: 0);

    private static (GridAxis[] Axes, Dimension[] Dimensions) Choose(GridResult result, PlotOptions options)
    {
        var axes = Axes(result, options);
        return (axes, [.. axes.Select(axis =>
        {
            var scale = Scale.Of(axis.Parameter, result.Data, axis.Values[0], axis.Values[^1]);
            return new Dimension(axis.Parameter, scale, scale.OverCells(axis.Values, 0), Place(axis, scale, KnownSignal.Value(options.Truth, result, axis.Parameter)));
        })]);
    }

    private static double Place(GridAxis axis, Scale scale, double value) =>
        scale.Map(KnownSignal.Near(axis.Parameter, value, (axis.Minimum + axis.Maximum) / 2));

    private static Panel Profile(GridResult result, GridAxis axis, Dimension dimension) => new(
        dimension.Axis,
        Axis.FromZero([result.TwoF], Scale.TwoF),
        [new Curve(dimension.Scale.Map(axis.Values), axis.TwoF, Pen.Measured), .. dimension.TruthRule(true)]);

    private static Raster Projection(GridResult result, GridAxis xAxis, Dimension x, GridAxis yAxis, Dimension y)
    {
        var stored = result.Projections.First(p => (p.X == xAxis.Name && p.Y == yAxis.Name) || (p.X == yAxis.Name && p.Y == xAxis.Name));
        var values = stored.X == xAxis.Name ? stored.TwoF : MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfArray(stored.TwoF).Transpose().ToArray();
        return new(x.Scale.Map(xAxis.Values), y.Scale.Map(yAxis.Values), values) { Label = values.Cast<double>().Any(double.IsNaN) ? "Epochs out of order" : null };
    }
}
