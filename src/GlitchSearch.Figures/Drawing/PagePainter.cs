using SkiaSharp;

namespace GlitchSearch.Figures.Drawing;

/// <summary>Draws a figure on a canvas whose unit is the point.</summary>
/// <param name="canvas">Where to draw.</param>
/// <param name="pixelsPerPoint">The resolution of maps.</param>
internal sealed class PagePainter(SKCanvas canvas, float pixelsPerPoint)
{
    public void Draw(Figure figure, PageLayout page, CancellationToken cancellation)
    {
        using var white = new SKPaint { Color = SKColors.White };
        canvas.DrawRect(0, 0, page.Width + 1, page.Height + 1, white);
        var painter = new PanelPainter(canvas, pixelsPerPoint, figure.Colours);
        foreach (var panel in figure.Panels)
        {
            cancellation.ThrowIfCancellationRequested();
            var frame = page.Frame(panel.Row, panel.Column);
            painter.Draw(panel, frame);
            DrawText(panel.X, frame, Side.Bottom);
            DrawText(panel.Y, frame, Side.Left, page.LabelDepth(panel.Column));
            DrawTitle(panel, frame);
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

    private void DrawTitle(Panel panel, SKRect frame)
    {
        var (upper, lower) = panel.TitleErrors ?? ("", "");
        var (main, errors) = (Lettering.Width(panel.Title, Lettering.TickSize), Math.Max(Lettering.Width(upper, 6), Lettering.Width(lower, 6)));
        var (x, y) = (frame.MidX - (main + errors) / 2, frame.Top - (errors > 0 ? 6 : 3.5f));
        Lettering.Draw(canvas, panel.Title, x, y, Lettering.TickSize);
        Lettering.Draw(canvas, upper, x + main + 1, y - 4, 6);
        Lettering.Draw(canvas, lower, x + main + 1, y + 2.5f, 6);
    }

    private void DrawText(Axis axis, SKRect frame, Side side, float? sharedDepth = null)
    {
        if (!axis.Labelled)
        {
            return;
        }

        var horizontal = side == Side.Bottom;
        var length = horizontal ? frame.Width : frame.Height;
        foreach (var (position, label) in Ticks.For(axis, length, horizontal).Where(t => t.Label is not null))
        {
            var (along, width) = ((float)((position - axis.Min) / axis.Span * length), Lettering.Width(label!, Lettering.TickSize));
            const float clear = PageLayout.TickLength + 2;

            // A number at the very end of an axis moves inwards, away from that of the next panel.
            var (x, y) = side switch
            {
                Side.Bottom => (frame.Left + Math.Clamp(along - width / 2, -2, Math.Max(-2, length + 2 - width)), frame.Bottom + clear + 7),
                Side.Left => (frame.Left - clear - width, frame.Bottom - along + 3),
                _ => (frame.Right + clear, frame.Bottom - along + 3),
            };
            Lettering.Draw(canvas, label!, x, y, Lettering.TickSize);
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
