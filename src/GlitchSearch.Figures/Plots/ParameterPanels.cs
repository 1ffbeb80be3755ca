using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;

namespace GlitchSearch.Figures.Plots;

/// <summary>A parameter as a figure shows it; <paramref name="Truth"/> is a coordinate on the axis, or NaN.</summary>
internal record Dimension(string Name, Scale Scale, Axis Axis, double Truth)
{
    public Dimension(Parameter parameter, Scale scale, Axis axis, double truth)
        : this(parameter.Name, scale, axis, truth) => Parameter = parameter;

    /// <summary>Null for an amplitude, which is no parameter of the phase.</summary>
    public Parameter? Parameter { get; }

    public IEnumerable<Layer> TruthRule(bool vertical) =>
        Axis.Contains(Truth) ? [new Rule(vertical, Truth, Pen.Truth) { Label = "True value" }] : [];
}

/// <summary>The arrangements that posteriors and grids share.</summary>
internal static class ParameterPanels
{
    /// <summary>Beyond this many parameters a corner plot is no longer the natural figure.</summary>
    public const int ReadableCorner = 8;

    private const int LargestCorner = 14;

    /// <summary>Each parameter alone on the diagonal, and each pair below it.</summary>
    public static Figure Corner(string description, IReadOnlyList<Dimension> dimensions, SftData data, Func<int, Panel> single, Func<int, int, IEnumerable<Layer>> pair)
    {
        var count = dimensions.Count;
        if (count > LargestCorner)
        {
            throw new InputException(Invariant(
                $"A corner plot of {count} parameters cannot be read; {LargestCorner} are possible. Choose some with -Parameter, or use -Kind Marginals."));
        }

        List<Panel> panels = [];
        for (var row = 0; row < count; row++)
        {
            for (var column = 0; column <= row; column++)
            {
                var (x, y) = (dimensions[column], dimensions[row]);
                var panel =
                    row == column ? single(row) : new(x.Axis, y.Axis, [.. pair(column, row), .. x.TruthRule(true), .. y.TruthRule(false)]);
                panels.Add(panel with { Row = row, Column = column, X = panel.X with { Labelled = row == count - 1 }, Y = panel.Y with { Labelled = column == 0 } });
            }
        }

        var side = count == 2 ? 120 : count <= 4 ? 100 : 84;
        return new(description, panels) { PanelSize = count == 1 ? (230, 160) : (side, side), Notes = Notes(dimensions, data) };
    }

    /// <summary>Each parameter alone, in rows.</summary>
    public static Figure Tiles(string description, IReadOnlyList<Dimension> dimensions, SftData data, Func<int, Panel> single)
    {
        var count = dimensions.Count;
        return new(description, [.. Enumerable.Range(0, count).Select(single).Zip(Places(dimensions), (panel, place) =>
            panel with { Row = place.Row, Column = place.Column, Y = panel.Y with { Labelled = place.Column == 0 } })])
        {
            PanelSize = count == 1 ? (230, 160) : (128, 76),
            Notes = Notes(dimensions, data),
        };
    }

    // Among many glitches, each keeps to one row, and the first starts a new one.
    private static IEnumerable<(int Row, int Column)> Places(IReadOnlyList<Dimension> dimensions)
    {
        const int MostInPlainRows = 16, WideRow = 6;
        var count = dimensions.Count;
        int[] glitches = [.. dimensions.Select(each => count > MostInPlainRows && each.Parameter is { Info.OfGlitch: true } own ? own.Glitch : -1)];
        var largest = glitches.Where(glitch => glitch >= 0).CountBy(glitch => glitch).Select(pair => pair.Value).DefaultIfEmpty().Max();
        var columns = largest > 0 ? Math.Max(largest, WideRow / largest * largest) : count == 4 ? 2 : Math.Min(count, count > 9 ? 4 : 3);
        var (row, column) = (0, 0);
        for (var i = 0; i < count; i++)
        {
            var isNew = i > 0 && glitches[i] != glitches[i - 1];
            var needed = isNew ? glitches.Skip(i).TakeWhile(glitch => glitch == glitches[i]).Count() : 1;
            (row, column) = column + needed > columns || (isNew && glitches[i - 1] < 0) ? (row + 1, 0) : (row, column);
            yield return (row, column++);
        }
    }

    public static string[] Notes(IReadOnlyList<Dimension> dimensions, SftData data)
    {
        string[] outside = [.. dimensions.Where(d => !double.IsNaN(d.Truth) && !d.Axis.Contains(d.Truth)).Select(d => d.Name)];
        return
        [
            .. dimensions.Any(d => d.Parameter is not null && Scale.InDays(d.Parameter) && d.Scale.Origin != 0)
                ? [Invariant($"Epochs count from GPS {data.StartTime:0.###}.")] : Array.Empty<string>(),
            .. outside.Length > 0 ? [$"True value outside the axes: {string.Join(", ", outside)}."] : Array.Empty<string>(),
        ];
    }
}
