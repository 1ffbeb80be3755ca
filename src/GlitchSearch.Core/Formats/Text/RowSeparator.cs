using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>Finds what separates the cells of a table, for every reader of text. <see cref="DelimitedText"/> then splits its rows.</summary>
internal static partial class RowSeparator
{
    private const int RowsCompared = 20;

    /// <summary>The separator that gives the rows the most values side by side.</summary>
    /// <param name="file">The file.</param>
    /// <param name="first">Its first row.</param>
    /// <param name="header">The line that names the columns, if there is one.</param>
    /// <param name="mostDecimals">The most digits after the comma for which a row such as 35,9 is one number, not two.</param>
    public static char Of(TextFile file, TextLine first, TextLine? header, int mostDecimals = int.MaxValue)
    {
        string[] sample = [.. RowsFrom(file, first).Take(RowsCompared).Select(line => line.Code)];
        var namesCommas = header is { } names && !names.Text.AsSpan().ContainsAny(";|") && names.Text.Contains(',')
            && (!names.IsComment || !names.Text.Contains('\t'));
        var commasAreDecimal = !namesCommas && RowsFrom(file, first).All(line =>
            LoneNumber().Match(line.Code) is { Success: true } number && number.Groups["decimals"].Length <= mostDecimals);

        // A single column of dates and times has no separator, and must not be cut at its spaces.
        bool MayServe(char separator) => separator == ','
            ? !commasAreDecimal && sample.Any(row => row.Contains(',') || DateWithSpace().IsMatch(row))
            : separator == DelimitedText.Spaces || sample.Any(row => row.Contains(separator));
        var best = DelimitedText.Separators.Where(MayServe).MaxBy(separator => sample.Sum(row => ValuesInLine(row, separator)));
        return best != '\t' ? best : header is null ? DelimitedText.Tabs : ForTabs(file, first, header, 0);
    }

    /// <summary>
    /// What the tabs of a table mean. Each separates two cells, which may be empty, where a program wrote the file; several in a row
    /// are one gap where somebody lined the columns up. The reading that gives every line the same number of cells is taken.
    /// </summary>
    /// <param name="file">The file.</param>
    /// <param name="first">The line at which its rows start.</param>
    /// <param name="header">The line that names the columns, if there is one.</param>
    /// <param name="named">The number of columns that were named elsewhere.</param>
    public static char ForTabs(TextFile file, TextLine first, TextLine? header, int named)
    {
        var rows = RowsFrom(file, first).Where(line => line.Number != header?.Number);
        int[] Counts(char separator) => [.. rows.Select(line => CellCount(file, line, separator)).Distinct()];
        int Named(char separator) => header is { } names ? Length(DelimitedText.Header(file, names, separator)) : named;
        bool Fits(char separator) =>
            Counts(separator) is [var count] && (header is null ? count >= named : count == Named(separator));
        if (Fits('\t') && !rows.Any(line => line.Text.Contains("\t\t", StringComparison.Ordinal)))
        {
            return '\t';
        }

        // A name in a header may hold spaces; a program writes every tab, also those of empty cells at the end.
        var isWritten = rows.Select(line => Untrimmed(file, line).Count('\t') + 1).Distinct().ToArray() is [var cells] && cells == Named('\t');
        if (Fits(DelimitedText.Tabs) || isWritten)
        {
            return Fits(DelimitedText.Tabs) ? DelimitedText.Tabs : '\t';
        }

        if (Counts('\t') is not [] && Counts(DelimitedText.Tabs).Min() < Named(DelimitedText.Tabs) && Fits(DelimitedText.Spaces)
            && rows.All(line => ValuesInLine(line.Code, DelimitedText.Spaces) > ValuesInLine(line.Code, '\t')))
        {
            return DelimitedText.Spaces;
        }

        // The rows differ in length, as where only some have a last column of notes.
        var isLinedUp = Named('\t') > Named(DelimitedText.Tabs) + (header is { } line && Untrimmed(file, line)[0] == '\t' ? 1 : 0)
            || Counts('\t').Any(count => count > Named('\t')) || (Counts(DelimitedText.Tabs).Length == 1 && Counts('\t').Length > 1);
        return isLinedUp ? DelimitedText.Tabs : '\t';
    }

    private static IEnumerable<TextLine> RowsFrom(TextFile file, TextLine first) =>
        file.Lines.Where(line => line.Number >= first.Number && !line.IsComment && line.Text.Length <= DelimitedText.MaxRowLength);

    private static ReadOnlySpan<char> Untrimmed(TextFile file, TextLine line) =>
        file.Text.AsSpan(line.Offset) is var rest && rest.IndexOf('\n') is >= 0 and var end ? rest[..end] : rest;

    private static int Length(string[] cells) => Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;

    private static int CellCount(TextFile file, TextLine line, char separator)
    {
        var text = Untrimmed(file, line);
        var emptyAtStart = separator == '\t' ? text[..^text.TrimStart().Length].Count('\t') : 0;
        return emptyAtStart + Length(DelimitedText.Split(line.Code, separator));
    }

    // The first run of values in a row. Numbers further on may be part of a note.
    private static int ValuesInLine(string row, char separator)
    {
        static bool IsValue(string cell) => cell[^1] != ',' && !cell.AsSpan().ContainsAny(";|\t") && Quantity.IsValue(cell);
        var cells = Array.FindAll(DelimitedText.Split(row, separator), cell => cell.Length > 0);
        var labels = cells.TakeWhile(cell => !IsValue(cell)).ToArray();
        var skipsSeparator = separator == DelimitedText.Spaces && labels.Any(label => label.AsSpan().ContainsAny(",;|"));
        return skipsSeparator ? 0 : cells.Skip(labels.Length).TakeWhile(IsValue).Count();
    }

    [GeneratedRegex(@"^[0-9]+(?:,(?<decimals>[0-9]+))?(?:\z|\s+[^,\s])")]
    private static partial Regex LoneNumber();

    [GeneratedRegex("[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{2}:")]
    private static partial Regex DateWithSpace();
}
