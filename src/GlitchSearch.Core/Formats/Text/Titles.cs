using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>Tells the titles above a table from rows that cannot be read, which must not be passed over.</summary>
internal static partial class Titles
{
    // A row has no more letters than its units, exponents and detector need.
    private const int FewestLetters = 8;

    /// <summary>Refuses the first line above a table's rows that may be one of them.</summary>
    /// <param name="file">The file.</param>
    /// <param name="first">The line at which the table starts.</param>
    /// <param name="form">The sentence that says what a row should be.</param>
    /// <param name="rowsHaveNotes">True where one number and some words make a row, so that words are no sign of a title.</param>
    public static void Require(TextFile file, TextLine first, string form, bool rowsHaveNotes = false)
    {
        foreach (var line in Above(file, first))
        {
            var text = Label().Replace(line.Code[..Math.Min(line.Code.Length, DelimitedText.MaxRowLength)], "");
            var isProse = !rowsHaveNotes && Word().Matches(text).Sum(word => word.Length) >= FewestLetters
                && !HasCellsOf(first, text) && !StartsAsRow().IsMatch(text);
            if (NotANumber().IsMatch(text) || (Number().IsMatch(text) && !isProse))
            {
                throw file.Error(
                    line.Number, $"{TextFile.Quote(line.Text)} cannot be read as a row. {form} If it is a title, put # before it.");
            }
        }
    }

    /// <summary>Refuses a row above the header of its table, as sorting or joining files leaves one. Titles may hold any numbers.</summary>
    public static void RequireNoRow(TextFile file, TextLine header, char separator, int columns)
    {
        foreach (var line in Above(file, header).Where(line => line.Text.Length <= DelimitedText.MaxRowLength))
        {
            var cells = DelimitedText.Split(line.Code, separator);
            if (cells.Length == columns && 2 * cells.Count(Quantity.IsValue) > cells.Length)
            {
                throw file.Error(line.Number, Invariant($"{TextFile.Quote(line.Text)} is a row above the header in line {header.Number}. ")
                    + "Move it below the header, or put # before it.");
            }
        }
    }

    private static IEnumerable<TextLine> Above(TextFile file, TextLine first) =>
        file.Lines.TakeWhile(line => line.Number < first.Number).Where(line => !line.IsComment);

    // As many cells as a row, and among them a long number where the row has one.
    private static bool HasCellsOf(TextLine row, string text) => row.Text.Length is > 0 and <= DelimitedText.MaxRowLength
        && DelimitedText.Separators.Any(separator =>
            DelimitedText.Split(row.Code, separator) is { Length: > 1 } cells && DelimitedText.Split(text, separator) is var own
            && own.Length == cells.Length
            && own.Zip(cells).Any(pair => pair.First.Length > 4 && NumberStyle.IsNumber(pair.First) && NumberStyle.IsNumber(pair.Second)));

    [GeneratedRegex(@"(?<![\p{L}0-9])\p{L}+(?![\p{L}0-9])")]
    private static partial Regex Word();

    // Before any word, a number that is neither a year nor a count.
    [GeneratedRegex(@"^\P{L}{0,40}?(?:\d{5}|(?<![.\d])\d+\.\d+(?![.\d]))")]
    private static partial Regex StartsAsRow();

    // Dates, years and versions after a word, as titles have them.
    [GeneratedRegex(
        @"(?<=\p{L}[ ,:(]{1,3})(?:(?:[0-9]{1,2} \p{L}{3,9} )?(?:19|20)[0-9]{2}(?:[-/][0-9]{2,4}){0,2}(?: [0-9:]{5,8})?(?![0-9.]| ?Hz)"
            + @"|(?<=(?:version|revision|run|part|table|no\.) )[0-9.]+)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Label();

    // A digit that does not continue a name such as O3, v1.7 or J0534+2200, or a decimal number that is no version.
    [GeneratedRegex(@"(?<![\p{L}0-9_.])(?<!\p{L}[0-9]{0,4}[+-])[.]?\d|\d{7}|(?<![vV.\d])\d+\.\d")]
    private static partial Regex Number();

    [GeneratedRegex(
        @"^(?:#|[+-]?(?:nan|n/a|inf)\b|(?:\?+|-|tb[acd]|todo|unknown|none|null|na|x+) *(?:\z|[,;|\t] *[^-,;|\t ]))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NotANumber();
}
