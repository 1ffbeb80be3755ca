using GlitchSearch.Figures.Drawing;

namespace GlitchSearch.Figures.Report;

/// <summary>One of the tables that open a report, with a row and a link for each section.</summary>
/// <param name="id">Its name in the page.</param>
/// <param name="columns">The heads of its columns.</param>
internal sealed class Overview(string id, string[] columns) : IDisposable
{
    /// <summary>The rows that a browser lays out at once. The script turns the pages.</summary>
    public const int PageRows = 200;

    // Each row twice: with a link to its section, and without for a report that has no room for the section.
    private readonly Spool _rows = new();
    private readonly List<int> _sections = [];

    public int Count => _sections.Count;

    /// <summary>A name, as a link where it has a section with an index.</summary>
    public static Html Name(string name, int? index) => index is { } at
        ? Html.Of($"<a href=\"#r{at + 1}\"><bdi>{Lettering.Clean(name, 80)}</bdi></a>")
        : Html.Of($"<bdi>{Lettering.Clean(name, 80)}</bdi>");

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
        var reason = section.Reasons.Count > 0 ? Html.Of($" title=\"{Lettering.Clean(section.Reasons[0], 160)}\"") : Html.Empty;
        void AddRow(Html attributes, Html name) =>
            _rows.Add(Html.Of($"<tr data-verdict=\"{section.Verdict}\"{hidden}{attributes}><th scope=\"row\">{name}</th>{verdict}{cells}</tr>\n"));
        AddRow(Html.Empty, Name(section.Name, index));
        AddRow(reason, Name(section.Name, null));
        _sections.Add(index);
    }

    public void WriteTo(Stream stream, Func<int, bool> hasSection)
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
        foreach (var (both, index) in _rows.Read().Chunk(2).Zip(_sections))
        {
            stream.Write(both[hasSection(index) ? 0 : 1]);
        }

        Html.Of($"</tbody></table></div>").WriteTo(stream);
    }

    public void Dispose() => _rows.Dispose();
}
