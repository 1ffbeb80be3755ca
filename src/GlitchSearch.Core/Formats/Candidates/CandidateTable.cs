using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>A table with one candidate a row: CSV, TSV, ECSV, or the space-separated lists of LALSuite and PyFstat.</summary>
internal sealed class CandidateTable(TextFile file, TableLayout layout)
{
    private const string Unfinished =
        "The list does not end with %DONE, so the search did not finish or the file is cut short. Rows may be missing.";

    // The row of units under the header, which is known once the rows have been gone through.
    private string[] _units = [];

    private CandidateKey[] Keys => layout.Keys;

    /// <summary>The rows are gone through more than once and never all held, since a million of them would take a gigabyte.</summary>
    public IEnumerable<Candidate> Read(CandidateOptions options, BareToplist? toplist = null)
    {
        var numbers = Rows().SelectMany(row => row.Cells.Where((_, i) => i < Keys.Length && Keys[i].Meaning != Meaning.Name));
        var style = new NumberStyle(numbers, layout.Separator == ';');
        var parts = Parts(options, style, toplist);
        var at = 0;
        return CandidateSource.Each(file, options, Rows(), row =>
        {
            while (at + 1 < parts.Length && parts[at + 1].FirstLine <= row.Line)
            {
                at++;
            }

            return Build(parts[at], style, row.Line, row.Cells);
        });
    }

    private Part[] Parts(CandidateOptions options, NumberStyle style, BareToplist? toplist)
    {
        var firstRow = Rows().FirstOrDefault().Cells ?? [];
        var top = new TableNotes(file, [.. file.Lines.TakeWhile(line => line.Number < layout.Start.Number)]);
        var isUnfinished = top.PromisesEnd && !Keys.Any(key => key.Meaning == Meaning.TransientStart)
            && !file.Text.AsSpan().TrimEnd().EndsWith("%DONE");
        var skyCount = new Lazy<int>(SkyCount);
        var parts = JoinedTables.Headers(file, layout).Prepend((Line: 0, Notes: top)).Select(header =>
        {
            var columns = Columns(header.Notes.WithUnits(top.WithUnits(Keys)), _units, firstRow);
            var source = new CandidateSource(file, options, columns, style) { Search = header.Notes.Search(skyCount) };
            header.Notes.Share(source, columns);
            toplist?.Share(source);
            WarnOfBareErrors(source, columns, firstRow);
            if (isUnfinished)
            {
                source.Warn(Unfinished);
            }

            var daysFrom = columns.Any(CountsDays) ? EarliestTransient(header.Notes) : 0;
            return new Part(header.Line, columns, source, daysFrom, PlainTextRows.For(columns, source, style));
        }).ToArray();

        // Joined lists are the parts of one search.
        var trials = parts.Select(part => part.Source.Search).Distinct().Sum(search => search?.Trials);
        foreach (var source in parts.Select(part => part.Source).Where(source => source.Search?.Trials is not null))
        {
            source.Search = source.Search! with { Trials = trials };
        }

        return parts;
    }

    private int SkyCount()
    {
        var (alpha, delta) = (Array.FindIndex(Keys, k => k.Meaning == Meaning.Alpha), Array.FindIndex(Keys, k => k.Meaning == Meaning.Delta));
        return Rows().Select(row => (row.Cells.ElementAtOrDefault(alpha), row.Cells.ElementAtOrDefault(delta))).Distinct().Count();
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
        if (part.Plain?.Build(cells) is { } quick)
        {
            return quick;
        }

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

        var candidate = builder.Build();
        part.Plain?.Learn(candidate);
        return candidate;
    }

    private double EarliestTransient(TableNotes notes) => notes.EarliestTransient
        ?? throw file.Error(layout.Start.Number, "t0_ML[d] counts days from a time that the file does not state. Give it in GPS seconds.");

    private IEnumerable<(int Line, string[] Cells)> Rows()
    {
        var count = 0;
        _units = [];
        foreach (var (line, cells, isComment) in DelimitedText.Rows(file, layout.Start, layout.Separator))
        {
            if (layout.HasHeader && line == layout.Start.Number)
            {
                continue;
            }

            var bare = isComment && count == 0 ? Uncommented(cells) : cells;
            if (count == 0 && _units.Length == 0 && TableLayout.IsUnits(bare, Keys) && (!isComment || bare.Length == Keys.Length))
            {
                _units = bare;
            }
            else if (!IsDecoration(cells, isComment))
            {
                CandidateFile.RequireRoom(file, count++);
                yield return (line, cells);
            }
        }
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
    private sealed record Part(int FirstLine, CandidateKey[] Columns, CandidateSource Source, double DaysFrom, PlainTextRows? Plain);
}
