using System.Buffers.Binary;
using System.Text;
using System.Xml.Linq;
using SkiaSharp;

namespace GlitchSearch.Figures.Drawing;

internal enum FigureFormat
{
    Png,
    Svg,
    Pdf,
}

/// <summary>The size of a figure in inches, null for its natural one, and the resolution of PNG files and of maps.</summary>
internal sealed record PageSize(double? Width = null, double? Height = null, int Dpi = 300);

/// <summary>Encodes figures.</summary>
internal static class FigureFile
{
    private const long MostPixels = 200_000_000;

    public static FigureFormat FormatOf(string path) => Path.GetExtension(path).ToUpperInvariant() switch
    {
        ".PNG" => FigureFormat.Png,
        ".SVG" => FigureFormat.Svg,
        ".PDF" => FigureFormat.Pdf,
        _ => throw new InputException($"Path '{path}' names no format of figure. End it in .png, .svg or .pdf."),
    };

    public static byte[] Encode(Figure figure, FigureFormat format, PageSize size, CancellationToken cancellation = default)
    {
        var page = Page.Fit(figure, (float?)size.Width * 72, (float?)size.Height * 72);
        var scale = size.Dpi / 72f;
        using var stream = new MemoryStream();
        switch (format)
        {
            case FigureFormat.Png:
                using (var bitmap = Rasterise(page, scale, cancellation))
                using (var pixels = bitmap.PeekPixels())
                {
                    pixels.Encode(stream, new SKPngEncoderOptions(SKPngEncoderFilterFlags.None | SKPngEncoderFilterFlags.Up, 6));
                }

                return WithResolution(stream.ToArray(), size.Dpi);
            case FigureFormat.Svg:
                using (var canvas = SKSvgCanvas.Create(SKRect.Create(page.Width, page.Height), stream))
                {
                    new PagePainter(canvas, scale).Draw(page, cancellation);
                }

                return FinishSvg(stream.ToArray(), figure, page);
            default:
                // An encoding quality above 100 keeps maps lossless.
                using (var document = SKDocument.CreatePdf(stream, new SKDocumentPdfMetadata { RasterDpi = 72, EncodingQuality = 101, Creator = "GlitchSearch" }))
                {
                    new PagePainter(document.BeginPage(MathF.Ceiling(page.Width - 0.01f), MathF.Ceiling(page.Height - 0.01f)), scale).Draw(page, cancellation);
                    document.Close();
                }

                return stream.ToArray();
        }
    }

    public static SKBitmap Rasterise(Page page, float pixelsPerPoint, CancellationToken cancellation)
    {
        var (width, height) = ((int)Math.Round(page.Width * pixelsPerPoint), (int)Math.Round(page.Height * pixelsPerPoint));
        if ((long)width * height > MostPixels)
        {
            throw new InputException(Invariant($"The figure would have {width} by {height} pixels; {MostPixels} are possible. Give a smaller -Dpi, -Width or -Height."));
        }

        var bitmap = new SKBitmap(width, height, SKImageInfo.PlatformColorType, SKAlphaType.Opaque);
        using var canvas = new SKCanvas(bitmap);
        canvas.Clear(SKColors.White);
        canvas.Scale(pixelsPerPoint);
        new PagePainter(canvas, pixelsPerPoint).Draw(page, cancellation);
        return bitmap;
    }

    // Skia writes no pHYs chunk, without which editors and journals take a PNG for 72 dots per inch.
    private static byte[] WithResolution(byte[] png, int dpi)
    {
        const int afterHeader = 33;
        byte[] chunk = [0, 0, 0, 9, .. "pHYs"u8, .. new byte[8], 1, .. new byte[4]];
        var perMetre = (int)Math.Round(dpi / 0.0254);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(8), perMetre);
        BinaryPrimitives.WriteInt32BigEndian(chunk.AsSpan(12), perMetre);
        var crc = uint.MaxValue;
        foreach (var value in chunk[4..^4])
        {
            crc = Enumerable.Range(0, 8).Aggregate(crc ^ value, (c, _) => (c >> 1) ^ ((c & 1) * 0xEDB88320));
        }

        BinaryPrimitives.WriteUInt32BigEndian(chunk.AsSpan(^4), ~crc);
        return [.. png[..afterHeader], .. chunk, .. png[afterHeader..]];
    }

    // Gives the page its size in points, and the text a font of like widths for readers who lack DejaVu Sans.
    private static byte[] FinishSvg(byte[] skia, Figure figure, Page page)
    {
        var svg = XElement.Load(new MemoryStream(skia));
        svg.SetAttributeValue("width", Invariant($"{page.Width:0.##}pt"));
        svg.SetAttributeValue("height", Invariant($"{page.Height:0.##}pt"));
        svg.SetAttributeValue("viewBox", Invariant($"0 0 {page.Width:0.##} {page.Height:0.##}"));
        svg.AddFirst(new XElement(svg.Name.Namespace + "desc", figure.Description));
        foreach (var text in svg.Descendants(svg.Name.Namespace + "text"))
        {
            text.SetAttributeValue("font-family", "'DejaVu Sans', Verdana, sans-serif");
            text.Value = text.Value.Trim();
        }

        return Encoding.UTF8.GetBytes($"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{svg}\n");
    }
}
