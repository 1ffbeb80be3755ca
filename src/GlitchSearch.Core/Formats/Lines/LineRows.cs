using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>The rows of a list of lines, and the names above them. Every line below the titles is a row, a comment or a rule.</summary>
internal sealed partial class LineRows
{
    private const int MostLinesAbove = 200;

    private readonly TextFile _file;

    public LineRows(TextFile file, int maxRows)
    {
        _file = file;
        var numeric = file.Lines.FirstOrDefault(line => !line.IsComment && DataLine().IsMatch(line.Text));
        var header = HeaderAbove(numeric);
        var first = header is { } above ? file.Lines.FirstOrDefault(line => line.Number > above.Number && !line.IsComment) : numeric;
        Titles.Require(file, header ?? (first.Text is null ? new(int.MaxValue, 0, "") : first), LineColumns.Forms, header is null);
        if (first.Text is null)
        {
            throw file.Error(0, $"there are no lines in it. {LineColumns.Forms}");
        }

        AreRanges = header is null && Range().IsMatch(first.Code);
        Separator = RowSeparator.Of(file, first, header);
        foreach (var row in AreRanges ? Ranges(first) : Cells(first, header is null))
        {
            Rows.Add(Rows.Count < maxRows ? row : throw file.Error(row.Line, Invariant($"a list may have {maxRows} rows. Split it.")));
        }

        if (header is { } named)
        {
            // A header may be spaced otherwise than its rows.
            Names = DelimitedText.Separators.Prepend(Separator).Select(each => LineColumns.Header(file, named, each)).First(n => n.Length > 0);
            TakeUnits();

            // A comment such as '# frequency' names only the first of a layout's columns.
            Names = named.IsComment && Rows.Count > 0 && Rows[0].Cells.TakeWhile(LineColumns.IsNumber).Count() > Names.Length ? [] : Names;
        }

        if (Rows.Count == 0)
        {
            throw file.Error(0, $"there are no lines in it. {LineColumns.Forms}");
        }
    }

    public List<TextRow> Rows { get; } = [];

    /// <summary>The names of the columns; none without a header.</summary>
    public ColumnName[] Names { get; private set; } = [];

    public char Separator { get; }

    /// <summary>True where each row began with a band such as [27.1, 27.4] Hz, whose edges are its first two cells.</summary>
    public bool AreRanges { get; }

    // Rows that start with a note come before the first that starts with a number, so the header need not be next to that.
    private TextLine? HeaderAbove(TextLine numeric)
    {
        var above = _file.Lines.TakeWhile(line => numeric.Text is null || line.Number < numeric.Number)
            .Where(line => line.Text.Length <= DelimitedText.MaxRowLength);
        var headers = above.Take(MostLinesAbove).Union(above.TakeLast(MostLinesAbove))
            .Where(line => DelimitedText.Separators.Any(separator => LineColumns.Header(_file, line, separator).Length > 0));
        return headers.OrderBy(line => !line.IsComment).Cast<TextLine?>().LastOrDefault();
    }

    private IEnumerable<TextRow> Cells(TextLine first, bool isHeaderless)
    {
        foreach (var row in DelimitedText.Rows(_file, first, Separator).Where(row => !row.IsComment && !IsRule(row.Cells)))
        {
            var cells = Separator == DelimitedText.Spaces ? WithUnitsJoined(row.Cells) : row.Cells;
            yield return row with { Cells = isHeaderless && Separator == '|' && cells[0].Length == 0 ? cells[1..] : cells };
        }
    }

    private IEnumerable<TextRow> Ranges(TextLine first)
    {
        foreach (var line in _file.Lines.Where(line => line.Number >= first.Number && !line.IsComment))
        {
            var match = Range().Match(line.Text);
            string Edge(string name) => match.Groups[name].Value + match.Groups["unit"].Value;
            yield return match.Success
                ? new(line.Number, [Edge("low"), Edge("high")], false) { Remark = line.Text[match.Length..].Trim(" \t,;|#%\"".ToCharArray()) }
                : throw _file.Error(line.Number, $"{TextFile.Quote(line.Text)} does not start with a band, as the first row does. "
                    + "Write its edges as in [49.8, 50.2].");
        }
    }

    private void TakeUnits()
    {
        string[] units = Rows.Count == 0 ? [] : Array.ConvertAll(Rows[0].Cells, cell => cell.Trim('(', ')', '[', ']', '-'));
        if (units.Any(LineColumns.IsHertz) && units.All(unit => unit.Length == 0 || (LineColumns.IsHertz(unit) && !LineColumns.IsNumber(unit))))
        {
            Names = [.. Names.Select((name, i) => units.ElementAtOrDefault(i) is { Length: > 0 } unit ? name with { Unit = unit } : name)];
            Rows.RemoveAt(0);
        }
    }

    private static bool IsRule(string[] cells) =>
        DelimitedText.IsRule(cells) && (cells.Any(cell => cell.Length > 2) || cells.Count(cell => cell.Length > 0) > 1);

    private static string[] WithUnitsJoined(string[] words)
    {
        List<string> cells = [];
        foreach (var word in words)
        {
            if (cells.Count > 0 && char.IsLetter(word.FirstOrDefault()) && LineColumns.IsHertz(word) && NumberStyle.IsNumber(cells[^1]))
            {
                cells[^1] += " " + word;
            }
            else
            {
                cells.Add(word);
            }
        }

        return [.. cells];
    }

    // A row starts with a number or a band, perhaps after a detector.
    [GeneratedRegex(
        """^[\s",;|]*(?:[A-Z][0-9][\s",;|]+)?[\[(]? *[+-]?[.,]?[0-9][0-9.,eE+–-]* ?(?:[a-zµ]?Hz)?(?:\z|["\s;|,\])])""",
        RegexOptions.NonBacktracking)]
    private static partial Regex DataLine();

    [GeneratedRegex("""
        ^"? (?: [\[(] \ * (?<low>[0-9.]+(?:[eE][+-]?[0-9]+)?) \ *[,;\ ]\ * (?<high>[0-9.]+(?:[eE][+-]?[0-9]+)?) \ * [\])]
              | (?<low>[0-9.]+) (?: [-–] | \ +(?:[-–]|to)\ + ) (?<high>[0-9.]+) )
        \ * (?<unit>[mk]?Hz)? (?: \z | ["\s,;|] )
        """, RegexOptions.NonBacktracking | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Range();
}
