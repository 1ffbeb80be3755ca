using SkiaSharp;

namespace GlitchSearch.Figures.Drawing;

/// <summary>A line's colour, width and dashes.</summary>
internal sealed record Pen(SKColor Colour, float Width = 1, bool Dashed = false)
{
    // Okabe and Ito's colours, which colour-blind readers tell apart.
    public static SKColor Blue => new(0x00, 0x72, 0xB2);

    public static SKColor Vermilion => new(0xD5, 0x5E, 0x00);

    public static SKColor Green => new(0x00, 0x9E, 0x73);

    public static SKColor Purple => new(0xCC, 0x79, 0xA7);

    public static SKColor Orange => new(0xE6, 0x9F, 0x00);

    public static SKColor SkyBlue => new(0x56, 0xB4, 0xE9);

    public static SKColor Grey => new(0x55, 0x55, 0x55);

    public static Pen Measured => new(Blue, 1.1f);

    public static Pen Truth => new(Vermilion, 0.9f);

    public static Pen Reference => new(Grey, 0.7f, Dashed: true);

    public static SKColor Series(int index) => new[] { Blue, Vermilion, Green, Purple, Orange, SkyBlue, Grey }[index % 7];
}

internal enum Symbol
{
    Circle,
    Square,
    Triangle,
    Diamond,
    Cross,
}

/// <summary>Something drawn in a panel, in the coordinates of its axes.</summary>
internal abstract record Layer
{
    /// <summary>The entry in the legend, if any.</summary>
    public string? Label { get; init; }
}

/// <summary>A line through points; NaN breaks it.</summary>
internal sealed record Curve(double[] X, double[] Y, Pen Pen) : Layer;

/// <summary>Symbols of one colour; those that must stand out from a map are ringed in white, and may overlap its frame.</summary>
internal sealed record Dots(double[] X, double[] Y, SKColor Colour, float Size = 4, Symbol Symbol = Symbol.Circle, bool Ringed = false) : Layer;

/// <summary>The area between two curves.</summary>
internal sealed record Band(double[] X, double[] Lower, double[] Upper, SKColor Colour) : Layer;

/// <summary>Vertical error bars.</summary>
internal sealed record Whiskers(double[] X, double[] Lower, double[] Upper, Pen Pen) : Layer
{
    /// <summary>False where they stand so close that caps would hide the points.</summary>
    public bool HasCaps { get; init; } = true;
}

/// <summary>A line across the whole panel.</summary>
internal sealed record Rule(bool Vertical, double Value, Pen Pen) : Layer;

/// <summary>Colours by [x, y] for cells centred on increasing coordinates; NaN is grey.</summary>
internal sealed record Raster(double[] X, double[] Y, double[,] Values) : Layer;

/// <summary>The region where a density by [x, y] exceeds a level. The density is zero along its border.</summary>
internal sealed record Region(double[] X, double[] Y, double[,] Density, double Level, SKColor Colour) : Layer;
