using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>Where a table of candidates starts, and how its columns are separated and named.</summary>
/// <param name="Start">The header, or the first row where the user named the columns.</param>
/// <param name="HasHeader">Whether <paramref name="Start"/> is a header.</param>
/// <param name="Separator">What stands between the cells.</param>
/// <param name="Keys">The columns.</param>
internal sealed partial record TableLayout(TextLine Start, bool HasHeader, char Separator, CandidateKey[] Keys)
{
    private const int LinesSearched = 1000;

    /// <summary>Takes for the header the line and separator that give the most known names, a frequency among them.</summary>
    public static TableLayout? Find(TextFile file)
    {
        var lines = Head(file);
        TableLayout? best = null;
        var bestScore = 0;
        for (var i = 0; i < lines.Length; i++)
        {
            foreach (var each in DelimitedText.Separators.Where(_ => MayNameFrequency().IsMatch(lines[i].Text)))
            {
                file.ThrowIfCancelled();
                var separator = each == '\t' && IsTabbedHeader(file, lines[i]) ? RowSeparator.ForTabs(file, lines[i], lines[i], 0) : each;
                var cells = DelimitedText.Header(file, lines[i], separator);
                if (cells.Any(NumberStyle.IsNumber) || cells.Any(c => c.Contains('=')))
                {
                    continue;
                }

                var keys = Parse(cells);
                var known = keys.Count(k => k.Meaning != Meaning.Unknown);
                var score = 2 * known + (lines[i].IsComment ? 0 : 1);

                // Words in a title, a comment or a par file can look like names; only the rows below tell.
                var isPlain = known > 1 && !lines[i].IsComment && separator != DelimitedText.Spaces;
                if (score > bestScore && keys.Any(k => k.IsFrequency) && (isPlain || HasRows(lines.Skip(i + 1), keys, separator)))
                {
                    best = new(lines[i], true, separator, keys);
                    bestScore = score;
                }
            }
        }

        if (best is not null)
        {
            Titles.RequireNoRow(file, best.Start, best.Separator, best.Keys.Length);
        }

        return best;
    }

    /// <summary>
    /// The layout of a table whose columns the user names. It starts at the first line that has a number among its cells.
    /// </summary>
    public static TableLayout Named(TextFile file, IReadOnlyList<string> names)
    {
        var keys = Parse([.. names.Select(name => name.Trim() is "-" or "_" ? "" : name.Trim())]);
        if (!keys.Any(key => key.IsFrequency))
        {
            throw new InputException("Header names no frequency. Call that column F0, as in -Header F0, Alpha, Delta, F1.");
        }

        foreach (var line in Head(file).Where(line => !line.IsComment))
        {
            // A title can hold a number too, but a row holds little else.
            var splits = DelimitedText.Separators.Select(each =>
                (Separator: each, Cells: DelimitedText.Split(line.Code, each == '\t' ? DelimitedText.Tabs : each)));
            var best = splits.MaxBy(split => split.Cells.Take(keys.Length).Count(Quantity.IsValue));
            if (2 * best.Cells.Take(keys.Length).Count(Quantity.IsValue) >= keys.Count(key => key.Meaning >= Meaning.Spin))
            {
                Titles.Require(file, line, "Each row should hold the columns of -Header.");
                var separator = best.Separator == '\t' ? RowSeparator.ForTabs(file, line, null, keys.Length) : best.Separator;
                best = (separator, DelimitedText.Split(line.Code, separator));

                // Further columns may go unnamed, except where decimal commas could have made them.
                var unnamed = best.Separator == ',' ? [] : Enumerable.Range(1, best.Cells.Length).Skip(keys.Length);
                return new(line, false, best.Separator,
                    [.. keys, .. unnamed.Select(n => new CandidateKey(Invariant($"Column{n}"), Meaning.Unknown))]);
            }
        }

        throw file.Error(
            0, Invariant($"no line holds values for the {keys.Length} columns of -Header. Check that it is the file you meant."));
    }

    public static bool IsUnits(string[] cells, CandidateKey[] keys) =>
        cells.ElementAtOrDefault(Array.FindIndex(keys, k => k.IsFrequency)) is { } unit && FrequencyUnit().IsMatch(unit);

    private static bool IsTabbedHeader(TextFile file, TextLine line) =>
        DelimitedText.Header(file, line, DelimitedText.Tabs) is { Length: > 1 } cells
        && !cells.Any(NumberStyle.IsNumber) && Parse(cells).Any(key => key.IsFrequency);

    private static TextLine[] Head(TextFile file) =>
        [.. file.Lines.Take(LinesSearched).Where(l => l.Text.Length <= DelimitedText.MaxRowLength)];

    private static CandidateKey[] Parse(string[] cells)
    {
        var keys = Array.ConvertAll(cells, CandidateKey.Parse);
        if (!keys.Any(k => k.IsFrequency))
        {
            return Array.ConvertAll(cells, CandidateKey.ParseForStar);
        }

        // Beside a column of frequencies, one called F is the F-statistic.
        return keys.Any(k => k.IsFrequency && k.Text.Length > 1)
            ? Array.ConvertAll(keys, k => k is { IsFrequency: true, Text.Length: 1 } ? new(k.Text, Meaning.Unknown) : k)
            : keys;
    }

    private static bool HasRows(IEnumerable<TextLine> below, CandidateKey[] keys, char separator)
    {
        var frequency = Array.FindIndex(keys, k => k.IsFrequency);
        var rows = below.Where(l => !l.IsComment).Take(3).Select(l => DelimitedText.Split(l.Code, separator));
        return rows.SkipWhile(cells => IsUnits(cells, keys) || DelimitedText.IsRule(cells)).FirstOrDefault() is { } first
            && first.Length == keys.Length
            && Quantity.IsValue(FieldValues.SplitError(first[frequency])?.Value ?? first[frequency])
            && (keys[0].Meaning == Meaning.Name || CandidateKey.ParseForStar(first[0]).Meaning == Meaning.Unknown);
    }

    [GeneratedRegex("[fνḟ]|nu|p_?0|spin|prot", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex MayNameFrequency();

    [GeneratedRegex(@"^(?![0-9]).*hz|^[(\[]?(?:m?s|1/s|s\^?-1)[)\]]?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FrequencyUnit();
}
