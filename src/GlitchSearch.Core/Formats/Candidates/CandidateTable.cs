using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A table with one candidate a row: CSV, TSV, ECSV, or the space-separated lists of LALSuite and PyFstat.</summary>
internal sealed class CandidateTable(TextFile file, TableLayout layout)
{
    private CandidateKey[] Keys => layout.Keys;

    public List<Candidate> Read(CandidateOptions options)
    {
        var (rows, units) = Rows();
        var firstRow = rows.FirstOrDefault().Cells ?? [];
        var numbers = rows.SelectMany(row => row.Cells.Where((_, i) => i < Keys.Length && Keys[i].Meaning != Meaning.Name));
        var style = new NumberStyle(numbers, layout.Separator == ';');
        var top = new TableNotes(file, [.. file.Lines.TakeWhile(line => line.Number < layout.Start.Number)]);
        var parts = JoinedTables.Headers(file, layout).Prepend((Line: 0, Notes: top)).Select(header =>
        {
            var columns = Columns(header.Notes.WithUnits(top.WithUnits(Keys)), units, firstRow);
            var source = new CandidateSource(file, options, columns, style);
            header.Notes.Share(source, columns);
            WarnOfBareErrors(source, columns, firstRow);
            return new Part(header.Line, columns, source, columns.Any(CountsDays) ? EarliestTransient(header.Notes) : 0);
        }).ToArray();

        var at = 0;
        var built = CandidateSource.Build(file, options, rows, row =>
        {
            while (at + 1 < parts.Length && parts[at + 1].FirstLine <= row.Line)
            {
                at++;
            }

            return Build(parts[at], style, row.Line, row.Cells);
        });
        return built.ConvertAll(pair => pair.Value);
    }

    /// <summary>LALSuite can list the start of a transient as days after the earliest that it tried.</summary>
    private static bool CountsDays(CandidateKey key) => key is { Meaning: Meaning.TransientStart, Text: "t0_ML[d]" };

    /// <summary>Catalogues count the error of a sexagesimal angle in seconds, and searches in radians.</summary>
    private static void WarnOfBareErrors(CandidateSource source, CandidateKey[] columns, string[] firstRow)
    {
        foreach (var error in columns.Where(key => key is { IsError: true, Unit: "", Meaning: Meaning.Alpha or Meaning.Delta }))
        {
            if (firstRow.ElementAtOrDefault(ValueColumn(columns, error))?.Contains(':') == true)
            {
                source.Warn($"{TextFile.Quote(error.Text)} has no unit and was read as radians. If it is not, "
                    + "write one such as (arcsec) after it.");
            }
        }
    }

    private static int ValueColumn(CandidateKey[] keys, CandidateKey error) =>
        Array.FindIndex(keys, key => !key.IsError && key.Slot == error.Slot);

    private Candidate Build(Part part, NumberStyle style, int line, string[] cells)
    {
        RequireShape(line, cells);
        var builder = part.Source.Builder(line);
        foreach (var (key, text) in part.Columns.Zip(cells).Where(pair => pair.First.Text.Length > 0))
        {
            Field field = new(key, text, line);
            if (CountsDays(key))
            {
                builder.Set(field, part.DaysFrom + Durations.Day * builder.Parse(field, style.Parse));
            }
            else
            {
                builder.Add(field);
            }
        }

        return builder.Build();
    }

    private double EarliestTransient(TableNotes notes) => notes.EarliestTransient
        ?? throw file.Error(layout.Start.Number, "t0_ML[d] counts days from a time that the file does not state. Give it in GPS seconds.");

    private (List<(int Line, string[] Cells)> Rows, string[] Units) Rows()
    {
        List<(int Line, string[] Cells)> rows = [];
        string[] units = [];
        foreach (var (line, cells, isComment) in DelimitedText.Rows(file, layout.Start, layout.Separator))
        {
            if (layout.HasHeader && line == layout.Start.Number)
            {
                continue;
            }

            var bare = isComment && rows.Count == 0 ? Uncommented(cells) : cells;
            if (rows.Count == 0 && units.Length == 0 && TableLayout.IsUnits(bare, Keys) && (!isComment || bare.Length == Keys.Length))
            {
                units = bare;
            }
            else if (!IsDecoration(cells, isComment))
            {
                CandidateFile.RequireRoom(file, rows.Count);
                rows.Add((line, cells));
            }
        }

        return (rows, units);
    }

    private string[] Uncommented(string[] cells)
    {
        var first = cells[0].TrimStart('#', '%', ' ');
        return first.Length == 0 && layout.Separator is DelimitedText.Spaces or DelimitedText.Tabs ? cells[1..] : [first, .. cells[1..]];
    }

    /// <summary>The keys with all that the file says of their units, and a number for each glitch.</summary>
    private CandidateKey[] Columns(CandidateKey[] keys, string[] units, string[] firstRow)
    {
        var columns = keys.ToArray();
        for (var i = 0; i < columns.Length; i++)
        {
            if (units.ElementAtOrDefault(i)?.Trim('(', ')', '[', ']', '-') is { Length: > 0 } unit)
            {
                columns[i] = columns[i].WithUnit(unit);
            }

            // Timing gives the time of the node as an MJD, and searches as GPS seconds.
            if (columns[i] is { Meaning: Meaning.OrbitTasc, Unit: "", IsError: false } && Keys.Any(key => key.Text is "PB" or "A1")
                && firstRow.ElementAtOrDefault(i)?.Split('.')[0].Length is not (9 or 10))
            {
                columns[i] = columns[i].WithUnit("MJD");
            }
        }

        // An error is in the unit of its value.
        columns = Array.ConvertAll(columns, key => key is { IsError: true, Unit: "" } && ValueColumn(columns, key) is >= 0 and var value
            ? key with { Unit = columns[value].Unit }
            : key);
        return NumberGlitches(columns);
    }

    /// <summary>PyFstat repeats the name of a column for each glitch.</summary>
    private static CandidateKey[] NumberGlitches(CandidateKey[] keys)
    {
        var numbered = (CandidateKey[])keys.Clone();
        var columns = Enumerable.Range(0, keys.Length).Where(i => keys[i] is { IsOfGlitch: true, Glitch: Slot.NoGlitch });
        foreach (var same in columns.GroupBy(i => keys[i].Text).Where(same => same.Count() > 1))
        {
            foreach (var (glitch, column) in same.Index())
            {
                numbered[column] = keys[column] with { Glitch = Slot.FirstListed + glitch };
            }
        }

        return numbered;
    }

    /// <summary>Comments, rules under the header, and the header again where files were pasted together.</summary>
    private bool IsDecoration(string[] cells, bool isComment)
    {
        var isNumberedName = Keys[0].Meaning == Meaning.Name && cells[0] is ['#', >= '0' and <= '9', ..] && cells.Length == Keys.Length;
        return (isComment && !isNumberedName) || DelimitedText.IsRule(cells) || cells.SequenceEqual(Keys.Select(k => k.Text));
    }

    private void RequireShape(int line, string[] cells)
    {
        // A short row is what a truncated file ends in, and a long one what a decimal comma or a stray separator makes.
        var isShort = cells.Length <= Array.FindLastIndex(Keys, k => k.Meaning != Meaning.Unknown);
        if (isShort || Array.FindLastIndex(cells, c => c.Length > 0) >= Keys.Length)
        {
            var header = layout.HasHeader ? Invariant($"the header on line {layout.Start.Number}") : "-Header";
            var fix = isShort ? "Complete the row, or remove it."
                : layout.Separator == ',' && layout.HasHeader
                    ? "If the numbers have decimal commas, separate the columns with semicolons; put text that holds commas in quotes."
                    : "Name every column, and keep the separator out of the values.";
            throw file.Error(line, Invariant($"the row has {cells.Length} columns and {header} has {Keys.Length}. {fix}"));
        }

        if (cells[0].TrimEnd(':').ToLowerInvariant() is "total" or "totals" or "sum" or "summe")
        {
            throw file.Error(line, "this is a row of totals, not a candidate. Remove it.");
        }
    }

    /// <summary>The rows under one header, from a line on. DaysFrom is the origin of starts given in days.</summary>
    private sealed record Part(int FirstLine, CandidateKey[] Columns, CandidateSource Source, double DaysFrom);
}
