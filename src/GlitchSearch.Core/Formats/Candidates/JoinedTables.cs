namespace GlitchSearch.Formats;

/// <summary>
/// Finds the headers further down in a file that was joined from several lists. Each can have its own reference time and fixed
/// values, which then hold for the rows below it.
/// </summary>
internal static class JoinedTables
{
    /// <summary>Each later header, with the first line under it.</summary>
    public static IEnumerable<(int Line, TableNotes Notes)> Headers(TextFile file, TableLayout layout)
    {
        List<TextLine> comments = [];
        var isBelowRows = !layout.HasHeader;
        foreach (var line in file.Lines.Where(line => line.Number > layout.Start.Number))
        {
            if (line.IsComment)
            {
                if (isBelowRows && comments.Count < TableNotes.MostLines)
                {
                    comments.Add(line);
                }

                continue;
            }

            isBelowRows = true;
            if (comments.Count == 0)
            {
                continue;
            }

            comments.ForEach(comment => RequireSameColumns(file, layout, comment));
            var notes = new TableNotes(file, [.. comments]);
            if (notes.IsHeader || comments[0].Text.StartsWith("# %ECSV", StringComparison.Ordinal))
            {
                yield return (line.Number, notes);
            }

            comments.Clear();
        }
    }

    private static void RequireSameColumns(TextFile file, TableLayout layout, TextLine comment)
    {
        // A row that was commented out has no need of a closer look.
        if (!layout.HasHeader || comment.Text.Length > 2000 || comment.Text.AsSpan().ContainsAny("=:'."))
        {
            return;
        }

        var keys = Array.ConvertAll(DelimitedText.Header(file, comment, layout.Separator), CandidateKey.Parse);
        var namesColumns = keys.Length > 1 && keys.Any(key => key.IsFrequency)
            && 2 * keys.Count(key => key.Meaning != Meaning.Unknown) > keys.Length;
        if (namesColumns && !keys.Select(key => key.Text).SequenceEqual(layout.Keys.Select(key => key.Text)))
        {
            throw file.Error(comment.Number, Invariant($"this header has other columns than that on line {layout.Start.Number}. ")
                + "Keep lists with different columns in separate files.");
        }
    }
}
