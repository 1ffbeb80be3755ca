using SkiaSharp;

namespace GlitchSearch.Figures.Drawing;

/// <summary>The text above a panel. An estimate reads "name = value errors unit", or where that is too long, takes two lines.</summary>
/// <param name="Above">The first of two lines, or empty.</param>
/// <param name="Before">What stands before the errors.</param>
/// <param name="Upper">The upper error, or empty.</param>
/// <param name="Lower">The lower error, or empty.</param>
/// <param name="After">What stands after them.</param>
internal sealed record PanelTitle(string Above, string Before, string Upper = "", string Lower = "", string After = "")
{
    private const float ErrorSize = 6, SecondLine = 12;

    public float Width => Math.Max(Lettering.Width(Above, Lettering.TickSize), LineWidth);

    public float Height => Upper.Length == 0 ? PageLayout.LineHeight : 15 + (Above.Length > 0 ? SecondLine : 0);

    private float ErrorWidth => Upper.Length == 0 ? 0 : 1 + Math.Max(Lettering.Width(Upper, ErrorSize), Lettering.Width(Lower, ErrorSize));

    private float LineWidth => Lettering.Width(Before + After, Lettering.TickSize) + ErrorWidth;

    /// <summary>The title of a panel; an estimate takes its name and unit from the horizontal axis.</summary>
    public static PanelTitle Of(Panel panel, bool stacked)
    {
        if (panel.TitleErrors is not var (upper, lower))
        {
            return new("", panel.Title);
        }

        var axis = panel.X;
        if (axis.Ticking == Ticking.Logarithmic)
        {
            var name = axis.Unit.Length > 0 ? $"log₁₀({axis.Quantity}/{axis.Unit})" : $"log₁₀ {axis.Quantity}";
            return stacked ? new(name, panel.Title, upper, lower) : new("", $"{name} = {panel.Title}", upper, lower);
        }

        var unit = axis.Unit is ['1', '0', ..] ? $" ×{axis.Unit}" : $" {axis.Unit}".TrimEnd();
        return stacked ? new(axis.Label, panel.Title, upper, lower) : new("", $"{axis.Quantity} = {panel.Title}", upper, lower, unit);
    }

    /// <summary>Draws the title over the middle of its frame or, if it is wider, from the frame's left.</summary>
    public void Draw(SKCanvas canvas, SKRect frame, float overhang)
    {
        float Left(float width) => Math.Max(frame.Left - overhang, frame.MidX - width / 2);

        var x = Left(LineWidth);
        var y = frame.Top - (Upper.Length > 0 ? 6 : 3.5f);
        Lettering.Draw(canvas, Above, Left(Lettering.Width(Above, Lettering.TickSize)), y - SecondLine, Lettering.TickSize);
        Lettering.Draw(canvas, Before, x, y, Lettering.TickSize);
        x += Lettering.Width(Before, Lettering.TickSize);
        Lettering.Draw(canvas, Upper, x + 1, y - 4, ErrorSize);
        Lettering.Draw(canvas, Lower, x + 1, y + 2.5f, ErrorSize);
        Lettering.Draw(canvas, After.TrimStart(), x + ErrorWidth + Lettering.Width(" ", Lettering.TickSize), y, Lettering.TickSize);
    }
}
