using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>A word of a line, and the column at which it starts.</summary>
internal readonly record struct PlacedWord(string Text, int Offset);

/// <summary>
/// Finds which words of a catalogue's rows are the named values. An unnamed error or reference, or both, may follow each, and
/// the values stand only roughly under their names. Of the readings that fit all rows, it takes the best aligned.
/// </summary>
internal static partial class CatalogueColumns
{
    private const int MostWords = 3;

    /// <summary>The index of each name's value in rows of equal length; null if no reading fits.</summary>
    public static int[]? Find(PlacedWord[] header, PlacedWord[][] rows)
    {
        // The cheapest reading of the first so many names that takes so many words, by dynamic programming.
        var length = rows[0].Length;
        var best = new Dictionary<int, Reading> { [0] = new(0, 0, null) };
        foreach (var name in header)
        {
            Dictionary<int, Reading> next = [];
            foreach (var (at, before) in best.Where(pair => pair.Key < length))
            {
                var cost = before.Cost + rows.Sum(row => (long)Distance(name, row[at]));
                for (var words = 1; words <= MostWords && at + words <= length; words++)
                {
                    if (rows.All(row => Fits(row.AsSpan(at, words))) && cost < (next.GetValueOrDefault(at + words)?.Cost ?? long.MaxValue))
                    {
                        next[at + words] = new(cost, at, before);
                    }
                }
            }

            best = next;
        }

        List<int> positions = [];
        for (var reading = best.GetValueOrDefault(length); reading?.Before is not null; reading = reading.Before)
        {
            positions.Insert(0, reading.Position);
        }

        return positions.Count > 0 ? [.. positions] : null;
    }

    /// <summary>Whether a word has the form of the catalogue's references, such as mlr+91.</summary>
    public static bool IsReference(string word) => Reference().IsMatch(word);

    private static bool Fits(ReadOnlySpan<PlacedWord> words) => words switch
    {
        [_, var error, var reference] => Error().IsMatch(error.Text) && !NumberStyle.IsNumber(reference.Text),
        [_, var second] => Error().IsMatch(second.Text) || second.Text == "*" || char.IsAsciiLetterLower(second.Text[0]),
        _ => true,
    };

    /// <summary>The gap between a name and a word; zero where one stands over the other.</summary>
    private static int Distance(PlacedWord name, PlacedWord word) =>
        Math.Max(0, Math.Max(name.Offset - (word.Offset + word.Text.Length - 1), word.Offset - (name.Offset + name.Text.Length - 1)));

    [GeneratedRegex(@"^(?:[0-9]+|[0-9]\.[0-9]+e[+-][0-9]+)\z")]
    private static partial Regex Error();

    [GeneratedRegex(@"^[A-Za-z]+\+?[0-9]{2}[a-z]?\z")]
    private static partial Regex Reference();

    private sealed record Reading(long Cost, int Position, Reading? Before);
}
