using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace GlitchSearch.Formats;

/// <summary>Splits text into rows of trimmed cells, at a separator with CSV quoting or at runs of white space.</summary>
internal static partial class DelimitedText
{
    /// <summary>Stands for any run of spaces and tabs.</summary>
    public const char Spaces = ' ';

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
    public static IEnumerable<(int Line, string[] Cells, bool IsComment)> Rows(TextFile file, TextLine first, char separator)
    {
        InputException TooLong(int line) => file.Error(line, Invariant($"the row has more than {MaxColumns} columns or {MaxRowLength} ")
            + "characters, which is the limit. Remove columns, or close a quotation mark that is open.");
        var lines = file.Lines.Where(l => l.Number >= first.Number);
        if (lines.FirstOrDefault(l => l.Text.Length > MaxRowLength) is { Text: not null } overlong)
        {
            throw TooLong(overlong.Number);
        }

        if (separator == Spaces)
        {
            foreach (var line in lines)
            {
                yield return (line.Number, Split(line.Code, Spaces), line.IsComment);
            }

            yield break;
        }

        var number = first.Number;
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
                yield return (number, cells, new TextLine(number, 0, parser.RawRecord.Trim()).IsComment);
            }
        }
    }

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
