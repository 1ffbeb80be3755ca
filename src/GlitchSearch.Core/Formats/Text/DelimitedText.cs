using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace GlitchSearch.Formats;

/// <summary>The cells of one row of a table, and its line in the file.</summary>
internal readonly record struct TextRow(int Line, string[] Cells, bool IsComment)
{
    /// <summary>What follows a # or % after the last cell.</summary>
    public string Remark { get; init; } = "";
}

/// <summary>Splits text into rows of trimmed cells, at a separator with CSV quoting or at runs of white space.</summary>
internal static partial class DelimitedText
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

    /// <summary>Stands for any run of tabs, as in columns that were lined up by eye. A cell may hold spaces, but cannot be empty.</summary>
    public const char Tabs = '\v';

    public const int MaxColumns = 2000, MaxRowLength = 100_000;

    /// <summary>The separators, the least likely to mean something else first.</summary>
    public static IReadOnlyList<char> Separators { get; } = [';', '\t', '|', ',', Spaces];

    /// <summary>The cells of a single line.</summary>
    public static string[] Split(string line, char separator)
    {
        if (separator == Spaces)
        {
            return line.Contains('"')
                ? [.. SpacedCell().Matches(line).Take(MaxColumns).Select(cell => cell.Groups["text"].Value.Replace("\"\"", "\"").Trim())]
                : line.Split((char[]?)null, MaxColumns, StringSplitOptions.RemoveEmptyEntries);
        }

        if (separator == Tabs)
        {
            return Array.FindAll(Split(line, '\t'), cell => cell.Length > 0);
        }

        if (!line.Contains('"'))
        {
            return line.Split(separator, MaxColumns, StringSplitOptions.TrimEntries);
        }

        using var parser = Parser(line[..Math.Min(line.Length, MaxRowLength)], separator, null);
        return parser.Read() ? Cells(parser) : [];
    }

    /// <summary>Whether a row is a rule, such as the one under a header.</summary>
    public static bool IsRule(string[] cells) => cells.All(cell => !cell.AsSpan().ContainsAnyExcept("-:=+"));

    /// <summary>The cells of a line that may name the columns, from behind a comment mark too.</summary>
    public static string[] Header(TextFile file, TextLine line, char separator)
    {
        // A tab at the start of the line is an unnamed first column, as pandas writes its index.
        var text = separator == '\t' && file.Text[line.Offset] == '\t' ? '\t' + line.Text : line.Text.TrimStart('#', '%', ' ');
        text = text.StartsWith("columns:", StringComparison.OrdinalIgnoreCase) ? text["columns:".Length..] : text;
        if (separator != Spaces || !text.AsSpan().ContainsAny('(', '['))
        {
            return Split(text, separator);
        }

        // Between spaces, a unit in brackets belongs to the name before it.
        return [.. NameWithUnit().Matches(text).Take(MaxColumns).Select(name => name.Value.Trim('"'))];
    }

    /// <summary>
    /// The rows that have any content, from a line to the end of the file, comments included. A quoted # starts no comment.
    /// </summary>
    public static IEnumerable<TextRow> Rows(TextFile file, TextLine first, char separator)
    {
        InputException TooLong(int line) => file.Error(line, Invariant($"the row has more than {MaxColumns} columns or {MaxRowLength} ")
            + "characters, which is the limit. Remove columns, or close a quotation mark that is open.");
        var lines = file.Lines.Where(l => l.Number >= first.Number);
        if (lines.FirstOrDefault(l => l.Text.Length > MaxRowLength) is { Text: not null } overlong)
        {
            throw TooLong(overlong.Number);
        }

        if (separator is Spaces or Tabs)
        {
            foreach (var line in lines)
            {
                var code = line.Code;
                yield return new(line.Number, Split(code, separator), line.IsComment) { Remark = RemarkAfter(code, line) };
            }

            yield break;
        }

        var number = first.Number;
        var width = Split(first.Code, separator).Length;
        using var parser = Parser(file.Text[first.Offset..], separator, bad =>
        {
            // A mark inside a cell is harmless, but one left open swallows the rows after it.
            if (bad.RawRecord.TrimEnd('\n').Contains('\n'))
            {
                throw file.Error(number, "a quotation mark is opened and not closed. Close it, or remove it.");
            }
        });
        for (; parser.Read(); number = first.Number + parser.RawRow)
        {
            file.ThrowIfCancelled();
            var cells = parser.Count <= MaxColumns && parser.RawRecord.Length <= MaxRowLength ? Cells(parser) : throw TooLong(number);
            if (cells.Any(cell => cell.Length > 0))
            {
                yield return WithoutRemark(new(number, 0, parser.RawRecord.Trim()), cells, separator, width);
            }
        }
    }

    // A # or % after a value starts a remark, unless the row needs the cells behind it.
    private static TextRow WithoutRemark(TextLine line, string[] cells, char separator, int width)
    {
        TextRow whole = new(line.Number, cells, line.IsComment);
        if (whole.IsComment || !line.Text.AsSpan().ContainsAny('#', '%') || RemarkAfter(line.Code, line) is not { Length: > 0 } remark)
        {
            return whole;
        }

        var before = Split(line.Code, separator);
        var isRemark = before is [var start, ..] && start == cells[0] && Quantity.IsValue(before[^1])
            && (before.Length >= width || cells.Length != width);
        return isRemark ? whole with { Cells = before, Remark = remark } : whole;
    }

    private static string RemarkAfter(string code, TextLine line) => line.Text[code.Length..].TrimStart(' ', '\t', '#', '%');

    private static string[] Cells(CsvParser parser) => Array.ConvertAll(parser.Record ?? [], cell => cell.Trim().Trim('\0'));

    private static CsvParser Parser(string text, char separator, BadDataFound? bad) =>
        new(new StringReader(text), Settings(separator, bad));

    private static CsvConfiguration Settings(char separator, BadDataFound? bad) => new(CultureInfo.InvariantCulture)
    {
        Delimiter = new(separator, 1),
        TrimOptions = TrimOptions.Trim,
        IgnoreBlankLines = false,
        BadDataFound = bad,
        ExceptionMessagesContainRawData = false,
    };

    [GeneratedRegex("\"(?<text>(?:[^\"]|\"\")*)\"(?:\\s|\\z)|(?<text>\\S+)", RegexOptions.NonBacktracking)]
    private static partial Regex SpacedCell();

    [GeneratedRegex(@"""[^""]*""|[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])*\S*|\S+", RegexOptions.NonBacktracking)]
    private static partial Regex NameWithUnit();
}
