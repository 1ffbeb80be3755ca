using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>
/// The text files of LALSuite and cwinpy: rows of GPS time, real part, imaginary part and perhaps a standard deviation.
/// LALSuite repeats its command line in the comments at the top.
/// </summary>
internal static partial class HeterodynedText
{
    private const string Layout = HeterodynedColumns.Layout;
    private const int RowsForStyle = 100;

    public static List<HeterodynedPart> Read(TextFile file)
    {
        SampleRows samples = new(file.Path);
        var first = file.Lines.FirstOrDefault(line => !line.IsComment && DataLine().IsMatch(line.Text));
        Titles.Require(file, first.Text is null ? new(int.MaxValue, 0, "") : first, Layout);
        if (first.Text is null)
        {
            return samples.Parts();
        }

        var separator = Separator(file, first);
        var rows = DelimitedText.Rows(file, first, separator).Where(row => !row.IsComment);
        var style = new NumberStyle(rows.Take(RowsForStyle).SelectMany(row => row.Cells), separator == ';');
        Queue<TextLine> notes = new(file.Lines.Where(line => line.Number < first.Number || line.IsComment));
        HeterodynedColumns? columns = null;
        var count = 0;
        foreach (var row in rows)
        {
            var length = HeterodynedColumns.Length(row.Cells);
            count = columns is null ? length : count;
            if (TakeAbove(notes, row.Line) is { } header)
            {
                samples.AddHeader(header);
                columns = HeterodynedColumns.Named(file, header, row.Cells) ?? columns;
            }

            columns ??= HeterodynedColumns.Usual(count);
            if (columns is null || (columns.HasNotes ? length < columns.Count : length != count || length < columns.Count))
            {
                var cause = columns is null || length == count
                    ? Layout
                    : Invariant($"The rows before it have {count}. The file may be cut short; copy it again.");
                throw file.Error(row.Line, Invariant($"{TextFile.Quote(string.Join(' ', row.Cells))} has {length} columns. {cause}"));
            }

            samples.AddRow(columns, column => Number(file, row, column, style));
        }

        samples.AddHeader([.. notes]);
        return samples.Parts();
    }

    // Files that were joined may have tabs in one part and spaces in another, and a number holds neither.
    private static char Separator(TextFile file, TextLine first)
    {
        var separator = RowSeparator.Of(file, first, header: null);
        return separator == DelimitedText.Tabs && !GroupedDigits().IsMatch(first.Code) ? DelimitedText.Spaces : separator;
    }

    private static List<TextLine>? TakeAbove(Queue<TextLine> notes, int row)
    {
        List<TextLine>? above = null;
        while (notes.TryPeek(out var note) && note.Number < row)
        {
            (above ??= []).Add(notes.Dequeue());
        }

        return above;
    }

    private static double Number(TextFile file, TextRow row, int column, NumberStyle style)
    {
        var cell = row.Cells[column];
        if (double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var value))
        {
            return value;
        }

        if (cell.Length == 0)
        {
            throw file.Error(row.Line, Invariant($"column {column + 1} is empty. {Layout}"));
        }

        try
        {
            // As C and NumPy print what is not finite.
            return cell.TrimStart('+', '-') is "nan" or "inf" ? double.NaN
                : NumberStyle.IsNumber(cell) ? style.Parse(cell)
                : throw file.Error(row.Line, $"{TextFile.Quote(cell)} is not a number. {Layout}");
        }
        catch (FormatException e)
        {
            throw file.Error(row.Line, Invariant($"column {column + 1} is {TextFile.Quote(cell)}, {e.Message}"));
        }
    }

    // A row starts with a GPS time, or with two numbers.
    [GeneratedRegex("""^[\s",;|]*(?:[0-9]{9}|[+-]?[.]?[0-9][0-9.eEdD+-]*[\s",;|]+[+-]?[.]?[0-9])""", RegexOptions.NonBacktracking)]
    private static partial Regex DataLine();

    [GeneratedRegex("[0-9] [0-9]{3} [0-9]{3}")]
    private static partial Regex GroupedDigits();
}
