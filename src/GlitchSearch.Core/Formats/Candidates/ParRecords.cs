using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>One parameter of a timing solution.</summary>
/// <param name="Name">Its name in capitals.</param>
/// <param name="Value">Its value as written.</param>
/// <param name="Line">Where it stands.</param>
/// <param name="Error">Its uncertainty in the unit of the value (seconds for a sexagesimal one), or null.</param>
/// <param name="IsFitted">Whether it is marked as fitted.</param>
internal sealed record ParEntry(string Name, string Value, int Line, string? Error = null, bool IsFitted = false)
{
    /// <summary>The word after the value as written, for the keys that have two values.</summary>
    public string? Next { get; init; }

    /// <summary>
    /// An entry whose error, if it is a whole number, counts in the last digit of the value, as in the pulsar catalogue.
    /// </summary>
    public static ParEntry OfCatalogue(string name, string value, int line, string? error)
    {
        if (FieldValues.SplitError(value) is var (digits, bracketed))
        {
            return new(name, digits, line, bracketed);
        }

        if (error is null || !NumberStyle.IsNumber(error) || FieldValues.IsZero(error))
        {
            return new(name, value, line);
        }

        var isCount = error.Length < 9 && error.All(char.IsAsciiDigit);
        var count = isCount ? int.Parse(error, System.Globalization.CultureInfo.InvariantCulture) : 0;
        return new(name, value, line, isCount ? Invariant($"{count * FieldValues.LastDigit(value):E6}") : error);
    }
}

/// <summary>
/// Splits a par file, or the pulsar catalogue's database, into the entries of each star. A line is a name, a value, perhaps a fit
/// flag and perhaps an error; the catalogue has an error in the last digit and a reference in place of those two.
/// </summary>
internal static partial class ParRecords
{
    private const int MaxEntries = 1_000_000;

    /// <summary>PyFstat's par files share F0 and F1, but have an equals sign and none of the names of pulsar timing.</summary>
    public static bool Recognises(TextFile file)
    {
        var lines = file.Lines.Where(l => !l.IsComment).Take(5000).Select(l => l.Code).ToArray();
        var names = lines.Select(Words).Where(words => words.Length > 1).Select(words => words[0].ToUpperInvariant()).ToHashSet();
        var hasTimingName = names.Overlaps(["PEPOCH", "RAJ", "PSRJ", "PSR", "ELONG"]);
        var isOfSearch = lines.Any(line => line.Contains('=')) || names.Overlaps(["ALPHA", "TREF", "REFTIME"]);
        return names.Overlaps(["F0", "P0", "F", "P"]) && (hasTimingName || !isOfSearch);
    }

    public static List<List<ParEntry>> Read(TextFile file)
    {
        List<List<(string[] Words, int Line)>> stars = [[]];
        HashSet<string> names = [];
        var hasRules = false;
        var count = 0;
        foreach (var line in file.Lines.Where(l => !l.IsComment))
        {
            if (Words(line.Code) is not [not ("C" or "c"), ..] words)
            {
                continue;
            }

            if (++count > MaxEntries)
            {
                throw file.Error(
                    line.Number, Invariant($"there are more than {MaxEntries} parameters, which is the limit. Split the file."));
            }

            // The catalogue ends each star with a rule; in par files that were joined, a second name starts the next.
            words[0] = words[0].ToUpperInvariant();
            var isRule = words[0].StartsWith("@-", StringComparison.Ordinal);
            var isSecondName = words[0] is "PSRJ" or "PSR" or "PSRB" or "NAME" && names.Contains(words[0]);
            if (isRule || (isSecondName && names.Overlaps(["F0", "P0", "F", "P"])))
            {
                stars.Add([]);
                names.Clear();
            }

            hasRules |= isRule;
            if (!isRule)
            {
                names.Add(words[0]);
                stars[^1].Add((words, line.Number));
            }
        }

        // After a value, 1 may be a fit flag or an error. The file's other lines tell.
        var measured = stars.SelectMany(star => star)
            .Select(entry => entry.Words)
            .Where(words => MeasuredName().IsMatch(words[0]))
            .ToArray();
        var hasFlags = measured.Any(words => words is [_, _, "0" or "1" or "2", var error, ..] && NumberStyle.IsNumber(error));
        var isCatalogue = !hasFlags && (hasRules || measured.Any(HasLastDigitError));
        return [.. stars.Where(star => star.Count > 0)
            .Select(star => star.ConvertAll(entry => Entry(entry.Words, entry.Line, isCatalogue) with { Next = entry.Words.ElementAtOrDefault(2) }))];
    }

    private static string[] Words(string line) => line.Split([' ', '\t', ';', '='], 20, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether a whole number follows the value that no fit flag could be, or that a reference follows.</summary>
    private static bool HasLastDigitError(string[] words) =>
        words is [_, _, var error, ..] && error.All(char.IsAsciiDigit)
        && (error is not ("0" or "1" or "2") || (words.Length > 3 && CatalogueColumns.IsReference(words[3])));

    private static ParEntry Entry(string[] words, int line, bool isCatalogue)
    {
        var value = words.ElementAtOrDefault(1) ?? "";
        if (isCatalogue || value.EndsWith(')') || value.Contains(")E", StringComparison.OrdinalIgnoreCase))
        {
            return ParEntry.OfCatalogue(words[0], value, line, isCatalogue ? words.ElementAtOrDefault(2) : null);
        }

        var flag = words.ElementAtOrDefault(2)?.ToUpperInvariant();
        var isFlagged = flag is "0" or "1" or "2" or "Y" or "N";
        var error = words.ElementAtOrDefault(isFlagged ? 3 : 2);
        return new(words[0], value, line, error is not null && NumberStyle.IsNumber(error) ? error : null, flag is "1" or "2" or "Y");
    }

    [GeneratedRegex("^(?:[FP][0-9]|RAJ|DECJ|ELONG|ELAT|DM|PB|A1|ECC|EPS[12])$")]
    private static partial Regex MeasuredName();
}
