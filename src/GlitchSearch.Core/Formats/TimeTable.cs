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
        var separator = Separator(first, above);
        foreach (var (line, cells, isComment) in DelimitedText.Rows(file, first, separator))
        {
            if (!isComment)
            {
                _rows.Add(_rows.Count < Limits.SftsPerDetector ? (line, cells) : throw file.Error(line, Invariant($"there are more than {Limits.SftsPerDetector} rows, which is the limit. Use fewer.")));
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
            if (names.Any(IsStart) && (names.Length == _rows[0].Cells.Length || (!line.IsComment && separator != DelimitedText.Spaces && names.Length > 1)))
            {
                _names = names;
            }
            else if (!line.IsComment && _names.Length > 0 && !DelimitedText.Split(line.Text, separator).All(IsPlainUnit))
            {
                throw file.Error(line.Number, $"{TextFile.Quote(line.Text)} is not a row of times. {Forms}");
            }
        }

        // A damaged first row must not pass for a title.
        if (above.LastOrDefault(l => !l.IsComment) is { Text: not null } last && last.Text.Count(char.IsLetter) < 8 && DamagedTime().IsMatch(last.Text))
        {
            throw file.Error(last.Number, $"{TextFile.Quote(last.Text)} is not a row of times. {Forms}");
        }
    }

    private enum Second
    {
        None,
        Nanoseconds,
        End,
        Duration,
    }

    /// <summary>At least one row; either all have an end or none has.</summary>
    public static List<TimeRow> Read(TextFile file, string? detector)
    {
        var table = new TimeTable(file);
        table.KeepDetector(detector);
        var (start, second, meaning) = table._names.Length > 0 ? table.ColumnsByName() : table.ColumnsByValue();
        return [.. Enumerable.Range(0, table._rows.Count).Select(i => table.Row(i, start, second, meaning))];
    }

    private static bool IsStart(ColumnName name) => StartName().IsMatch(name.Letters);

    private static bool IsDetector(string cell) => cell is [>= 'A', >= '0' and <= '9'];

    private static bool IsPlainUnit(string cell) => cell.Trim('(', ')', '[', ']', '-', '=').ToLowerInvariant() is "" or "s" or "sec" or "seconds" or "gps" or "ns";

    private char Separator(TextLine first, TextLine[] above)
    {
        var text = first.Code;
        if (text.Contains(';') || text.Contains('|'))
        {
            return text.Contains(';') ? ';' : '|';
        }

        // 1000000000,5 is one number unless a header has commas too.
        var commaHeader = above.Any(l => !l.IsComment && l.Text.Contains(',') && DelimitedText.Split(l.Text, ',').Select(ColumnName.Parse).Any(IsStart));
        var decimalCommas = !commaHeader && _file.Lines.Where(l => l.Number >= first.Number && !l.IsComment).All(l => DecimalCommaLine().IsMatch(l.Code));
        return commaHeader || text.Contains('"') && !text.Contains('\t') || text.Contains(',') && !text.Contains('\t') && !decimalCommas ? ','
            : text.Contains('\t') && !text.Contains(' ') || text.Contains('\t') && DateWithSpace().IsMatch(text) || text.Contains('"') ? '\t'
            : DateWithSpace().IsMatch(text) ? ',' : DelimitedText.Spaces;
    }

    private void KeepDetector(string? detector)
    {
        var column = _names.Length > 0 ? Array.FindIndex(_names, n => n.Letters is "detector" or "ifo" or "det") : Array.FindIndex(_rows[0].Cells, IsDetector);
        if (column < 0)
        {
            return;
        }

        string[] present = [.. Enumerable.Range(0, _rows.Count).Select(i => Cell(i, column, "the detector").ToUpperInvariant()).Distinct()];
        if (detector is null ? present.Length > 1 : !present.Contains(detector.ToUpperInvariant()))
        {
            throw _file.Error(0, $"it has times of {TextFile.Quote(string.Join(", ", present))}{(detector is null ? "" : $" and none of {detector}")}. Give each detector its own times.");
        }

        _rows.RemoveAll(r => detector is not null && !r.Cells[column].Equals(detector, StringComparison.OrdinalIgnoreCase));
    }

    private (int Start, int Second, Second Meaning) ColumnsByName()
    {
        var start = Array.FindIndex(_names, n => IsStart(n) && n.Letters.Contains("start", StringComparison.Ordinal)) is >= 0 and var named ? named : Array.FindIndex(_names, IsStart);
        foreach (var (pattern, meaning) in new[] { (EndName(), Second.End), (DurationName(), Second.Duration), (NanosecondsName(), Second.Nanoseconds) })
        {
            if (Array.FindIndex(_names, n => pattern.IsMatch(n.Letters)) is >= 0 and var second)
            {
                return (start, second, meaning);
            }
        }

        // An end under a name that is not known must not turn segments into single SFTs.
        return IsTime(_rows[0].Cells.ElementAtOrDefault(start + 1)) ? (start, start + 1, Second.End) : (start, 0, Second.None);
    }

    private (int Start, int Second, Second Meaning) ColumnsByValue()
    {
        static int Width(string[] cells) => Array.FindLastIndex(cells, c => c.Length > 0) + 1;
        var (cells, width) = (_rows[0].Cells, Width(_rows[0].Cells));
        if (_rows.Find(r => Width(r.Cells) != width) is { Cells: not null } odd)
        {
            throw _file.Error(odd.Line, Invariant($"{TextFile.Quote(string.Join(' ', odd.Cells))} has {Width(odd.Cells)} columns where line {_rows[0].Line} has {width}. {Forms}"));
        }

        // Any row can show where the times start, so that one damaged cell does not turn the ends into starts.
        var start = _rows.Take(100).Select(r => Array.FindIndex(r.Cells, IsTime)).Where(column => column >= 0).DefaultIfEmpty(0).Min();
        if (cells.Take(start).FirstOrDefault(c => !NumberStyle.IsNumber(c) && !IsDetector(c) && c.Length > 0) is { } label)
        {
            throw _file.Error(_rows[0].Line, $"{TextFile.Quote(label)} is not a time, an index or a detector. Correct it, or name the columns in a header line such as 'label start end'.");
        }

        var second = start + 1;
        if (second >= width || !Quantity.IsValue(cells[second]))
        {
            return (start, 0, Second.None);
        }

        if (!NumberStyle.IsNumber(cells[second]))
        {
            return (start, second, Second.End);
        }

        var pairs = Enumerable.Range(0, _rows.Count).Select(i => (Start: Time(i, start, "the start"), Other: Value(i, second, "the second column", _style.Parse))).ToArray();
        if (pairs.All(p => p.Other is 0 or (>= 1e7 and < 1e9) && Math.Abs(p.Other - p.Start) > 1e7) && (pairs.All(p => p.Other < p.Start) || pairs.Length > 1 && pairs.DistinctBy(p => p.Other).Count() == 1))
        {
            return (start, second, Second.Nanoseconds);
        }

        return pairs.Any(p => p.Other >= FirstGps) ? (start, second, Second.End)
            : throw _file.Error(_rows[0].Line, "the second column may be nanoseconds or a duration in seconds. Say which with a header line: 'start duration' or 'seconds nanoseconds'.");
    }

    private static bool IsTime(string? cell) =>
        cell is not null && Quantity.IsValue(cell) && (!NumberStyle.IsNumber(cell) || double.Parse(new NumberStyle([], true).Digits(cell), System.Globalization.CultureInfo.InvariantCulture) >= FirstGps);

    private TimeRow Row(int row, int startColumn, int column, Second meaning)
    {
        if (_rows[row].Cells.Any(c => c.Equals("total", StringComparison.OrdinalIgnoreCase)))
        {
            throw _file.Error(_rows[row].Line, "this is a row of totals, not of times. Remove it.");
        }

        var start = Time(row, startColumn, "the start");
        switch (meaning)
        {
            case Second.None:
                return new(start, null);
            case Second.Nanoseconds:
                return new(start + Value(row, column, "the nanoseconds field", text => _style.Parse(text) is >= 0 and < 1e9 and var ns ? ns / 1e9 : throw new FormatException("which is outside 0 to 999999999. Correct it.")), null);
            default:
                var end = meaning == Second.End ? Time(row, column, "the end") : start + Value(row, column, "the duration", text => _style.Parse(text) * SecondsPer(_names[column].Unit));
                return end >= start ? new(start, end) : throw _file.Error(_rows[row].Line, Invariant($"the segment ends at GPS {end}, before its start at {start}. Put the start first."));
        }
    }

    private static double SecondsPer(string unit) => unit.ToLowerInvariant() switch
    {
        "" or "s" or "sec" or "seconds" => 1,
        "min" or "minutes" => 60,
        "h" or "hour" or "hours" => 3600,
        "d" or "days" => 86400,
        _ => throw new FormatException($"in the unit {TextFile.Quote(unit)}, which is not known. Use s, min, h or days."),
    };

    private double Time(int row, int column, string what) => Value(row, column, what, text =>
        _style.Time(text, _names.ElementAtOrDefault(column).Unit ?? "") is >= FirstGps and var gps ? gps : throw new FormatException("which as GPS seconds is before 1983. Give the full GPS time."));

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
        _rows[row].Cells.ElementAtOrDefault(column) is { Length: > 0 } text ? text : throw _file.Error(_rows[row].Line, $"{what} is missing. Fill it in, or remove the row.");

    // A row starts with a number or a date, or has a GPS time as a whole cell after a separator or a detector's name.
    [GeneratedRegex("""^[\s",;|]*[+-]?[0-9][0-9.,:eETZ+-]*(?:GPS|MJD|UTC)?(?:\z|["\t;|,]| +(?:[0-9]|GPS|MJD|UTC|[A-Z][0-9]))|(?:[\t;|,]|^[A-Z][0-9] )[ "]*[0-9]{9,10}(?:[.,][0-9]*)?[ "]*(?:\z|[\t;|, ])""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.NonBacktracking)]
    private static partial Regex DataLine();

    [GeneratedRegex(@"^(?:[0-9]+,[0-9]{1,2}|[0-9]+(?:,[0-9]+)?(?: +[0-9]+(?:,[0-9]+)?)+|[0-9]+)\z", RegexOptions.NonBacktracking)]
    private static partial Regex DecimalCommaLine();

    [GeneratedRegex("[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{2}:")]
    private static partial Regex DateWithSpace();

    [GeneratedRegex(@"\d{7}|\d{4}\D\d{4}|^(?i:#|nan\b|n/a|inf\b)")]
    private static partial Regex DamagedTime();

    [GeneratedRegex("^(?:(?:gps|sft|seg|segment|t)?(?:start|begin)(?:time|gps)?|(?:gps|sft)?(?:times?|timestamps?|seconds|sec)|gps|t0?|from)$")]
    private static partial Regex StartName();

    [GeneratedRegex("^(?:(?:gps|seg|segment|t)?(?:end|stop|finish)(?:time|gps)?|t1|to)$")]
    private static partial Regex EndName();

    [GeneratedRegex("^(?:dur|duration|length|span)$")]
    private static partial Regex DurationName();

    [GeneratedRegex("^(?:gps)?(?:ns|nsec|nanoseconds?)$")]
    private static partial Regex NanosecondsName();
}
