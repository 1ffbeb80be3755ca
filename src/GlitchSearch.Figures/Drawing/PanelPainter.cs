using ScottPlot;
using ScottPlot.Rendering.RenderActions;
using SkiaSharp;

namespace GlitchSearch.Figures.Drawing;

/// <summary>Draws frames, ticks and layers with ScottPlot.</summary>
/// <param name="canvas">Where to draw.</param>
/// <param name="pixelsPerPoint">The resolution of maps.</param>
/// <param name="colours">The range of the maps' colours.</param>
internal sealed class PanelPainter(SKCanvas canvas, float pixelsPerPoint, Axis? colours)
{
    private static readonly Axis Unit = new(0, 1, "", Ticking.None);

    public void Draw(Panel panel, SKRect frame) => Draw(panel, frame, axes => axes.Left);

    public void DrawColourBar(SKRect frame)
    {
        double[] levels = [.. Enumerable.Range(0, 256).Select(i => colours!.Min + (i + 0.5) / 256 * colours.Span)];
        var values = new double[1, levels.Length];
        Buffer.BlockCopy(levels, 0, values, 0, Buffer.ByteLength(levels));
        Draw(new(Unit, colours!, [new Raster([0.5], levels, values)]), frame, axes => axes.Right);
    }

    /// <summary>Draws the sample of a layer that stands before its name in the legend.</summary>
    public void DrawKey(Layer layer, SKRect frame)
    {
        Layer key = layer switch
        {
            Curve curve => new Rule(false, 0.5, curve.Pen),
            Rule rule => rule with { Vertical = false, Value = 0.5 },
            Dots dots => dots with { X = [0.5], Y = [0.5], Size = Math.Clamp(dots.Size, 3, 7), Colour = dots.Colour.WithAlpha(255) },
            Whiskers whiskers => whiskers with { X = [0.5], Lower = [0.1], Upper = [0.9] },
            Band band => Patch(band.Colour),
            Region region => Patch(region.Colour),
            _ => Patch(MapColours.NoData),
        };
        Draw(new(Unit, Unit, [key]), frame, null);

        static Band Patch(SKColor colour) => new([0, 1], [0.1, 0.1], [0.9, 0.9], colour);
    }

    private void Draw(Panel panel, SKRect frame, Func<AxisManager, IAxis>? ticked)
    {
        using var plot = new Plot();
        foreach (var layer in panel.Layers.Where(layer => layer is not Dots { Ringed: true }))
        {
            Add(plot, layer, panel, frame);
        }

        var area = new PixelRect(frame.Left, frame.Right, frame.Bottom, frame.Top);
        using var pack = new RenderPack(plot, area, canvas);
        plot.Layout.Fixed(area);
        plot.Axes.SetLimits(panel.X.Min, panel.X.Max, panel.Y.Min, panel.Y.Max);
        plot.Axes.SetLimitsY(panel.Y.Min, panel.Y.Max, plot.Axes.Right);
        foreach (var axis in plot.Axes.GetAxes())
        {
            var ticks = axis == plot.Axes.Bottom ? Ticks.For(panel.X, frame.Width, horizontal: true)
                : axis == ticked?.Invoke(plot.Axes) ? Ticks.For(panel.Y, frame.Height, horizontal: false) : [];
            axis.TickGenerator = new ScottPlot.TickGenerators.NumericManual([.. ticks.Select(t => new ScottPlot.Tick(t.Position, "", t.Label is not null))]);
            axis.TickLabelStyle.Font = Lettering.Typeface;
            axis.RegenerateTicks(new(frame.Width), pack.Paint);
            axis.MajorTickStyle = new() { Length = PageLayout.TickLength, Width = 0.6f, Color = Colors.Black, AntiAlias = true };
            axis.MinorTickStyle = new() { Length = PageLayout.TickLength / 2, Width = 0.4f, Color = Colors.Black, AntiAlias = true };
            (axis.FrameLineStyle.Width, axis.FrameLineStyle.AntiAlias, axis.FrameLineStyle.StrokeCap) = (0.6f, true, SKStrokeCap.Square);
            axis.IsVisible = ticked is not null;
        }

        // Plot.Render clears the page and draws a new plot twice, which would double every path in a vector file.
        IRenderAction[] steps = [new ReplaceNullAxesWithDefaults(), new CalculateLayout(), new RenderPlottables(), new RenderPanels()];
        foreach (var step in steps)
        {
            var depth = canvas.Save();
            step.Render(pack);
            pack.CanvasState.RestoreAll();
            canvas.RestoreToCount(depth);
        }

        // A mark in a map's outermost cell is larger than the cell, so these are drawn last and are not cut off by the frame.
        plot.Clear();
        foreach (var marks in panel.Layers.OfType<Dots>().Where(dots => dots.Ringed))
        {
            var inside = marks.X.Zip(marks.Y).Where(at => panel.X.Contains(at.First) && panel.Y.Contains(at.Second)).ToArray();
            Add(plot, marks with { X = [.. inside.Select(at => at.First)], Y = [.. inside.Select(at => at.Second)] }, panel, frame);
        }

        new ReplaceNullAxesWithDefaults().Render(pack);
        foreach (var marks in plot.PlottableList)
        {
            marks.Axes.DataRect = pack.DataRect;
            marks.Render(pack);
        }
    }

    private void Add(Plot plot, Layer layer, Panel panel, SKRect frame)
    {
        switch (layer)
        {
            case Curve curve:
                var line = plot.Add.ScatterLine(curve.X, curve.Y);
                Apply(curve.Pen, line.LineStyle);

                // ScottPlot leaves the dashes in the paint that all layers share, and Skia's SVG writer complains of them on the console.
                plot.Add.Plottable(new Custom(pack => pack.Paint.SKPaint.PathEffect = null));
                break;
            case Dots dots:
                foreach (var ring in dots.Ringed ? new[] { true, false } : [false])
                {
                    var markers = plot.Add.Markers(dots.X, dots.Y, Shape(dots.Symbol), dots.Size + (ring ? 2.4f : 0), Color.FromSKColor(ring ? SKColors.White : dots.Colour));
                    markers.MarkerStyle.LineWidth = dots.Symbol != Symbol.Cross ? 0 : ring ? 2.6f : 1.1f;
                }

                break;
            case Band band:
                var fill = plot.Add.FillY(band.X, band.Lower, band.Upper);
                (fill.FillColor, fill.LineWidth, fill.MarkerSize) = (Color.FromSKColor(band.Colour), 0, 0);
                break;
            case Whiskers whiskers:
                double[] half = [.. whiskers.Upper.Zip(whiskers.Lower, (upper, lower) => (upper - lower) / 2)];
                var bars = plot.Add.ErrorBar(whiskers.X, whiskers.Lower.Zip(half, (lower, h) => lower + h).ToArray(), half);
                bars.CapSize = whiskers.HasCaps ? 2 : 0;
                Apply(whiskers.Pen, bars.LineStyle);
                break;
            case Rule rule:
                double[] across = rule.Vertical ? [panel.Y.Min, panel.Y.Max] : [panel.X.Min, panel.X.Max], at = [rule.Value, rule.Value];
                Add(plot, rule.Vertical ? new Curve(at, across, rule.Pen) : new Curve(across, at, rule.Pen), panel, frame);
                break;
            case Raster raster:
                var image = MapColours.Paint(raster, panel, colours!, Pixels(frame.Width), Pixels(frame.Height));
                plot.Add.Plottable(new Custom(pack => pack.Canvas.DrawImage(image, frame, new SKSamplingOptions(SKFilterMode.Nearest)), image));
                break;
            case Region region:
                plot.Add.Plottable(new Custom(pack => Fill(pack, region)));
                break;
        }
    }

    private int Pixels(float points) => Math.Clamp((int)Math.Ceiling(points * pixelsPerPoint), 1, 4000);

    private static void Fill(RenderPack pack, Region region)
    {
        var grid = new Coordinates3d[region.Y.Length, region.X.Length];
        for (var y = 0; y < region.Y.Length; y++)
        {
            for (var x = 0; x < region.X.Length; x++)
            {
                grid[y, x] = new(region.X[x], region.Y[y], region.Density[x, y]);
            }
        }

        using var path = new SKPath { FillType = SKPathFillType.EvenOdd };
        foreach (var contour in ScottPlot.Triangulation.RectangularGrid.GetContourLines(grid, [region.Level]))
        {
            path.AddPoly([.. contour.Path.Points.Select(p => new SKPoint(pack.Plot.Axes.Bottom.GetPixel(p.X, pack.DataRect), pack.Plot.Axes.Left.GetPixel(p.Y, pack.DataRect)))]);
        }

        using var paint = new SKPaint { Color = region.Colour, IsAntialias = true, StrokeJoin = SKStrokeJoin.Round };
        pack.Canvas.DrawPath(path, paint);
        (paint.IsStroke, paint.StrokeWidth, paint.Color) = (true, 0.5f, Pen.Blue);
        pack.Canvas.DrawPath(path, paint);
    }

    private static void Apply(Pen pen, LineStyle style)
    {
        (style.Color, style.Width, style.AntiAlias) = (Color.FromSKColor(pen.Colour), pen.Width, true);
        (style.StrokeCap, style.StrokeJoin) = (SKStrokeCap.Butt, SKStrokeJoin.Round);
        style.Pattern = pen.Dashed ? new([3.5f, 2.2f], 0, "Dashed") : LinePattern.Solid;
    }

    private static MarkerShape Shape(Symbol symbol) => symbol switch
    {
        Symbol.Square => MarkerShape.FilledSquare,
        Symbol.Triangle => MarkerShape.FilledTriangleUp,
        Symbol.Diamond => MarkerShape.FilledDiamond,
        Symbol.Cross => MarkerShape.Eks,
        _ => MarkerShape.FilledCircle,
    };

    // ScottPlot fills no contours, and its heat map has cells of one size only.
    private sealed class Custom(Action<RenderPack> draw, IDisposable? owned = null) : IPlottable, IDisposable
    {
        public bool IsVisible { get; set; } = true;

        public IAxes Axes { get; set; } = new Axes();

        public IEnumerable<LegendItem> LegendItems => [];

        public AxisLimits GetAxisLimits() => AxisLimits.NoLimits;

        public void Render(RenderPack rp) => draw(rp);

        public void Dispose() => owned?.Dispose();
    }
}
