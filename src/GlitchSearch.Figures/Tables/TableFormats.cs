using System.Text;

namespace GlitchSearch.Figures.Tables;

/// <summary>Writes tables as LaTeX that needs no package, or as Markdown.</summary>
internal static class TableFormats
{
    // What fits a page in small type: so many rows, and so many digits across, with three between columns.
    private const int PageRows = 40, PageWidth = 116, ColumnGap = 3;

    public static string Latex(IReadOnlyList<PaperTable> tables)
    {
        StringBuilder text = new($"% Tables by GlitchSearch {Formats.ModuleVersion.Text}. Use \\input; no package is needed.\n");
        var floats = 0;
        foreach (var table in tables)
        {
            foreach (var (index, part) in Parts(table).Index())
            {
                // LaTeX holds only so many floats before it runs out of room for them.
                const int MostWaiting = 16;
                text.Append(++floats % MostWaiting == 0 ? "\n\\clearpage\n" : "\n");
                AddLatex(text, part, index == 0 ? table.Caption : "Continued.");
            }
        }

        return text.ToString();
    }

    public static string Markdown(IReadOnlyList<PaperTable> tables) => string.Join('\n', tables.Select(table =>
    {
        static string Line(IEnumerable<string> cells) => $"| {string.Join(" | ", cells)} |\n";
        return $"{Escapes.Markdown(table.Caption)}\n\n"
            + Line(table.Headings.Select(heading => Escapes.Markdown(heading.Plain)))
            + Line(table.Headings.Select((_, column) => table.IsText(column) ? ":--" : "--:"))
            + string.Concat(table.Rows.Select(row => Line(row.Select(cell => cell?.Markdown ?? "–"))));
    }));

    // A table that is too wide or too long for a page is cut, and each part repeats the first column.
    private static IEnumerable<PaperTable> Parts(PaperTable table)
    {
        int Width(int column) =>
            ColumnGap + table.Rows.Select(row => row[column]?.Width ?? 0).Append(table.Headings[column].Plain.Length).Max();
        int[] widths = [.. table.Headings.Select((_, column) => Width(column))];
        List<List<int>> groups = [[0]];
        foreach (var column in Enumerable.Range(1, Math.Max(0, widths.Length - 1)))
        {
            groups.AddRange(groups[^1].Count > 1 && groups[^1].Sum(i => widths[i]) + widths[column] > PageWidth ? [[0]] : []);
            groups[^1].Add(column);
        }

        return groups.Select(table.With).SelectMany(part => part.Rows.Chunk(PageRows).Select(rows => part with { Rows = rows }));
    }

    private static void AddLatex(StringBuilder text, PaperTable table, string caption)
    {
        void AddRow(IEnumerable<string> cells) => text.AppendJoin(" & ", cells).Append(" \\\\\n");
        text.Append("\\begin{table*}\n\\caption{").Append(Escapes.Tex(caption))
            .Append("}\n\\centering\\small\n\\renewcommand{\\arraystretch}{1.2}\n");
        text.Append("\\begin{tabular}{").AppendJoin("", table.Headings.Select((_, column) => table.IsText(column) ? 'l' : 'r'))
            .Append("}\n\\hline\\hline\n");
        AddRow(table.Headings.Select(heading => heading.Tex));
        text.Append("\\hline\n");
        foreach (var row in table.Rows)
        {
            AddRow(row.Select(cell => cell?.Tex ?? "--"));
        }

        text.Append("\\hline\n\\end{tabular}\n\\end{table*}\n");
    }
}
