using System.Collections;
using System.Globalization;
using GlitchSearch.Figures.Plots;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the columns of a figure from piped objects or tables.</summary>
internal static class RowReader
{
    public static Row Read(PSObject row, string x, string y, IEnumerable<string> groupBy) => new(
        Number(row, x, "X"),
        Number(row, y, "Y"),
        string.Join(", ", groupBy.Select(column => Cell(row, column, "GroupBy") is { } name ? Values.Show(name) : "")));

    // An empty cell is NaN, which the figure leaves out and counts.
    private static double Number(PSObject row, string column, string parameter) => Values.Unwrap(Cell(row, column, parameter)) switch
    {
        null => double.NaN,
        double number => number,
        bool flag => flag ? 1 : 0,
        TimeSpan span => span.TotalSeconds,
        var value => Parse(Values.Show(value).Trim()) ?? throw new InputException(
            $"{parameter} is the column '{column}', which holds '{Values.Show(value)}'. Choose a column of numbers."),
    };

    // Export-Csv writes numbers in the session's culture, which may have a decimal comma but never groups digits.
    private static double? Parse(string text)
    {
        if (text is "" or "∞" or "-∞")
        {
            return double.NaN;
        }

        if (bool.TryParse(text, out var flag))
        {
            return flag ? 1 : 0;
        }

        var digits = text.Contains(", ", StringComparison.Ordinal) ? "" : text.Replace(',', '.').Replace('−', '-');
        return double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number : null;
    }

    private static object? Cell(PSObject row, string column, string parameter)
    {
        if (row.BaseObject is not IDictionary && row.Properties[column] is { } property)
        {
            return property.Value;
        }

        var entries = row.BaseObject is IDictionary
            ? Values.Entries(row)!
            : [.. row.Properties.Select(p => KeyValuePair.Create(p.Name, (object?)null))];
        return Array.FindIndex(entries, entry => entry.Key.Equals(column, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? entries[index].Value
            : throw new InputException(
                $"{parameter} is '{column}', but a row has no such column. "
                + $"Use one of {string.Join(", ", entries.Take(60).Select(e => e.Key))}.");
    }
}
