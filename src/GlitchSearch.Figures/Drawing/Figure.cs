namespace GlitchSearch.Figures.Drawing;

/// <summary>What a figure shows, apart from how it is drawn. Lengths are in points of 1/72 inch.</summary>
/// <param name="Description">One sentence for captions and screen readers.</param>
/// <param name="Panels">The panels, each in its own cell of a grid.</param>
internal sealed record Figure(string Description, IReadOnlyList<Panel> Panels)
{
    /// <summary>The size of each panel's frame where no size is asked for.</summary>
    public (float Width, float Height) PanelSize { get; init; } = (230, 160);

    /// <summary>The range and label of the colours of every <see cref="Raster"/>.</summary>
    public Axis? Colours { get; init; }

    public string Title { get; init; } = "";

    /// <summary>What the reader must know and cannot see; printed below the panels.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public int Rows => Panels.Max(p => p.Row) + 1;

    public int Columns => Panels.Max(p => p.Column) + 1;

    public IEnumerable<Layer> Legend => Panels.SelectMany(p => p.Layers).Where(l => l.Label is not null).DistinctBy(l => l.Label);

    public bool Holds(int row, int column) => Panels.Any(p => p.Row == row && p.Column == column);
}

/// <summary>One frame with its layers, the first at the back.</summary>
internal sealed record Panel(Axis X, Axis Y, IReadOnlyList<Layer> Layers)
{
    public int Row { get; init; }

    public int Column { get; init; }

    public string Title { get; init; } = "";

    /// <summary>The errors of a title that is an estimate of the quantity along <see cref="X"/>.</summary>
    public (string Upper, string Lower)? TitleErrors { get; init; }
}

/// <summary>Where an axis has its ticks.</summary>
internal enum Ticking
{
    Linear,

    /// <summary>Coordinates are logarithms to base ten.</summary>
    Logarithmic,

    WholeNumbers,

    None,
}

/// <summary>The range and label of one side of a panel.</summary>
internal sealed record Axis(double Min, double Max, string Label, Ticking Ticking = Ticking.Linear)
{
    /// <summary>False where a neighbouring panel carries the numbers and the label.</summary>
    public bool Labelled { get; init; } = true;

    /// <summary>Words for the coordinates 0, 1, 2, ..., in place of numbers.</summary>
    public IReadOnlyList<string>? Names { get; init; }

    /// <summary>A short name for the label's <see cref="Quantity"/>, for panels that are too narrow for it.</summary>
    public string? Shorthand { get; init; }

    /// <summary>True where the label is hard to read, so that the shorthand stands for it even where it fits.</summary>
    public bool PrefersShorthand { get; init; }

    /// <summary>The label without its unit.</summary>
    public string Quantity => UnitAt > 0 ? Label[..UnitAt] : Label;

    /// <summary>What ends the label in brackets; may be empty.</summary>
    public string Unit => UnitAt > 0 ? Label[(UnitAt + 2)..^1] : "";

    private int UnitAt => Label.EndsWith(')') ? Label.LastIndexOf(" (", StringComparison.Ordinal) : -1;

    public double Span => Max - Min;

    /// <summary>The range of the finite values with a margin; never empty.</summary>
    public static Axis Around(IEnumerable<double> values, string label, Ticking ticking = Ticking.Linear, double margin = 0.05)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty(0)];
        var (min, max) = (finite.Min(), finite.Max());
        var pad = max > min ? margin * (max - min) : Math.Max(0.5, 0.05 * Math.Abs(max));
        return new(min - pad, max + pad, label, ticking);
    }

    /// <summary>From zero to just above the largest finite value.</summary>
    public static Axis FromZero(IEnumerable<double> values, string label, Ticking ticking = Ticking.Linear) =>
        Around(values.Append(0), label, ticking) with { Min = 0 };

    public bool Contains(double value) => value >= Min && value <= Max;
}
