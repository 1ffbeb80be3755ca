using System.Text;
using GlitchSearch.Figures.Report;

namespace GlitchSearch.Figures.Tables;

/// <summary>A table as it is written: a row has one cell for each heading, which is null where it does not apply.</summary>
internal sealed record PaperTable(string Caption, Heading[] Headings, Cell?[][] Rows)
{
    /// <summary>Whether a column holds words, which are set flush left.</summary>
    public bool IsText(int column) => Rows.All(row => row[column] is null or Words);

    /// <summary>The same with some of the columns.</summary>
    public PaperTable With(IReadOnlyList<int> columns) =>
        new(Caption, [.. columns.Select(i => Headings[i])], [.. Rows.Select(row => columns.Select(i => row[i]).ToArray())]);
}

/// <summary>The tables of some results, for a paper. Results of one kind share their tables, which have no empty column.</summary>
/// <param name="format">Writes the tables as text.</param>
internal sealed class PaperTables(Func<IReadOnlyList<PaperTable>, string> format) : IResultDocument
{
    private readonly List<TableRow> _rows = [];
    private int _count;

    public bool IsEmpty => _rows.Count == 0;

    public bool TryAdd(object source, string? command = null)
    {
        var rows = ResultRows.Of(source, _count + 1);
        _rows.AddRange(rows ?? []);
        _count += rows is null ? 0 : 1;
        return rows is not null;
    }

    public void AddFailure(string name, string cause)
    {
        _rows.Add(ResultRows.Failure(name));
        _count++;
    }

    public void Write(Stream stream, RunContext context)
    {
        context.Report("Writing the tables", 0);
        stream.Write(Encoding.UTF8.GetBytes(format([.. _rows.GroupBy(row => row.Caption).Select(rows => Gather(rows.Key, [.. rows]))])));
    }

    public void Dispose()
    {
    }

    // A column that only a later row has comes after the one that it follows there.
    private static PaperTable Gather(string caption, TableRow[] rows)
    {
        List<Heading> headings = [];
        foreach (var row in rows)
        {
            var place = 0;
            foreach (var (heading, _) in row.Cells)
            {
                var known = headings.IndexOf(heading);
                headings.InsertRange(place, known < 0 ? [heading] : []);
                place = known < 0 ? place + 1 : known + 1;
            }
        }

        headings.RemoveAll(heading => !rows.Any(row => row.Cells.Any(entry => entry.Cell is not null && entry.Heading == heading)));
        Cell?[][] cells =
            [.. rows.Select(row => headings.Select(heading => row.Cells.FirstOrDefault(entry => entry.Heading == heading).Cell).ToArray())];
        var hasErrors = cells.Any(row => row.Any(cell => cell is Rounded { HasError: true }));
        return new(caption + (hasErrors ? " Brackets hold the standard error in the last digits." : ""), [.. headings], cells);
    }
}
