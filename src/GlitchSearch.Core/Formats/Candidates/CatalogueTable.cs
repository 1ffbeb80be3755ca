using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>
/// A table of the ATNF pulsar catalogue, from psrcat or its web form. The columns have the names and units of a par file, and
/// in the long styles an unnamed error and reference follow each value.
/// </summary>
internal sealed partial class CatalogueTable
{
    private const int MostColumns = 300;
    private const int RowsCompared = 50;

    private const string Rounded =
        "The table is in the catalogue's short style, which rounds frequencies, positions and orbits. Use its long style for a search.";

    private readonly TextFile _file;
    private readonly TextLine _headerLine;
    private readonly bool _isCsv;
    private readonly PlacedWord[] _header;

    private CatalogueTable(TextFile file, TextLine header)
    {
        _file = file;
        _headerLine = header;
        _isCsv = header.Text.Contains(';');

        // The catalogue heads its column of types with two words, PSR above TYPE.
        var below = file.Lines.FirstOrDefault(line => line.Number > header.Number).Text ?? "";
        var hasTypes = UnitRow().IsMatch(below) && below.Contains("TYPE", StringComparison.Ordinal);
        _header = Array.ConvertAll(Words(header), name => hasTypes && name.Text == "PSR" ? name with { Text = "TYPE" } : name);
    }

    /// <summary>The table, or null if the file is none.</summary>
    public static CatalogueTable? Find(TextFile file)
    {
        TextLine[] head = [.. file.Lines.Take(50).Where(line => line.Text.Length <= DelimitedText.MaxRowLength)];
        var at = Array.FindIndex(head, line => SpinColumn().IsMatch(line.Text));
        if (at < 0)
        {
            return null;
        }

        var table = new CatalogueTable(file, head[at]);
        var firstRow = head.Skip(at + 1).FirstOrDefault(table.IsRow);
        return firstRow.Text is not null && table.IsCatalogue(table.Words(firstRow), head[at + 1].Text) ? table : null;
    }

    public List<Candidate> Read(CandidateOptions options)
    {
        // The style for publication ends with the names again, for their references.
        var names = _header.Where(name => name.Text.Length > 0).ToArray();
        var distinct = names.DistinctBy(name => name.Text).ToArray();
        var hasReferences = !_isCsv && distinct.Length < names.Length;
        List<(int Line, PlacedWord[] Words)> rows = [];
        foreach (var line in _file.Lines.Where(line => line.Number > _headerLine.Number && IsRow(line)))
        {
            CandidateFile.RequireRoom(_file, rows.Count);
            rows.Add((line.Number, hasReferences ? [.. Words(line).Take(distinct.Length)] : Words(line)));
        }

        names = hasReferences ? distinct : names;
        var length = rows.CountBy(row => row.Words.Length).MaxBy(count => count.Value).Key;
        var positions = Positions(names, [.. rows.Select(row => row.Words).Where(words => words.Length == length).Take(RowsCompared)]);
        var stars = CandidateSource.Build(_file, options, rows, row => row.Words.Length == length
            ? Entries(names, positions, row.Words, row.Line)
            : throw _file.Error(
                row.Line, Invariant($"the row has {row.Words.Length} cells where the others have {length}. Complete it.")));

        var spins = stars.SelectMany(star => star.Value).Where(entry => entry.Name is "F0" or "P0");
        var isRounded = spins.All(spin => SixDecimals().IsMatch(spin.Value)) && !hasReferences
            && !rows.Any(row => row.Words.Any(word => CatalogueColumns.IsReference(word.Text)));
        var candidates = TempoPar.Read(_file, stars.ConvertAll(star => star.Value), options);
        return isRounded ? candidates.ConvertAll(star => star with { Warnings = [.. star.Warnings, Rounded] }) : candidates;
    }

    private static List<ParEntry> Entries(PlacedWord[] names, int[] positions, PlacedWord[] words, int line)
    {
        List<ParEntry> entries = [];
        for (var i = 0; i < names.Length; i++)
        {
            var next = i + 1 < names.Length ? positions[i + 1] : words.Length;
            var error = positions[i] + 1 < next ? words[positions[i] + 1].Text : null;
            if (names[i].Text != "#" && words[positions[i]].Text is not ("*" or "") and var value)
            {
                entries.Add(ParEntry.OfCatalogue(names[i].Text.ToUpperInvariant(), value, line, error));
            }
        }

        return entries.Count > 0 ? entries : [new("#", "", line)];
    }

    private int[] Positions(PlacedWord[] names, PlacedWord[][] rows)
    {
        var named = Enumerable.Range(0, _header.Length).Where(i => _header[i].Text.Length > 0).Take(names.Length).ToArray();
        var positions = _isCsv || rows[0].Length == names.Length ? named
            : names.Length <= MostColumns ? CatalogueColumns.Find(names, rows)
            : null;
        return positions is not null && positions[^1] < rows[0].Length ? positions
            : throw _file.Error(_headerLine.Number, "the rows of the catalogue do not match this header. Save the table in a CSV style.");
    }

    private bool IsCatalogue(PlacedWord[] firstRow, string below)
    {
        var names = _header.Select(name => name.Text.ToUpperInvariant()).ToHashSet();
        if (names.Overlaps(["ALPHA", "DELTA", "FREQ", "TREF", "REFTIME", "REFERENCETIME"]) || firstRow.Length == 0)
        {
            return false;
        }

        // A header behind a comment mark also starts with #, but then no cell lies under that mark.
        var isNumbered = _header[0].Text == "#" && firstRow[0].Text.All(char.IsAsciiDigit)
            && firstRow.Count(cell => cell.Text.Length > 0) >= _header.Count(cell => cell.Text.Length > 0);
        var hasPulsars = names.Overlaps(["PSRJ", "PSRB", "JNAME", "BNAME"]);
        var hasItsUnits = UnitRow().IsMatch(below) && OwnUnit().IsMatch(below);
        return (isNumbered && hasPulsars) || (hasItsUnits && (isNumbered || hasPulsars));
    }

    /// <summary>Rules, units and the header, which the web form repeats, are no rows.</summary>
    private bool IsRow(TextLine line) =>
        !line.IsComment && line.Text != _headerLine.Text && line.Text.AsSpan().ContainsAnyExcept("-=; ") && !UnitRow().IsMatch(line.Text);

    private PlacedWord[] Words(TextLine line)
    {
        if (_isCsv)
        {
            return [.. DelimitedText.Split(line.Text, ';').Select(text => new PlacedWord(text, 0))];
        }

        var indent = _file.Text.IndexOf(line.Text[0], line.Offset) - line.Offset;
        return [.. Word()
            .Matches(line.Text)
            .Take(DelimitedText.MaxColumns)
            .Select(word => new PlacedWord(word.Value, indent + word.Index))];
    }

    [GeneratedRegex(@"(?:^|[\s;])[FP]0(?:[\s;]|\z)")]
    private static partial Regex SpinColumn();

    [GeneratedRegex(@"\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"^[;\s]*(?:TYPE[;\s]*)?\(")]
    private static partial Regex UnitRow();

    [GeneratedRegex(@"\((?:hms|s\^-2|s|MJD|cm\^-3 pc)\)")]
    private static partial Regex OwnUnit();

    [GeneratedRegex(@"\.[0-9]{6}\z")]
    private static partial Regex SixDecimals();
}
