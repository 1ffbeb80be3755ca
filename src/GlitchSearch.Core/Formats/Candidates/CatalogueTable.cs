using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>
/// A table of the ATNF pulsar catalogue, from psrcat or its web form. The columns have the names and units of a par file, and
/// in the long styles an unnamed error and reference follow each value.
/// </summary>
internal static partial class CatalogueTable
{
    /// <summary>The entries of each star; null if the file is no such table.</summary>
    public static List<List<ParEntry>>? Read(TextFile file)
    {
        TextLine[] head = [.. file.Lines.Take(50).Where(line => line.Text.Length <= DelimitedText.MaxRowLength)];
        var at = Array.FindIndex(head, line => Cells(file, line, line.Text.Contains(';')).Any(cell => cell.Text is "F0" or "P0"));
        if (at < 0)
        {
            return null;
        }

        var isCsv = head[at].Text.Contains(';');
        var header = Cells(file, head[at], isCsv);
        var firstRow = head.Skip(at + 1).FirstOrDefault(line => IsRow(line, head[at]));
        if (firstRow.Text is null || !IsCatalogue(header, Cells(file, firstRow, isCsv), head.ElementAtOrDefault(at + 1).Text))
        {
            return null;
        }

        List<List<ParEntry>> stars = [];
        foreach (var line in file.Lines.Where(line => line.Number >= firstRow.Number && IsRow(line, head[at])))
        {
            CandidateFile.RequireRoom(file, stars.Count);
            stars.Add(Entries(file, line, header, isCsv));
        }

        return stars;
    }

    private static bool IsCatalogue(Cell[] header, Cell[] firstRow, string? below)
    {
        var names = header.Select(cell => cell.Text.ToUpperInvariant()).ToHashSet();
        if (names.Overlaps(["ALPHA", "DELTA", "FREQ", "TREF", "REFTIME", "REFERENCETIME"]))
        {
            return false;
        }

        // A header behind a comment mark also starts with #, but then no cell lies under that mark.
        var isNumbered = header[0].Text == "#" && firstRow.Length >= header.Length - 1 && firstRow[0].Text.All(char.IsAsciiDigit)
            && firstRow.Count(cell => cell.Text.Length > 0) >= header.Count(cell => cell.Text.Length > 0);
        var hasPulsars = names.Overlaps(["PSRJ", "PSRB", "JNAME", "BNAME"]);
        var hasItsUnits = below is not null && UnitRow().IsMatch(below) && OwnUnit().IsMatch(below);
        return (isNumbered && hasPulsars) || (hasItsUnits && (isNumbered || hasPulsars));
    }

    /// <summary>Rules, units and the header, which the web form repeats, are no rows.</summary>
    private static bool IsRow(TextLine line, TextLine header) =>
        !line.IsComment && line.Text != header.Text && line.Text.AsSpan().ContainsAnyExcept("-=; ") && !UnitRow().IsMatch(line.Text);

    private static List<ParEntry> Entries(TextFile file, TextLine line, Cell[] header, bool isCsv)
    {
        var cells = Cells(file, line, isCsv);
        var named = header.Index().Where(column => column.Item.Text.Length > 0).ToArray();

        // Where unnamed cells stand between the values of a text table, each value starts under its name.
        var positions = Array.ConvertAll(named, column => isCsv || cells.Length == header.Length
            ? column.Index
            : Array.FindIndex(cells, cell => cell.Offset == column.Item.Offset));
        List<ParEntry> entries = [];
        for (var i = 0; i < named.Length; i++)
        {
            var name = named[i].Item.Text.ToUpperInvariant();
            if (positions[i] < 0 || positions[i] >= cells.Length)
            {
                throw file.Error(line.Number, $"no value stands under {TextFile.Quote(name)}. Complete the row, or save the table as CSV.");
            }

            var next = i + 1 < named.Length ? positions[i + 1] : cells.Length;
            var error = positions[i] + 1 < Math.Min(next, cells.Length) ? cells[positions[i] + 1].Text : null;
            if (name != "#" && cells[positions[i]].Text is not ("*" or "") and var value)
            {
                entries.Add(ParEntry.OfCatalogue(name, value, line.Number, error));
            }
        }

        return entries.Count > 0 ? entries : [new("#", "", line.Number)];
    }

    private static Cell[] Cells(TextFile file, TextLine line, bool isCsv)
    {
        if (isCsv)
        {
            return [.. DelimitedText.Split(line.Text, ';').Select(text => new Cell(text, 0))];
        }

        var indent = file.Text.IndexOf(line.Text[0], line.Offset) - line.Offset;
        return [.. Word().Matches(line.Text).Take(DelimitedText.MaxColumns).Select(word => new Cell(word.Value, indent + word.Index))];
    }

    [GeneratedRegex(@"\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^[;\s]*\(")]
    private static partial Regex UnitRow();

    [GeneratedRegex(@"\((?:hms|s\^-2|s|MJD|cm\^-3 pc)\)")]
    private static partial Regex OwnUnit();

    private readonly record struct Cell(string Text, int Offset);
}
