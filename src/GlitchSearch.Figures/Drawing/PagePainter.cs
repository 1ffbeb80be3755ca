using SkiaSharp;

namespace GlitchSearch.Figures.Drawing;

/// <summary>Draws a figure on a canvas whose unit is the point.</summary>
/// <param name="canvas">Where to draw.</param>
/// <param name="pixelsPerPoint">The resolution of maps.</param>
internal sealed class PagePainter(SKCanvas canvas, float pixelsPerPoint)
{
    public void Draw(Page page, CancellationToken cancellation)
    {
        canvas.Save();
        canvas.Scale(page.Zoom);
        Draw(page.Figure, page.Layout, pixelsPerPoint * page.Zoom, cancellation);
        canvas.Restore();
    }

    private void Draw(Figure figure, PageLayout page, float resolution, CancellationToken cancellation)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, page.Width + 2, page.Height + 2, white);
        var painter = new PanelPainter(canvas, resolution, figure.Colours);
        foreach (var panel in figure.Panels)
        {
            cancellation.ThrowIfCancellationRequested();
            var frame = page.Frame(panel.Row, panel.Column);
            painter.Draw(panel, frame);
            DrawText(panel.X, frame, Side.Bottom);
            DrawText(panel.Y, frame, Side.Left, page.LabelDepth(panel.Column));
            page.TitleOf(panel).Draw(canvas, frame, PageLayout.Overhang);
        }

        if (figure.Colours is { } colours)
        {
            painter.DrawColourBar(page.ColourBar);
            DrawText(colours, page.ColourBar, Side.Right);
        }

        foreach (var (layer, at) in page.Legend)
        {
            painter.DrawKey(layer, new(at.X, at.Y - 7, at.X + PageLayout.KeyWidth - 4, at.Y + 1));
            Lettering.Draw(canvas, layer.Label!, at.X + PageLayout.KeyWidth, at.Y, Lettering.TickSize);
        }

        foreach (var (line, text) in page.Titles.Index())
        {
            Lettering.Draw(canvas, text, (page.Width - Lettering.Width(text, Lettering.LabelSize)) / 2, PageLayout.TitleAt(line).Y, Lettering.LabelSize);
        }

        foreach (var (line, text) in page.Notes.Index())
        {
            Lettering.Draw(canvas, text, page.NoteAt(line).X, page.NoteAt(line).Y, Lettering.SmallSize, Pen.Grey);
        }
    }

    private void DrawText(Axis axis, SKRect frame, Side side, float? sharedDepth = null)
    {
        if (!axis.Labelled)
        {
            return;
        }

        var horizontal = side == Side.Bottom;
        var length = horizontal ? frame.Width : frame.Height;
        foreach (var tick in horizontal ? PageLayout.ClearNumbers(axis, length) : Ticks.For(axis, length, horizontal).Where(t => t.Label is not null))
        {
            var along = (float)((tick.Position - axis.Min) / axis.Span * length);
            var width = Lettering.Width(tick.Label!, Lettering.TickSize);
            const float clear = PageLayout.TickLength + 2;
            var (x, y) = side switch
            {
                Side.Bottom => (frame.Left + PageLayout.NumberLeft(axis, tick, length), frame.Bottom + clear + 7),
                Side.Left => (frame.Left - clear - width, frame.Bottom - along + 3),
                _ => (frame.Right + clear, frame.Bottom - along + 3),
            };
            Lettering.Draw(canvas, tick.Label!, x, y, Lettering.TickSize);
        }

        var lines = PageLayout.LabelLines(axis, length);
        var depth = sharedDepth ?? PageLayout.Depth(axis, length, horizontal);
        var block = lines.Length * PageLayout.LineHeight;
        canvas.Save();
        canvas.Translate(side switch
        {
            Side.Bottom => new SKPoint(frame.MidX, frame.Bottom + depth - block - 1),
            Side.Left => new(frame.Left - depth, frame.MidY),
            _ => new(frame.Right + depth - block, frame.MidY),
        });
        canvas.RotateDegrees(horizontal ? 0 : -90);
        foreach (var (line, text) in lines.Index())
        {
            Lettering.Draw(canvas, text, -Lettering.Width(text, Lettering.LabelSize) / 2, 8.5f + line * PageLayout.LineHeight, Lettering.LabelSize);
        }

        canvas.Restore();
    }

    private enum Side
    {
        Bottom,
        Left,
        Right,
    }
}
