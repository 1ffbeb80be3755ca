using SkiaSharp;

namespace GlitchSearch.Figures.Drawing;

/// <summary>Turns a raster into an image at the resolution of the page, so that no viewer blurs its cells.</summary>
internal static class MapColours
{
    // cmocean's "deep" darkens evenly, so it reads in greyscale and leaves noise pale.
    private static readonly SKColor[] Palette = [.. Enumerable.Range(0, 256).Select(i => new ScottPlot.Colormaps.Deep().GetColor(i / 255.0).ToSKColor())];

    public static SKColor NoData => new(0xC8, 0xC8, 0xC8);

    /// <summary>A pixel that covers several cells takes the largest, so that no narrow peak is lost.</summary>
    public static SKImage Paint(Raster raster, Panel panel, Axis colours, int width, int height)
    {
        var (across, up) = (Cells(raster.X, panel.X, width), Cells(raster.Y, panel.Y, height));
        var pixels = new SKColor[width * height];
        for (var row = 0; row < height; row++)
        {
            var (firstY, lastY) = up[height - 1 - row];
            for (var column = 0; column < width; column++)
            {
                var value = double.NaN;
                for (var x = across[column].First; x <= across[column].Last; x++)
                {
                    for (var y = firstY; y <= lastY; y++)
                    {
                        value = double.MaxNumber(value, raster.Values[x, y]);
                    }
                }

                pixels[row * width + column] = double.IsNaN(value) ? NoData : Palette[(int)Math.Clamp((value - colours.Min) / colours.Span * 256, 0, 255)];
            }
        }

        // An SKColor is laid out as one pixel of this format.
        return SKImage.FromPixelCopy(new(width, height, SKColorType.Bgra8888, SKAlphaType.Opaque), System.Runtime.InteropServices.MemoryMarshal.AsBytes(pixels.AsSpan()));
    }

    // For each pixel, the cells whose centres it holds, or else the cell nearest to it.
    private static (int First, int Last)[] Cells(double[] centres, Axis axis, int pixels) => [.. Enumerable.Range(0, pixels).Select(pixel =>
    {
        var (first, end) = (Below(pixel), Below(pixel + 1));
        var middle = axis.Min + (pixel + 0.5) / pixels * axis.Span;
        var nearest = first == centres.Length || (first > 0 && middle - centres[first - 1] < centres[first] - middle) ? first - 1 : first;
        return end > first ? (first, end - 1) : (nearest, nearest);

        int Below(int edge) => Array.BinarySearch(centres, axis.Min + (double)edge / pixels * axis.Span) is var i && i < 0 ? ~i : i;
    })];
}
