using System.Text.RegularExpressions;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A table with one candidate a row: CSV, TSV, or the space-separated lists of LALSuite and PyFstat.</summary>
internal sealed partial class CandidateTable(TextFile file, TextLine header, char separator, CandidateKey[] keys)
{
    private const int LinesSearched = 1000;

    /// <summary>Takes for the header the line and separator that give the most known names, a frequency among them.</summary>
    public static CandidateTable? Find(TextFile file)
    {
        TextLine[] lines = [.. file.Lines.Take(LinesSearched).Where(l => l.Text.Length <= DelimitedText.MaxRowLength)];
        (CandidateTable? Table, int Score) best = (null, 0);
        for (var i = 0; i < lines.Length; i++)
        {
            foreach (var separator in DelimitedText.Separators.Where(_ => lines[i].Text.Contains('f', StringComparison.OrdinalIgnoreCase)))
            {
                file.ThrowIfCancelled();
                var cells = DelimitedText.Header(file, lines[i], separator);
                if (cells.Any(NumberStyle.IsNumber) || cells.Any(c => c.Contains('=')))
                {
                    continue;
                }

                var keys = Keys(cells);
                var known = keys.Count(k => k.Meaning != Meaning.Unknown);
                var score = 2 * known + (lines[i].IsComment ? 0 : 1);

                // Words in a title, a comment or a par file can look like names; only the rows below tell.
                if (score > best.Score && keys.Any(k => k.IsFrequency)
                    && ((known > 1 && !lines[i].IsComment && separator != DelimitedText.Spaces) || HasRows(lines.Skip(i + 1), keys, separator)))
                {
                    best = (new(file, lines[i], separator, keys), score);
                }
            }
        }

        return best.Table;
    }

    public List<Candidate> Read(CandidateOptions options)
    {
        CandidateBuilder.RequireConvention(file, keys, options);
        List<(int Line, string[] Cells)> rows = [];
        foreach (var row in DelimitedText.Rows(file, header, separator).Where(r => r.Line > header.Number && !IsDecoration(r.Cells, r.IsComment)))
        {
            CandidateFile.RequireRoom(file, rows.Count);
            rows.Add((row.Line, row.Cells));
        }

        var columns = keys;
        if (rows.Count > 0 && IsUnits(rows[0].Cells, keys))
        {
            columns = [.. keys.Select((key, i) => rows[0].Cells.ElementAtOrDefault(i)?.Trim('(', ')', '[', ']', '-') is { Length: > 0 } unit ? key with { Unit = unit } : key)];
            rows.RemoveAt(0);
        }

        var style = new NumberStyle(rows.SelectMany(r => r.Cells.Where((_, i) => i < keys.Length && keys[i].Meaning != Meaning.Name)), separator == ';');
        options = options with { ReferenceTime = options.ReferenceTime ?? ReferenceTimeAbove(style) };
        return rows.ConvertAll(row =>
        {
            file.ThrowIfCancelled();
            RequireShape(row.Line, row.Cells);
            var builder = new CandidateBuilder(file, style, options, row.Line);
            foreach (var (key, text) in columns.Zip(row.Cells).Where(pair => pair.First.Text.Length > 0))
            {
                builder.Add(new(key, text, row.Line));
            }

            return builder.Build();
        });
    }

    /// <summary>Beside a column of frequencies, one called F is the F-statistic.</summary>
    private static CandidateKey[] Keys(string[] cells)
    {
        var keys = Array.ConvertAll(cells, CandidateKey.Parse);
        return keys.Any(k => k.IsFrequency && k.Text.Length > 1) ? Array.ConvertAll(keys, k => k is { IsFrequency: true, Text.Length: 1 } ? new(k.Text, Meaning.Unknown) : k) : keys;
    }

    private static bool HasRows(IEnumerable<TextLine> below, CandidateKey[] keys, char separator)
    {
        var frequency = Array.FindIndex(keys, k => k.IsFrequency);
        var rows = below.Where(l => !l.IsComment).Take(2).Select(l => DelimitedText.Split(l.Code, separator)).ToArray();
        return rows.SkipWhile(cells => IsUnits(cells, keys)).FirstOrDefault() is { } first
            && first.Length == keys.Length && Quantity.IsValue(first[frequency]) && CandidateKey.Parse(first[0]).Meaning == Meaning.Unknown;
    }

    private static bool IsUnits(string[] cells, CandidateKey[] keys) =>
        cells.ElementAtOrDefault(Array.FindIndex(keys, k => k.IsFrequency)) is { } unit && unit.Contains("hz", StringComparison.OrdinalIgnoreCase) && !char.IsDigit(unit[0]);

    /// <summary>Comments, rules under the header, and the header again where files were pasted together.</summary>
    private bool IsDecoration(string[] cells, bool isComment) =>
        (isComment && !(keys[0].Meaning == Meaning.Name && cells[0] is ['#', >= '0' and <= '9', ..] && cells.Length == keys.Length))
        || cells.All(c => !c.AsSpan().ContainsAnyExcept("-:=")) || cells.SequenceEqual(keys.Select(k => k.Text));

    private void RequireShape(int line, string[] cells)
    {
        // A short row is what a truncated file ends in, and a long one what a decimal comma or a stray separator makes.
        if (cells.Length <= Array.FindLastIndex(keys, k => k.Meaning != Meaning.Unknown) || Array.FindLastIndex(cells, c => c.Length > 0) >= keys.Length)
        {
            var fix = cells.Length < keys.Length ? "Complete the row, or remove it." : separator == ','
                ? "If the numbers have decimal commas, separate the columns with semicolons; put text that holds commas in quotes."
                : "Name every column, and keep the separator out of the values.";
            throw file.Error(line, Invariant($"the row has {cells.Length} columns and the header on line {header.Number} has {keys.Length}. {fix}"));
        }

        if (cells[0].TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "sum" or "summe")
        {
            throw file.Error(line, "this is a row of totals, not a candidate. Remove it.");
        }
    }

    /// <summary>LALSuite and PyFstat state the one reference time of a list in the lines above it.</summary>
    private double? ReferenceTimeAbove(NumberStyle style)
    {
        foreach (var line in file.Lines.TakeWhile(l => l.Number < header.Number && !keys.Any(k => k.Meaning == Meaning.ReferenceTime)))
        {
            if (StatedReferenceTime().Match(line.Text) is { Success: true } match)
            {
                return style.Parse(match.Groups[1].Value);
            }
        }

        return null;
    }

    [GeneratedRegex("""\b(?:reftime|tref|reference ?time)['"]?[ =:,;\t]+['"]?([0-9]{9,10}(?:\.[0-9]{1,20})?)\b""", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex StatedReferenceTime();
}
