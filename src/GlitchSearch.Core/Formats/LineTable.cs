using System.Text.RegularExpressions;
using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>Finds the rows of a list of lines, and what its columns mean: by their names, else by their number.</summary>
internal sealed partial class LineTable
{
    private const string Forms =
        "Each row should be a frequency, or frequency, type, offset, first and last harmonic, left and right width.";

    private static readonly Column[] Collaboration =
        [Column.Frequency, Column.Kind, Column.Offset, Column.First, Column.Last, Column.Left, Column.Right];

    private readonly TextFile _file;
    private readonly List<Row> _rows = [];
    private readonly NumberStyle _style;
    private readonly ColumnName[] _names = [];
    private readonly Column[] _columns;

    public LineTable(TextFile file, int maxRows)
    {
        _file = file;
        var first = file.Lines.FirstOrDefault(line => !line.IsComment && DataLine().IsMatch(line.Text));
        if (first.Text is null)
        {
            throw file.Error(0, $"there are no lines in it. {Forms}");
        }

        var above = file.Lines.TakeWhile(line => line.Number < first.Number).TakeLast(50).ToArray();
        var separator = Separator(first, above);
        foreach (var line in file.Lines.Where(line => line.Number >= first.Number && !line.IsComment))
        {
            if (_rows.Count >= maxRows || line.Text.Length > DelimitedText.MaxRowLength)
            {
                throw file.Error(
                    line.Number, Invariant($"a list may have {maxRows} rows of {DelimitedText.MaxRowLength} characters. Split it."));
            }

            // Outside quotes, a # or % starts the row's comment.
            var code = line.Text.Contains('"') ? line.Text : line.Code;
            var cells = DelimitedText.Split(code, separator);
            if (cells.Any(cell => cell.Length > 0))
            {
                _rows.Add(new(line.Number, cells, line.Text[code.Length..].TrimStart(' ', '\t', '#', '%')));
            }
        }

        _style = new(_rows.SelectMany(row => row.Cells), separator == ';');
        _names = above.Select(line => Header(line, separator)).LastOrDefault(names => names.Length > 0) ?? [];
        _columns = _names.Length > 0 ? Array.ConvertAll(_names, Meaning) : ColumnsByCount();
        if (Array.FindIndex(_columns, column => column == Column.Unknown) is >= 0 and var unknown
            && IsSizeName().IsMatch(_names[unknown].Letters))
        {
            throw file.Error(0, $"the column {TextFile.Quote(_names[unknown].Words)} is not known. "
                + "Name the columns Frequency, Type, Offset, FirstHarmonic, LastHarmonic, LeftWidth and RightWidth, or Low and High.");
        }
    }

    private enum Column
    {
        Unknown,
        Frequency,
        Kind,
        Offset,
        First,
        Last,
        Left,
        Right,
        Width,
        HalfWidth,
        Low,
        High,
        Detector,
        Comment,
    }

    public IEnumerable<KnownLine> Lines()
    {
        foreach (var row in _rows)
        {
            _file.ThrowIfCancelled();
            yield return Line(row);
        }
    }

    private static Column Meaning(ColumnName name) => name.Letters switch
    {
        "f" or "f0" or "freq" or "frequency" or "spacing" or "frequencyorfrequencyspacing" or "centralfrequency" => Column.Frequency,
        "type" or "kind" or "combtype" or "linetype" => Column.Kind,
        "offset" or "frequencyoffset" => Column.Offset,
        "first" or "firstharmonic" or "firstvisibleharmonic" or "firstindex" => Column.First,
        "last" or "lastharmonic" or "lastvisibleharmonic" or "lastindex" => Column.Last,
        "left" or "leftwidth" or "leftwing" => Column.Left,
        "right" or "rightwidth" or "rightwing" => Column.Right,
        "width" or "fullwidth" or "bandwidth" => Column.Width,
        "halfwidth" => Column.HalfWidth,
        "low" or "flow" or "fmin" or "minfrequency" or "start" or "fstart" => Column.Low,
        "high" or "fhigh" or "fmax" or "maxfrequency" or "end" or "stop" or "fend" => Column.High,
        "detector" or "ifo" or "det" => Column.Detector,
        "comment" or "comments" or "description" or "note" or "notes" or "cause" => Column.Comment,
        _ => Column.Unknown,
    };

    /// <summary>The separator that gives the most values at the start of the first row.</summary>
    private char Separator(TextLine first, TextLine[] above)
    {
        // 35,9 is one number unless a header has commas too.
        var commaHeader = above.Any(line => !line.IsComment && Header(line, ',').Length > 1);
        if (!commaHeader && DecimalCommaLine().IsMatch(first.Code))
        {
            return first.Code.Contains('\t') ? '\t' : DelimitedText.Spaces;
        }

        int Values(char separator) =>
            DelimitedText.Split(first.Code, separator).TakeWhile(cell => cell.Length <= 2 || Quantity.IsValue(cell)).Count();
        var present = DelimitedText.Separators.Where(separator => separator == DelimitedText.Spaces || first.Code.Contains(separator));
        return first.Code.Contains(';') && Values(';') > 0 ? ';' : present.MaxBy(Values);
    }

    /// <summary>The names in a line above the rows, or none if it is not their header.</summary>
    private ColumnName[] Header(TextLine line, char separator)
    {
        // The collaboration's header explains the types in brackets, with separators inside.
        var text = TypeLegend().Replace(line.Text, "");
        var names = Array.ConvertAll(DelimitedText.Header(_file, line with { Text = text }, separator), ColumnName.Parse);
        var columns = Array.ConvertAll(names, Meaning);
        var placesLine = columns.Contains(Column.Frequency) || (columns.Contains(Column.Low) && columns.Contains(Column.High));
        var isProse = (line.IsComment || separator == DelimitedText.Spaces) && columns.Contains(Column.Unknown);
        return placesLine && !isProse ? names : [];
    }

    private Column[] ColumnsByCount() => _rows[0].Cells.TakeWhile(Quantity.IsValue).Count() switch
    {
        1 => [Column.Frequency],
        >= 7 => Collaboration,
        var count => throw _file.Error(_rows[0].Line, Invariant($"the row starts with {count} numbers, and no header says what they are. ")
            + $"{Forms} Or add a header such as 'Frequency LeftWidth RightWidth' or 'Low High'."),
    };

    private KnownLine Line(Row row)
    {
        var isBand = !_columns.Contains(Column.Frequency);
        if (_names.Length == 0 && _columns.Length == 1 && row.Cells.Length > 1 && NumberStyle.IsNumber(row.Cells[1]))
        {
            throw _file.Error(row.Line, $"the row has more numbers than the first. {Forms}");
        }

        var frequency = isBand ? (Hertz(row, Column.Low) + Hertz(row, Column.High)) / 2 : Hertz(row, Column.Frequency);
        var halfWidth = Hertz(row, Column.HalfWidth) + Hertz(row, Column.Width) / 2;
        var hasEdges = _columns.Contains(Column.Low) && _columns.Contains(Column.High);
        var left = hasEdges ? frequency - Hertz(row, Column.Low) : Math.Max(halfWidth, 0) + Hertz(row, Column.Left);
        var right = hasEdges ? Hertz(row, Column.High) - frequency : halfWidth + Hertz(row, Column.Right);
        var kind = _columns.Contains(Column.Kind) ? Value(row, Column.Kind, Kind)
            : _columns.Contains(Column.Last) ? LineKind.Comb
            : LineKind.Line;
        var isComb = kind != LineKind.Line;
        if (isComb && !_columns.Contains(Column.Last))
        {
            throw _file.Error(row.Line, "a comb needs its last harmonic. Add a column LastHarmonic.");
        }

        var offset = isComb ? Hertz(row, Column.Offset) : 0;
        var first = isComb && _columns.Contains(Column.First) ? Value(row, Column.First, Index) : 1;
        var last = isComb ? Value(row, Column.Last, Index) : 1;
        try
        {
            var detector = Cell(row, Column.Detector);
            return new(frequency, left, right, kind, offset, first, last) { Detector = detector, Comment = Comment(row) };
        }
        catch (InputException e)
        {
            throw _file.Error(row.Line, e.Message);
        }
    }

    private string Comment(Row row)
    {
        var at = _names.Length > 0 ? Array.IndexOf(_columns, Column.Comment) : _columns.Length;
        var cells = at < 0 ? [] : at >= _columns.Length - 1 ? row.Cells.Skip(at) : row.Cells.Skip(at).Take(1);
        return string.Join(' ', cells.Append(row.Comment).Where(text => text.Length > 0)).TrimStart('#', '%', ' ');
    }

    private LineKind Kind(string text) => NumberStyle.IsNumber(text) && Index(text) is <= 2 and var number ? (LineKind)number
        : char.IsLetter(text[0]) && !text.Contains(',') && Enum.TryParse<LineKind>(text, ignoreCase: true, out var kind) ? kind
        : throw new FormatException("which is not a type. Write 0 for a line, 1 for a comb or 2 for a comb whose width grows.");

    private int Index(string text) => _style.Parse(text) is >= 0 and <= 1e9 and var index && double.IsInteger(index) ? (int)index
        : throw new FormatException("which is not a whole number of zero or more. Correct it.");

    /// <summary>A column's frequency, or zero where the list has no such column.</summary>
    private double Hertz(Row row, Column column) => Array.IndexOf(_columns, column) is >= 0 and var at
        ? Value(row, column, text => _style.Frequency(text, _names.ElementAtOrDefault(at).Unit ?? "", 0))
        : 0;

    private T Value<T>(Row row, Column column, Func<string, T> parse)
    {
        var place = Invariant($"column {Array.IndexOf(_columns, column) + 1}");
        var text = Cell(row, column);
        try
        {
            return text.Length > 0 ? parse(text) : throw _file.Error(row.Line, $"{place} is missing. {Forms}");
        }
        catch (FormatException e)
        {
            throw _file.Error(row.Line, $"{place} is {TextFile.Quote(text)}, {e.Message}");
        }
    }

    private string Cell(Row row, Column column) => row.Cells.ElementAtOrDefault(Array.IndexOf(_columns, column)) ?? "";

    // A row starts with a number, perhaps after a detector.
    [GeneratedRegex(
        """^[\s",;|]*(?:[A-Z][0-9][\s",;|]+)?[+-]?[.,]?[0-9][0-9.,eE+-]* ?(?:[a-zµ]?Hz)?(?:\z|["\s;|,])""",
        RegexOptions.NonBacktracking)]
    private static partial Regex DataLine();

    [GeneratedRegex(@"^[0-9]+(?:,[0-9]+)?(?:\z|\s+[^,])", RegexOptions.NonBacktracking)]
    private static partial Regex DecimalCommaLine();

    [GeneratedRegex(@" *\(0 ?[:=-][^)]*\)", RegexOptions.NonBacktracking)]
    private static partial Regex TypeLegend();

    [GeneratedRegex("width|wing|harmonic|offset|spacing", RegexOptions.NonBacktracking)]
    private static partial Regex IsSizeName();

    private sealed record Row(int Line, string[] Cells, string Comment);
}
