using GlitchSearch.Figures.Drawing;

namespace GlitchSearch.Figures.Report;

/// <summary>One of the tables that open a report, with a row and a link for each section.</summary>
/// <param name="id">Its name in the page.</param>
/// <param name="columns">The heads of its columns.</param>
internal sealed class Overview(string id, string[] columns) : IDisposable
{
    /// <summary>The rows that a browser lays out at once. The script turns the pages.</summary>
    public const int PageRows = 200;

    private readonly Spool _rows = new();

    public int Count => _rows.Count;

    public static Html Badge(string verdict) =>
        verdict.Length > 0 ? Html.Of($"<span class=\"verdict {verdict}\">{verdict}</span>") : Html.Empty;

    /// <summary>Adds the row of the section with an index.</summary>
    public void Add(int index, Section section)
    {
        var verdict = section.Verdict.Length > 0 ? Html.Of($"<td>{Badge(section.Verdict)}</td>") : Html.Empty;
        var cells = section.Verdict == Sections.Failed
            ? Html.Of($"<td class=\"cause\" colspan=\"{columns.Length - 2}\">{section.Reasons[0]}</td>")
            : Html.Join(section.Cells.Select(cell => Html.Of($"<td>{cell}</td>")), separator: "");
        var hidden = Count < PageRows ? Html.Empty : Html.Of($" class=\"later\"");
        var link = Html.Of($"<a href=\"#r{index + 1}\"><bdi>{Lettering.Clean(section.Name, 80)}</bdi></a>");
        _rows.Add(Html.Of($"<tr data-verdict=\"{section.Verdict}\"{hidden}><th scope=\"row\">{link}</th>{verdict}{cells}</tr>\n"));
    }

    public void WriteTo(Stream stream)
    {
        if (Count == 0)
        {
            return;
        }

        var head = Html.Join(columns.Select(name => Html.Of($"<th scope=\"col\">{name}</th>")));
        Html.Of($"""
            <div class="scroll"><table id="{id}" class="overview" data-page-rows="{PageRows}">
            <thead><tr>{head}</tr></thead><tbody>
            """).WriteTo(stream);
        foreach (var row in _rows.Read())
        {
            stream.Write(row);
        }

        Html.Of($"</tbody></table></div>").WriteTo(stream);
    }

    public void Dispose() => _rows.Dispose();
}
