using System.Globalization;
using SkiaSharp;

namespace GlitchSearch.Figures.Drawing;

/// <summary>Text in the bundled font, so that figures are the same on a machine without fonts.</summary>
internal static class Lettering
{
    public const float LabelSize = 9, TickSize = 8, SmallSize = 7;

    public static SKTypeface Typeface { get; } = Load();

    public static float Width(string text, float size)
    {
        using var font = Font(size);
        return font.MeasureText(text);
    }

    /// <summary>Draws one line from the left end of its baseline.</summary>
    public static void Draw(SKCanvas canvas, string text, float x, float y, float size, SKColor? colour = null)
    {
        if (text.Length == 0)
        {
            return;
        }

        using var font = Font(size);
        using var paint = new SKPaint { Color = colour ?? SKColors.Black, IsAntialias = true };
        canvas.DrawText(text, x, y, SKTextAlign.Left, font, paint);
    }

    /// <summary>Breaks text into lines at spaces.</summary>
    public static List<string> Wrap(string text, float size, float width)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries))
        {
            if (lines.Count > 0 && Width($"{lines[^1]} {word}", size) <= width)
            {
                lines[^1] += $" {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }

    /// <summary>A user's text on one line, of bounded length and without the characters that XML forbids.</summary>
    public static string Clean(string text, int longest = 200)
    {
        string[] runes = [.. text.EnumerateRunes().Take(longest + 1).Select(r => r.Value is < 0x20 or 0xFFFE or 0xFFFF ? " " : r.ToString())];
        return runes.Length > longest ? string.Concat(runes[..longest]) + "…" : string.Concat(runes);
    }

    /// <summary>A number with a true minus sign, and none before a rounded zero.</summary>
    public static string Fixed(double value, int decimals)
    {
        var digits = Math.Abs(value).ToString(Invariant($"F{Math.Clamp(decimals, 0, 99)}"), CultureInfo.InvariantCulture);
        return value < 0 && digits.Any(c => c is not ('0' or '.')) ? "−" + digits : digits;
    }

    public static string Superscript(int number) => string.Concat(Invariant($"{number}").Select(c => c == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[c - '0']));

    private static SKFont Font(float size) => new(Typeface, size) { Subpixel = true, LinearMetrics = true, Hinting = SKFontHinting.None };

    private static SKTypeface Load()
    {
        using var stream = typeof(Lettering).Assembly.GetManifestResourceStream("DejaVuSans.ttf")!;
        using var data = SKData.Create(stream);
        return SKTypeface.FromData(data);
    }
}
