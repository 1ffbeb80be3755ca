using GlitchSearch.Figures.Drawing;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Figures.Plots;

/// <summary>One row of a table: two numbers and the name of its group.</summary>
internal readonly record struct Row(double X, double Y, string Group = "");

/// <summary>How the rows that share an X are shown.</summary>
internal enum RowSummary
{
    Mean,
    Median,
    None,
}

/// <summary>The user's choices for the figure of a table.</summary>
internal sealed record RowOptions(string XLabel, string YLabel)
{
    public RowSummary Summary { get; init; }

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public IReadOnlyList<double> MarkX { get; init; } = [];

    public IReadOnlyList<double> MarkY { get; init; } = [];
}

/// <summary>One column of a table against another.</summary>
internal static class RowFigure
{
    private const int MostGroups = 28;

    public static Figure Of(IReadOnlyList<Row> rows, RowOptions options)
    {
        Row[] usable = [.. rows.Where(r => Fits(r.X, options.LogX) && Fits(r.Y, options.LogY))];
        var groups = usable.GroupBy(r => r.Group, StringComparer.Ordinal).ToArray();
        var fault = $"is missing, not finite{(options.LogX || options.LogY ? ", or not positive on a logarithmic axis" : "")}";
        if (groups.Length is 0 or > MostGroups)
        {
            throw new InputException(groups.Length == 0 ? $"In every row X or Y {fault}. Choose other columns."
                : Invariant($"GroupBy gives {groups.Length} groups; {MostGroups} can be told apart. Choose a column with fewer values."));
        }

        if (!options.MarkX.All(v => Fits(v, options.LogX)) || !options.MarkY.All(v => Fits(v, options.LogY)))
        {
            throw new InputException("MarkX or MarkY has no place on its axis. Give finite numbers, above zero on a logarithmic axis.");
        }

        var summary = groups.All(g => g.DistinctBy(r => r.X).Count() == g.Count()) ? RowSummary.None : options.Summary;
        Point[][] series = [.. groups.Select(g => Summarise(g, summary))];
        var (xScale, x) = Fit(options.XLabel, options.LogX, [.. usable.Select(r => r.X), .. options.MarkX]);
        var (yScale, y) = Fit(options.YLabel, options.LogY, [.. series.SelectMany(s => s).SelectMany(p => new[] { p.Lower, p.Upper }), .. options.MarkY]);
        List<Layer> layers = [.. options.MarkX.Select(v => new Rule(true, xScale.Map(v), Pen.Reference)), .. options.MarkY.Select(v => new Rule(false, yScale.Map(v), Pen.Reference))];
        foreach (var (i, points) in series.Index())
        {
            var colour = Pen.Series(i);
            double[] at = xScale.Map(points.Select(p => p.X)), centre = yScale.Map(points.Select(p => p.Centre)), upper = yScale.Map(points.Select(p => p.Upper));
            double[] lower = [.. points.Select(p => Fits(p.Lower, options.LogY) ? yScale.Map(p.Lower) : y.Min - y.Span)];
            if (summary != RowSummary.None)
            {
                layers.Add(summary == RowSummary.Median && at.Length > 1 ? new Band(at, lower, upper, colour.WithAlpha(55)) : new Whiskers(at, lower, upper, new(colour, 0.8f)));
                layers.Add(new Curve(at, centre, new(colour)));
            }

            var crowded = summary == RowSummary.None && usable.Length > 100;
            layers.Add(new Dots(at, centre, colour.WithAlpha(crowded ? (byte)150 : (byte)255), crowded ? 2.2f : 4, (Symbol)(i % 4))
            {
                Label = groups is [{ Key: "" }] ? null : groups[i].Key is "" ? "(none)" : Lettering.Clean(groups[i].Key, 40),
            });
        }

        List<string> notes = summary switch
        {
            RowSummary.Mean => ["Mean and standard deviation."],
            RowSummary.Median => ["Median and 5 to 95 % range."],
            _ => [],
        };
        if (usable.Length < rows.Count)
        {
            notes.Add(Invariant($"Left out: {rows.Count - usable.Length} of {rows.Count} rows, in which a value {fault}."));
        }

        return new(Lettering.Clean($"{options.YLabel} against {options.XLabel}."), [new(x, y, layers)]) { Notes = notes };
    }

    private static bool Fits(double value, bool logarithmic) => Math.Abs(value) < 1e150 && (!logarithmic || value > 0);

    private static (Scale Scale, Axis Axis) Fit(string label, bool logarithmic, double[] values)
    {
        double[] shown = [.. values.Where(v => double.IsFinite(v) && (!logarithmic || v > 0))];
        var scale = logarithmic ? new(0, 1, Lettering.Clean(label), Logarithmic: true) : Scale.Of(Lettering.Clean(label), shown.Min(), shown.Max());
        var at = scale.Map(shown);

        // Values that differ only by rounding have logarithms too close for ticks.
        return (scale, Axis.Around(logarithmic && at.Max() - at.Min() < 1e-9 ? [at[0]] : at, scale.Label, logarithmic ? Ticking.Logarithmic : Ticking.Linear));
    }

    private static Point[] Summarise(IEnumerable<Row> rows, RowSummary summary) => summary == RowSummary.None ? [.. rows.Select(r => new Point(r.X, r.Y, r.Y, r.Y))] :
    [
        .. rows.GroupBy(r => r.X, r => r.Y).OrderBy(g => g.Key).Select(g =>
        {
            var (mean, deviation) = g.Count() > 1 ? g.MeanStandardDeviation() : (g.First(), 0);
            return summary == RowSummary.Mean ? new Point(g.Key, mean, mean - deviation, mean + deviation)
                : new(g.Key, g.Median(), g.QuantileCustom(0.05, QuantileDefinition.R7), g.QuantileCustom(0.95, QuantileDefinition.R7));
        }),
    ];

    private readonly record struct Point(double X, double Centre, double Lower, double Upper);
}
