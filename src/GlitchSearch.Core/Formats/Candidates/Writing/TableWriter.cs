using System.Text;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Formats.CandidateWriter;

namespace GlitchSearch.Formats;

/// <summary>Writes candidates as a table with a header line, in the units of their properties. What a row lacks is empty.</summary>
internal static class TableWriter
{
    // So many points of a wander fit in the longest row that is read.
    private const int MostPoints = 2000;

    public static string Text(IReadOnlyList<WrittenCandidate> candidates, char separator, List<string> warnings, RunContext context)
    {
        // The columns are known only after the last row, and a million rows should not wait as tables of their own.
        OrderedDictionary<string, int> columns = [];
        List<string?[]> rows = [];
        foreach (var item in candidates)
        {
            context.Report("Writing the candidates", (double)rows.Count / candidates.Count);
            var cells = Cells(item, warnings).Where(cell => cell.Text is not null).ToList();
            cells.ForEach(cell => columns.TryAdd(cell.Column, columns.Count));
            var row = new string?[columns.Count];
            cells.ForEach(cell => row[columns[cell.Column]] = cell.Text);
            rows.Add(row);
        }

        StringBuilder text = new();
        text.AppendJoin(separator, columns.Keys).Append('\n');

        // In a table of tabs an empty cell could pass for alignment.
        var empty = separator == '\t' ? "-" : "";
        foreach (var row in rows)
        {
            text.AppendJoin(separator, Enumerable.Range(0, columns.Count).Select(i => row.ElementAtOrDefault(i) ?? empty)).Append('\n');
        }

        return text.ToString();
    }

    private static List<(string Column, string? Text)> Cells(WrittenCandidate item, List<string> warnings)
    {
        var candidate = item.Candidate;
        List<(string, string?)> cells = [("Name", Quoted(SafeText.Cell(SafeText.Line(candidate.Name))))];
        void Add(string column, double? value, string? errorName = null)
        {
            cells.Add((column, value is { } number ? Number(number) : null));
            if (value is not null && candidate.Uncertainties.TryGetValue(errorName ?? column, out var error))
            {
                cells.Add(($"{column}_err", Number(error)));
            }
        }

        for (var order = 0; order < Math.Max(2, candidate.Spins.Count); order++)
        {
            Add(Invariant($"F{order}"), candidate.Spins.ElementAtOrDefault(order));
        }

        Add(nameof(candidate.Alpha), candidate.Alpha);
        Add(nameof(candidate.Delta), candidate.Delta);
        Add(nameof(candidate.ReferenceTime), candidate.ReferenceTime);
        Add(nameof(candidate.TwoF), candidate.TwoF);
        Add(nameof(candidate.H0), candidate.H0);
        Add(nameof(candidate.CosIota), candidate.CosIota);
        Add(nameof(candidate.Psi), candidate.Psi);
        Add(nameof(candidate.Phi0), Phi0(candidate));
        var model = new Template([1], default, 0) { Orbit = candidate.Orbit, Transient = candidate.Transient };
        foreach (var parameter in Parameter.AllOf(model).Where(each => each.Kind > ParameterKind.Delta))
        {
            Add(parameter.Name, parameter.ValueIn(model));
        }

        cells.Add((nameof(candidate.TransientWindow), candidate.TransientWindow?.ToString()));
        foreach (var (index, entry) in GlitchEntry.AllOf(candidate).Index())
        {
            var one = new Template([1], default, 0, [entry.Glitch]);
            foreach (var parameter in Parameter.AllOf(one).Where(each => each.Info.OfGlitch))
            {
                Add(Invariant($"{parameter.Name}_{index + 1}"), parameter.ValueIn(one),
                    entry.ErrorName(candidate, parameter.Kind, parameter.Order));
            }
        }

        cells.AddRange(OwnColumns.Of(candidate with { Wander = Wander(item, MostPoints, warnings) })
            .Select(cell => (cell.Column, Quoted(cell.Text))));
        return cells;
    }

    private static string? Quoted(string? text) => text is null || NumberStyle.IsNumber(text)
        ? text
        : $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
