using System.Security.Cryptography;
using System.Text;
using GlitchSearch.Searches;

namespace GlitchSearch.Figures.Report;

/// <summary>
/// One HTML file for many results, with no outside resource. A result becomes text on a spool when it is added, and is kept
/// only while it is among those that get figures, so memory does not grow with the number of results.
/// </summary>
/// <param name="title">The page's heading.</param>
/// <param name="figureCount">How many results get figures; the verdicts that most need a look come first.</param>
internal sealed class SearchReport(string title, int figureCount) : IDisposable
{
    private const int MostStudyRows = 1000;

    private static readonly string[] ByInterest = ["Glitch", "Transient", "Inconclusive", "Smooth", "Instrumental", "Noise", Sections.Failed];

    private readonly Overview _verdicts = new("verdicts", ["Candidate", "Verdict", .. Sections.VerdictColumns]);
    private readonly Overview _results = new("results", ["Result", .. Sections.ResultColumns]);

    // Each section is two pieces, before and after its figures.
    private readonly Spool _bodies = new();
    private readonly List<bool> _hasFigures = [];
    private readonly int[] _tally = new int[ByInterest.Length];
    private readonly List<InjectionResult> _study = [];
    private readonly List<UpperLimitResult> _limits = [];
    private readonly PriorityQueue<(int Index, object Source), (int, int)> _illustrated = new();
    private int _injections;

    public bool IsEmpty => _hasFigures.Count + _injections + _limits.Count == 0;

    /// <summary>Adds data or a result, with the script that gives it again; false for any other object.</summary>
    public bool TryAdd(object source, string? command = null)
    {
        if (source is InjectionResult injection)
        {
            _study.AddRange(++_injections <= MostStudyRows ? [injection] : []);
            return true;
        }

        if (source is UpperLimitResult limit)
        {
            _limits.Add(limit);
            return true;
        }

        if (Sections.Of(source) is not { } section)
        {
            return false;
        }

        var hasFigures = ReportFigures.KindsOf(source).Length > 0;
        if (hasFigures)
        {
            var rank = Math.Max(0, Array.IndexOf(ByInterest, section.Verdict));
            _illustrated.Enqueue((_hasFigures.Count, source), (-rank, -_hasFigures.Count));
            if (_illustrated.Count > figureCount)
            {
                _illustrated.Dequeue();
            }
        }

        Add(section with { Command = command }, hasFigures);
        return true;
    }

    /// <summary>Adds a candidate that has no result.</summary>
    public void AddFailure(string name, string cause) =>
        Add(new(name, Html.Empty) { Verdict = Sections.Failed, Reasons = [cause] }, false);

    public void Write(Stream stream, RunContext context)
    {
        if (_injections > 0)
        {
            Add(Sections.Study(_study, _injections), hasFigures: false);
            _study.Clear();
            _injections = 0;
        }

        // The limits of all bands make one section, and those of all durations another.
        foreach (var limits in _limits.GroupBy(limit => limit.Duration is null))
        {
            TryAdd(limits.ToArray());
        }

        _limits.Clear();
        var figures = ReportFigures.Draw(_illustrated.UnorderedItems.Select(item => item.Element), context);

        // The page allows its own script and no other. Where there is nothing to sort or to page through, it has none.
        var script = _verdicts.Count > 1 || _hasFigures.Count > Overview.PageRows ? Html.Resource("report.js") : null;
        var scriptPolicy = script is null ? Html.Empty : Html.Of($"; script-src 'sha256-{Hash(script)}'");
        Html.Of($$"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'{{scriptPolicy}}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{{title}}</title>
            <style>{{Html.Resource("report.css")}}</style>
            <noscript><style>tr.later { display: table-row; }</style></noscript></head>
            <body><h1 id="top">{{title}}</h1>
            {{Tally()}}
            """).WriteTo(stream);
        _verdicts.WriteTo(stream);
        _results.WriteTo(stream);
        WriteSections(stream, figures, context);

        var version = typeof(SearchReport).Assembly.GetName().Version!.ToString(3);
        Html.Of($"""
            <footer>GlitchSearch {version}. Method: Ashton, Prix and Jones, Phys. Rev. D 98, 063011 (2018).</footer>
            {(script is null ? Html.Empty : Html.Of($"<script>{script}</script>"))}</body></html>
            """).WriteTo(stream);
    }

    public void Dispose()
    {
        _verdicts.Dispose();
        _results.Dispose();
        _bodies.Dispose();
    }

    private static string Hash(Html script) => Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script.ToString())));

    private void Add(Section section, bool hasFigures)
    {
        var index = _hasFigures.Count;
        _hasFigures.Add(hasFigures);
        (section.Verdict.Length > 0 ? _verdicts : _results).Add(index, section);
        if (Array.IndexOf(ByInterest, section.Verdict) is >= 0 and var kind)
        {
            _tally[kind]++;
        }

        _bodies.Add(Html.Of($"""
            <section id="r{index + 1}" data-verdict="{section.Verdict}">
            <header><h2><bdi>{section.Name}</bdi></h2>{Overview.Badge(section.Verdict)}<a href="#top">Top</a></header>
            {Html.List(section.Reasons, "reasons")}
            <div class="tables">{section.Tables}</div>
            """));
        _bodies.Add(Html.Of($"""
            {(section.Warnings.Count > 0 ? Html.Of($"<h3>Warnings</h3>{Html.List(section.Warnings, "warnings")}") : Html.Empty)}
            {(section.Command is { } command ? Html.Of($"<h3>To reproduce</h3><pre><code>{command}</code></pre>") : Html.Empty)}
            </section>
            """));
    }

    private Html Tally()
    {
        Html[] boxes =
        [
            .. ByInterest.Zip(_tally).Where(kind => kind.Second > 0).Select(kind => Html.Of(
                $"<label class=\"verdict {kind.First}\"><input type=\"checkbox\" id=\"show-{kind.First}\" checked> {kind.First}: {kind.Second}</label>")),
        ];
        return boxes.Length > 1 ? Html.Of($"<p class=\"tally\">{Html.Join(boxes)}</p>") : Html.Empty;
    }

    // A browser that runs scripts takes what is within <noscript> as plain text, which is many times quicker than as a page.
    // So in a long report a section without figures is opened when its link is followed, and at once where scripts are off.
    private void WriteSections(Stream stream, ILookup<int, Html> figures, RunContext context)
    {
        var count = _hasFigures.Count;
        var bare = Html.Of($"<p class=\"data\">Only {figureCount} results have figures. Raise -FigureCount, or pipe this one to Export-SearchPlot.</p>");
        foreach (var (index, halves) in _bodies.Read().Chunk(2).Index())
        {
            context.Report("Writing the report", (double)index / count);
            var isFolded = count > Overview.PageRows && !figures.Contains(index);
            (isFolded ? Html.Of($"<noscript id=\"folded-r{index + 1}\">") : Html.Empty).WriteTo(stream);
            stream.Write(halves[0]);
            var own = figures.Contains(index) ? Html.Of($"<div class=\"figures\">{Html.Join(figures[index])}</div>") : bare;
            (_hasFigures[index] ? own : Html.Empty).WriteTo(stream);
            stream.Write(halves[1]);
            (isFolded ? Html.Of($"</noscript>") : Html.Empty).WriteTo(stream);
        }
    }
}
