namespace GlitchSearch.Figures.Drawing;

/// <summary>
/// A figure fitted to a size. Where its panels are too narrow for their labels, an offset such as "f − 30.0000123 Hz" moves
/// into a note, and then everything is drawn smaller, text too.
/// </summary>
/// <param name="Figure">The figure as it is drawn.</param>
/// <param name="Layout">Its layout before the zoom.</param>
/// <param name="Zoom">The factor on all lengths, 1 or less.</param>
internal sealed record Page(Figure Figure, PageLayout Layout, float Zoom)
{
    // The last leaves labels at 6.3 points and numbers at 5.6, about the least that journals take.
    private static readonly float[] Zooms = [1, 0.9f, 0.8f, 0.7f];

    /// <summary>In points.</summary>
    public float Width => Layout.Width * Zoom;

    /// <inheritdoc cref="Width"/>
    public float Height => Layout.Height * Zoom;

    /// <summary>Lays a figure out at its natural size, or at a width or height in points.</summary>
    public static Page Fit(Figure figure, float? width = null, float? height = null)
    {
        if (width is null && height is null)
        {
            return At(1);
        }

        foreach (var zoom in Zooms)
        {
            var page = At(zoom);
            if (!page.Layout.IsTooSmall && (zoom == Zooms[^1] || !page.Layout.IsCramped))
            {
                return page;
            }
        }

        var least = At(Zooms[^1]);
        throw new InputException(
            Invariant($"{least.Width / 72:0.##} by {Math.Max(0, least.Height) / 72:0.##} inches is too small for {figure.Columns} by {figure.Rows} panels. ")
            + "Give a larger -Width or -Height, or fewer parameters with -Parameter.");

        Page At(float zoom)
        {
            var layout = new PageLayout(figure, width / zoom, height / zoom);
            var shortened = Shorten(figure, layout);
            return new(shortened, ReferenceEquals(shortened, figure) ? layout : new(shortened, width / zoom, height / zoom), zoom);
        }
    }

    private static Figure Shorten(Figure figure, PageLayout layout)
    {
        var cell = layout.Frame(0, 0);
        Axis[] tooLong =
        [
            .. figure.Panels.SelectMany(panel => new[] { (Axis: panel.X, Length: cell.Width), (Axis: panel.Y, Length: cell.Height) })
                .Where(side => side.Axis.Shorthand is not null && (side.Axis.PrefersShorthand || !PageLayout.Fits(side.Axis, side.Length)))
                .Select(side => side.Axis).DistinctBy(axis => axis.Label),
        ];
        Axis Short(Axis axis) =>
            tooLong.Any(other => other.Label == axis.Label) ? axis with { Label = $"{axis.Shorthand} ({axis.Unit})", Shorthand = null } : axis;

        // No line breaks within a definition.
        var definitions = tooLong.Select(axis => $"{axis.Shorthand} = {axis.Quantity}".Replace(' ', '\u00A0'));
        return tooLong.Length == 0 ? figure : figure with
        {
            Panels = [.. figure.Panels.Select(panel => panel with { X = Short(panel.X), Y = Short(panel.Y) })],
            Notes = [string.Join(", ", definitions) + ".", .. figure.Notes],
        };
    }
}
