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
        foreach (var line in file.Lines.TakeWhile(line => line.Number < first.Number).Where(line => !line.IsComment))
        {
            var text = Label().Replace(line.Code[..Math.Min(line.Code.Length, DelimitedText.MaxRowLength)], "");
            if (NotANumber().IsMatch(text) || (Number().IsMatch(text) && (rowsHaveNotes || text.Count(char.IsLetter) < FewestLetters)))
            {
                throw file.Error(
                    line.Number, $"{TextFile.Quote(line.Text)} cannot be read as a row. {form} If it is a title, put # before it.");
            }
        }
    }

    // Dates, years and versions after a word, as titles have them.
    [GeneratedRegex(
        @"(?<=\p{L}[ ,:(]{1,3})(?:(?:[0-9]{1,2} \p{L}{3,9} )?(?:19|20)[0-9]{2}(?:[-/][0-9]{2,4}){0,2}(?: [0-9:]{5,8})?(?![0-9.]| ?Hz)"
            + @"|(?<=(?:version|revision|run|part|table|no\.) )[0-9.]+)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Label();

    // A digit that does not continue a name such as O3, v1.7 or J0534+2200.
    [GeneratedRegex(@"(?<![\p{L}0-9_.])(?<!\p{L}[0-9]{0,4}[+-])[.]?\d|\d{7}")]
    private static partial Regex Number();

    [GeneratedRegex(@"^(?:#|[+-]?(?:nan|n/a|inf)\b|\?+\z)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex NotANumber();
}
