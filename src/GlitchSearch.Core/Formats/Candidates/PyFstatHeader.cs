using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>
/// The arguments of a search, which PyFstat prints as a Python dictionary in the comments above its results. Nowhere else does
/// it keep the parameters that were held fixed, the window, or the stretch whose spins it reports.
/// </summary>
internal static partial class PyFstatHeader
{
    /// <summary>The values that it states for every candidate; null if the comments hold no such dictionary.</summary>
    public static List<Field>? Read(IReadOnlyList<TextLine> comments)
    {
        var lines = comments.Select(line => line with { Text = line.Text.TrimStart('#', '%', ' ') }).ToArray();
        var start = Array.FindIndex(lines, line => DictionaryStart().IsMatch(line.Text));
        if (start < 0)
        {
            return null;
        }

        List<Field> fields = [];
        foreach (var (parent, field) in Entries(lines[start..]))
        {
            var key = field.Key;
            if (parent == "" && key.Text is "tref" or "theta0_idx" or "transientWindowType" && !field.IsAbsent)
            {
                fields.Add(field);
            }
            else if (parent == "theta_prior")
            {
                // A fixed jump without a number is that of every glitch.
                fields.Add(key is { IsOfGlitch: true, Glitch: Slot.NoGlitch }
                    ? field with { Key = key with { Glitch = Slot.EveryGlitch } }
                    : field);
            }
        }

        // That search is rectangular by default; no other reports a window that it was not given.
        if (lines.Any(line => line.Text == "search: MCMCTransientSearch"))
        {
            fields.Add(new(CandidateKey.Parse("transientWindowType"), "rect", 0));
        }
        else if (lines.Any(line => line.Text.StartsWith("search: MCMC", StringComparison.Ordinal)))
        {
            fields.RemoveAll(field => field.Key.Meaning == Meaning.TransientWindow);
        }

        return fields;
    }

    /// <summary>Each key whose value is a number or a string, with the path of the dictionaries around it.</summary>
    private static IEnumerable<(string Parent, Field Field)> Entries(TextLine[] lines)
    {
        List<string> path = [];
        string? key = null;
        foreach (var line in lines.Where(line => line.Text.Length <= DelimitedText.MaxRowLength))
        {
            foreach (Match token in Token().Matches(line.Text))
            {
                if (token.Groups["key"].Success)
                {
                    key = token.Groups["key"].Value;
                    continue;
                }

                if (token.Groups["open"].Success)
                {
                    path.Add(key ?? "?");
                }
                else if (token.Groups["close"].Success)
                {
                    if (path.Count <= 1)
                    {
                        yield break;
                    }

                    path.RemoveAt(path.Count - 1);
                }
                else if (key is not null && path.Count <= 2)
                {
                    yield return (path.Count == 2 ? path[1] : "", new(CandidateKey.Parse(key), token.Groups["value"].Value, line.Number));
                }

                key = null;
            }
        }
    }

    [GeneratedRegex(@"^(?:parameters: *)?\{ *(?:'|\z)")]
    private static partial Regex DictionaryStart();

    // NumPy wraps its numbers, as in np.float64(1.2) and array(1.2); the round brackets of other values open nothing that has keys.
    [GeneratedRegex("""
        ['"](?<key>\w+)['"]:
        | (?<open>[{\[]) | (?<close>[}\]])
        | '(?<value>(?:[^'\\]|\\.)*)' | "(?<value>(?:[^"\\]|\\.)*)"
        | (?<![\w.])(?<value> [+-]?[0-9][0-9.]*(?:[eE][+-]?[0-9]+)? | None | True | False )
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Token();
}
