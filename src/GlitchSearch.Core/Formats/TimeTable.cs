using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>An SFT's start, or a segment if it has an end.</summary>
internal readonly record struct TimeRow(double Start, double? End);

/// <summary>Finds the rows of a timestamp file or segment list, and what its columns mean: by their names, else by their values.</summary>
internal sealed partial class TimeTable
{
    // No detector took data before this GPS time (1983), so a smaller number is an index, a duration or a mistake.
    private const double FirstGps = 1e8;
    private const string Forms = "Each row should be a GPS start, a start and its nanoseconds, or a segment's start and end.";

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private readonly TextFile _file;
    private readonly List<(int Line, string[] Cells)> _rows = [];
    private readonly ColumnName[] _names = [];
    private readonly NumberStyle _style;

    private TimeTable(TextFile file)
    {
        _file = file;
        var first = file.Lines.FirstOrDefault(l => !l.IsComment && DataLine().IsMatch(l.Code));
        if (first.Text is null)
        {
            throw file.Error(0, $"there are no GPS times in it. {Forms}");
        }

        var above = file.Lines.TakeWhile(l => l.Number < first.Number).TakeLast(50).ToArray();
        var separator = RowSeparator.Of(file, first, above.Where(NamesStart).Cast<TextLine?>().LastOrDefault(), mostDecimals: 2);
        foreach (var (line, cells, isComment) in DelimitedText.Rows(file, first, separator))
        {
            if (!isComment)
            {
                _rows.Add(_rows.Count < Limits.SftsPerDetector
                    ? (line, cells)
                    : throw file.Error(line, Invariant($"there are more than {Limits.SftsPerDetector} rows, the limit. Use fewer.")));
            }
        }

        if (_rows.Count == 0)
        {
            throw file.Error(0, $"there are no GPS times in it. {Forms}");
        }

        _style = new(_rows.SelectMany(r => r.Cells), separator == ';');
        foreach (var line in above)
        {
            var names = Array.ConvertAll(DelimitedText.Header(file, line, separator), ColumnName.Parse);
            if (names.Any(IsStart)
                && (names.Length == _rows[0].Cells.Length || (!line.IsComment && separator != DelimitedText.Spaces && names.Length > 1)))
            {
                _names = names;
            }
            else if (!line.IsComment && _names.Length > 0 && !DelimitedText.Split(line.Text, separator).All(IsPlainUnit))
            {
                throw file.Error(line.Number, $"{TextFile.Quote(line.Text)} is not a row of times. {Forms}");
            }
        }

        Titles.Require(file, first, Forms);
    }

    /// <summary>At least one row; either all have an end or none has.</summary>
    public static List<TimeRow> Read(TextFile file, string? detector)
    {
        var table = new TimeTable(file);
        table.KeepDetector(detector);
        var columns = table._names.Length > 0 ? table.ColumnsByName() : table.ColumnsByValue();
        return [.. Enumerable.Range(0, table._rows.Count).Select(i => table.Row(i, columns))];
    }

    /// <summary>The time, unless it is too early for any detector; the exception continues a sentence about its text.</summary>
    public static double RequireRecent(double gps) =>
        gps >= FirstGps ? gps : throw new FormatException("which as GPS seconds is before 1983. Give the full GPS time.");

    private static bool IsStart(ColumnName name) => StartName().IsMatch(name.Letters);

    private static bool IsDetector(string cell) => cell is [>= 'A', >= '0' and <= '9'];

    private static bool IsPlainUnit(string cell) =>
        cell.Trim('(', ')', '[', ']', '-', '=').ToLowerInvariant() is "" or "s" or "sec" or "seconds" or "gps" or "ns";

    // Prose in a comment may hold a word such as time, but not as a whole cell.
    private bool NamesStart(TextLine line) => DelimitedText.Separators.Any(separator =>
        (separator != DelimitedText.Spaces || !line.Text.Contains(',')) && (!line.IsComment || separator != ',')
        && DelimitedText.Header(_file, line, separator).Select(ColumnName.Parse).Any(IsStart));

    private void KeepDetector(string? detector)
    {
        var column = _names.Length > 0
            ? Array.FindIndex(_names, n => n.Letters is "detector" or "ifo" or "det")
            : Array.FindIndex(_rows[0].Cells, IsDetector);
        if (column < 0)
        {
            return;
        }

        string[] present =
            [.. Enumerable.Range(0, _rows.Count).Select(i => Cell(i, column, "the detector").ToUpperInvariant()).Distinct()];
        if (detector is null ? present.Length > 1 : !present.Contains(detector.ToUpperInvariant()))
        {
            throw _file.Error(0, "it has times of "
                + $"{TextFile.Quote(string.Join(", ", present))}{(detector is null ? "" : $" and none of {detector}")}. "
                + "Give each detector its own times.");
        }

        _rows.RemoveAll(r => detector is not null && !r.Cells[column].Equals(detector, StringComparison.OrdinalIgnoreCase));
    }

    private Columns ColumnsByName()
    {
        int? Find(Regex pattern, int from = 0) =>
            Array.FindIndex(_names, from, name => pattern.IsMatch(name.Letters)) is >= 0 and var found ? found : null;

        var named = Array.FindIndex(_names, name => IsStart(name) && name.Letters.Contains("start", StringComparison.Ordinal));
        var start = named >= 0 ? named : Array.FindIndex(_names, IsStart);
        var next = _rows[0].Cells.ElementAtOrDefault(start + 1);
        var nanoseconds = Find(NanosecondsName());
        if (Find(EndName()) is { } end)
        {
            int? After(int column) => Find(NanosecondsName(), column) == column + 1 ? column + 1 : null;
            return new(start, After(start), end, After(end));
        }

        var duration = Find(DurationName());
        if (duration is not null || nanoseconds is not null)
        {
            return new(start, nanoseconds, Duration: duration);
        }

        // An end or a length under a name that is not known must not turn segments into single SFTs.
        if (IsTime(next))
        {
            return new(start, End: start + 1);
        }

        var mayBeSegments = named >= 0 && !_names[start].Letters.StartsWith("sft", StringComparison.Ordinal);
        if (mayBeSegments && next is not null && NumberStyle.IsNumber(next) && start + 1 < _names.Length)
        {
            throw _file.Error(0, $"the column {TextFile.Quote(_names[start + 1].Words)} may be the length of a segment. "
                + "Call it 'duration' if it is, or call the column before it 'time' if each row is one SFT.");
        }

        return new(start);
    }

    private Columns ColumnsByValue()
    {
        static int Width(string[] cells) => Array.FindLastIndex(cells, c => c.Length > 0) + 1;
        var (cells, width) = (_rows[0].Cells, Width(_rows[0].Cells));
        if (_rows.Find(r => Width(r.Cells) != width) is { Cells: not null } odd)
        {
            throw _file.Error(odd.Line, Invariant($"{TextFile.Quote(string.Join(' ', odd.Cells))} has {Width(odd.Cells)} columns where ")
                + Invariant($"line {_rows[0].Line} has {width}. {Forms}"));
        }

        // Any row can show where the times start, so that one damaged cell does not turn the ends into starts.
        var start = _rows.Take(100).Select(r => Array.FindIndex(r.Cells, IsTime)).Where(column => column >= 0).DefaultIfEmpty(0).Min();
        if (cells.Take(start).FirstOrDefault(c => !NumberStyle.IsNumber(c) && !IsDetector(c) && c.Length > 0) is { } label)
        {
            throw _file.Error(_rows[0].Line, $"{TextFile.Quote(label)} is not a time, an index or a detector. Correct it, "
                + "or name the columns in a header line such as 'label start end'.");
        }

        // The same holds for the ends: without them, each segment would be one SFT.
        var second = start + 1;
        if (second >= width || !(Quantity.IsValue(cells[second]) || _rows.Take(100).Any(r => IsTime(r.Cells[second]))))
        {
            return new(start);
        }

        if (!NumberStyle.IsNumber(cells[second]))
        {
            return new(start, End: second);
        }

        var starts = Column(row => Time(row, start, "the start"));
        var others = Column(row => Value(row, second, "the second column", _style.Parse));
        var fitsNanoseconds = others.All(other => other is >= 0 and < 1e9 && double.IsInteger(other));

        // LIGO's segment tables give both the start and the end as seconds and nanoseconds.
        if (fitsNanoseconds && start + 3 < width && IsTime(cells[start + 2]) && NumberStyle.IsNumber(cells[start + 3])
            && Math.Abs(others[0] - starts[0]) > 1e7)
        {
            return new(start, second, start + 2, start + 3);
        }

        if (fitsNanoseconds && AreNanoseconds(starts, others))
        {
            return new(start, second);
        }

        return others.Any(other => other >= FirstGps) ? new(start, End: second) : throw _file.Error(
            _rows[0].Line,
            "the second column may be nanoseconds or a duration in seconds. Say which with a header line: "
                + "'start duration' or 'seconds nanoseconds'.");
    }

    /// <summary>Whether a second column can be neither the ends nor the lengths of segments.</summary>
    private static bool AreNanoseconds(double[] starts, double[] others)
    {
        var rows = starts.Zip(others, (start, other) => (Start: start, Other: other)).OrderBy(row => row.Start).ToArray();
        var areNoEnds = rows.All(row => Math.Abs(row.Other - row.Start) > 1e7)
            && (rows.All(row => row.Other < row.Start) || (rows.Length > 1 && others.Distinct().Count() == 1));
        var overlap = rows.Zip(rows.Skip(1)).Any(pair => pair.First.Start + pair.First.Other > pair.Second.Start);
        var areNoLengths = others.All(other => other is 0 or >= 1e7) || (overlap && others.Contains(0));
        return areNoEnds && areNoLengths;
    }

    private static bool IsTime(string? cell) =>
        cell is not null && Quantity.IsValue(cell)
        && (!NumberStyle.IsNumber(cell) || double.Parse(new NumberStyle([], true).Digits(cell), CultureInfo.InvariantCulture) >= FirstGps);

    private double[] Column(Func<int, double> read) => [.. Enumerable.Range(0, _rows.Count).Select(read)];

    private TimeRow Row(int row, Columns columns)
    {
        if (_rows[row].Cells.Any(c => c.Equals("total", StringComparison.OrdinalIgnoreCase)))
        {
            throw _file.Error(_rows[row].Line, "this is a row of totals, not of times. Remove it.");
        }

        var start = Time(row, columns.Start, "the start") + Fraction(row, columns.StartNanoseconds);
        double? end = columns switch
        {
            { End: { } at } => Time(row, at, "the end") + Fraction(row, columns.EndNanoseconds),
            { Duration: { } at } => start + Value(row, at, "the duration", text => _style.Duration(text, DurationUnit(_names[at]))),
            _ => null,
        };
        return end < start
            ? throw _file.Error(
                _rows[row].Line, Invariant($"the segment ends at GPS {end}, before its start at {start}. Put the start first."))
            : new(start, end);
    }

    private static string DurationUnit(ColumnName name) =>
        name.Unit.Length > 0 ? name.Unit : DurationName().Match(name.Letters).Groups["unit"].Value;

    /// <summary>The seconds in a column of nanoseconds, or zero without one.</summary>
    private double Fraction(int row, int? column) => column is not { } at ? 0 : Value(row, at, "the nanoseconds field", text =>
        _style.Parse(text) is >= 0 and < 1e9 and var count
            ? count / 1e9
            : throw new FormatException("which is outside 0 to 999999999. Correct it."));

    private double Time(int row, int column, string what) =>
        Value(row, column, what, text => RequireRecent(_style.Time(text, _names.ElementAtOrDefault(column).Unit ?? "")));

    private double Value(int row, int column, string what, Func<string, double> parse)
    {
        var text = Cell(row, column, what);
        try
        {
            return parse(text);
        }
        catch (FormatException e)
        {
            throw _file.Error(_rows[row].Line, $"{what} is {TextFile.Quote(text)}, {e.Message}");
        }
    }

    private string Cell(int row, int column, string what) =>
        _rows[row].Cells.ElementAtOrDefault(column) is { Length: > 0 } text
            ? text
            : throw _file.Error(_rows[row].Line, $"{what} is missing. Fill it in, or remove the row.");

    // A row starts with a number or a date, or has a GPS time as a whole cell after a separator or a detector's name.
    [GeneratedRegex("""
        ^[\s",;|]* [+-]?[0-9][0-9.,:eETZ+-]* (?:GPS|MJD|UTC)? (?: \z | ["\t;|,] | \ +(?:[0-9,;|]|GPS|MJD|UTC|[A-Z][0-9]) )
        | (?: [\t;|,] | ^[A-Z][0-9]\  ) [\ "]* [0-9]{9,10}(?:[.,][0-9]*)? [\ "]* (?: \z | [\t;|,\ ] )
        """, AnyCase | RegexOptions.NonBacktracking | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex DataLine();

    [GeneratedRegex(
        "^(?:(?:gps|sft|seg|segment|t)?(?:start|begin)(?:time|gps)?|(?:gps|sft)?(?:times?|timestamps?|seconds|sec)|gps|t0?|from)$")]
    private static partial Regex StartName();

    [GeneratedRegex("^(?:(?:gps|seg|segment|t)?(?:end|stop|finish)(?:time|gps)?|t1|to)$")]
    private static partial Regex EndName();

    [GeneratedRegex("""
        ^(?:seg|segment|t|sft)? (?:dur|duration|len|length|span|livetime|dt) (?:in)?
        (?<unit> s | secs? | seconds | mins? | minutes | h | hrs? | hours | d | days )?$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex DurationName();

    [GeneratedRegex("^(?:gps)?(?:start|end|stop)?(?:time)?(?:ns|nsec|nano|nanoseconds?)$")]
    private static partial Regex NanosecondsName();

    /// <summary>Which column holds what; null for what the table lacks.</summary>
    private sealed record Columns(
        int Start, int? StartNanoseconds = null, int? End = null, int? EndNanoseconds = null, int? Duration = null);
}
