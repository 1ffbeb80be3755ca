using System.Text;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using SkiaSharp;

namespace GlitchSearch.Figures.Report;

/// <summary>
/// One HTML file for many results, with no script and no outside resource. A result becomes text when it is added and is kept
/// only while it is among those that get figures, so memory does not grow with their chains.
/// </summary>
/// <param name="title">The page's heading.</param>
/// <param name="figureCount">How many results get figures; the verdicts that most need a look come first.</param>
internal sealed class SearchReport(string title, int figureCount)
{
    private const int MostStudyRows = 1000;
    private const float ScreenPixelsPerPoint = 1.45f, Oversampling = 1.5f;

    private static readonly Verdict[] ByInterest = [Verdict.Glitch, Verdict.Inconclusive, Verdict.Smooth, Verdict.Instrumental, Verdict.Noise];

    private readonly List<Section> _sections = [];
    private readonly List<InjectionResult> _study = [];
    private readonly PriorityQueue<(int Index, object Source), (int, int)> _illustrated = new();
    private readonly HashSet<int> _leftBare = [];
    private int _injections;

    public bool IsEmpty => _sections.Count + _injections == 0;

    /// <summary>Adds data or a result, with the script that gives it again; false for any other object.</summary>
    public bool TryAdd(object source, string? command = null)
    {
        if (source is InjectionResult injection)
        {
            _study.AddRange(++_injections <= MostStudyRows ? [injection] : []);
            return true;
        }

        if (Sections.Of(source) is not { } section)
        {
            return false;
        }

        if (KindsOf(source).Length > 0)
        {
            var rank = source is FollowUpResult followUp ? Array.IndexOf(ByInterest, followUp.Verdict) : 0;
            _illustrated.Enqueue((_sections.Count, source), (-rank, -_sections.Count));
            _leftBare.UnionWith(_illustrated.Count > figureCount ? [_illustrated.Dequeue().Index] : []);
        }

        _sections.Add(section with { Command = command });
        return true;
    }

    public void Write(Stream stream, RunContext context)
    {
        Section[] sections = [.. _sections, .. _injections > 0 ? [Sections.Study(_study, _injections)] : Array.Empty<Section>()];
        var figures = DrawFigures(context);
        var version = typeof(SearchReport).Assembly.GetName().Version!.ToString(3);
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        writer.WriteLine(Html.Of($"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{title}</title>
            <style>{Html.Style()}</style></head>
            <body><h1 id="top">{title}</h1>
            {Overview(sections)}
            """));
        foreach (var (index, section) in sections.Index())
        {
            context.Report("Writing the report", (double)index / sections.Length);
            writer.WriteLine(Body(index, section, _leftBare.Contains(index)
                ? Html.Of($"<p class=\"data\">Only {figureCount} results have figures. Raise -FigureCount, or pipe this one to Export-SearchPlot.</p>")
                : Html.Of($"<div class=\"figures\">{Html.Join(figures[index])}</div>")));
        }

        writer.WriteLine(Html.Of($"<footer>GlitchSearch {version}. Method: Ashton, Prix and Jones, Phys. Rev. D 98, 063011 (2018).</footer></body></html>"));
    }

    private static FigureKind[] KindsOf(object source)
    {
        var kinds = FigureCatalog.DataOf(source) is null ? [] : FigureCatalog.KindsOf(source, new());
        return source switch
        {
            FollowUpResult { Verdict: Verdict.Noise } => [FigureKind.OffSource],
            FollowUpResult { Verdict: Verdict.Instrumental } => [FigureKind.Spectrogram, FigureKind.Cumulative, FigureKind.SlidingWindow],
            FollowUpResult => [.. kinds.Take(1).Union([FigureKind.SlidingWindow, FigureKind.Cumulative, FigureKind.GlitchCount, FigureKind.OffSource])],
            McmcResult { Parameters.Length: > 0 } => [kinds[0], FigureKind.Traces, FigureKind.Cumulative],
            SearchResult => [.. kinds.Take(1).Union([FigureKind.Cumulative])],
            TemplateCountResult => [],
            _ => [.. kinds.Take(1)],
        };
    }

    private static Html Overview(Section[] sections)
    {
        var numbered = sections.Index().ToLookup(s => s.Item.Verdict.Length > 0);
        var tally = ByInterest.Select(v => (Name: v.ToString(), Count: sections.Count(s => s.Verdict == v.ToString()))).Where(v => v.Count > 0).ToArray();
        var filters = tally.Select(v => Html.Of($"<label class=\"verdict {v.Name}\"><input type=\"checkbox\" id=\"show-{v.Name}\" checked> {v.Name}: {v.Count}</label>"));
        return Html.Join(
        [
            tally.Length > 1 ? Html.Of($"<p class=\"tally\">{Html.Join(filters)}</p>") : Html.Empty,
            Table("verdicts", ["Candidate", "Verdict", .. Sections.VerdictColumns], numbered[true]),
            Table("results", ["Result", .. Sections.ResultColumns], numbered[false]),
        ]);

        static Html Table(string id, string[] head, IEnumerable<(int Index, Section Item)> rows) => !rows.Any() ? Html.Empty : Html.Of($"""
            <div class="scroll"><table id="{id}" class="overview">
            <thead><tr>{Html.Join(head.Select(name => Html.Of($"<th scope=\"col\">{name}</th>")))}</tr></thead>
            <tbody>{Html.Join(rows.Select(row => Row(row.Index, row.Item)))}</tbody></table></div>
            """);

        static Html Row(int index, Section section) => Html.Of($"""
            <tr data-verdict="{section.Verdict}"><th scope="row"><a href="#r{index + 1}"><bdi>{Lettering.Clean(section.Name, 80)}</bdi></a></th>
            {(section.Verdict.Length > 0 ? Html.Of($"<td>{Badge(section)}</td>") : Html.Empty)}{Html.Join(section.Cells.Select(cell => Html.Of($"<td>{cell}</td>")))}</tr>
            """);
    }

    private static Html Badge(Section section) => section.Verdict.Length > 0 ? Html.Of($"<span class=\"verdict {section.Verdict}\">{section.Verdict}</span>") : Html.Empty;

    private static Html Body(int index, Section section, Html figures) => Html.Of($"""
        <section id="r{index + 1}" data-verdict="{section.Verdict}">
        <header><h2><bdi>{section.Name}</bdi></h2>{Badge(section)}<a href="#top">Top</a></header>
        {Html.List(section.Reasons, "reasons")}
        <div class="tables">{section.Tables}</div>
        {figures}
        {(section.Warnings.Count > 0 ? Html.Of($"<h3>Warnings</h3>{Html.List(section.Warnings, "warnings")}") : Html.Empty)}
        {(section.Command is { } command ? Html.Of($"<h3>To reproduce</h3><pre><code>{command}</code></pre>") : Html.Empty)}
        </section>
        """);

    // A figure that cannot be made, such as a window that leaves the data's band, must not cost the report.
    private static Html Draw(object source, FigureKind kind, RunContext context)
    {
        try
        {
            var figure = FigureCatalog.Make(source, kind, new() { Truth = FigureCatalog.DataOf(source)!.Signal, Context = context });
            var page = new PageLayout(figure);
            using var bitmap = FigureFile.Rasterise(figure, page, ScreenPixelsPerPoint * Oversampling, context.Cancellation);
            using var image = bitmap.Encode(SKEncodedImageFormat.Webp, 88);
            var (width, height) = ((int)(page.Width * ScreenPixelsPerPoint), (int)(page.Height * ScreenPixelsPerPoint));
            return Html.Of($"""
                <figure><img width="{width}" height="{height}" loading="lazy" alt="{figure.Description}" src="data:image/webp;base64,{Convert.ToBase64String(image.AsSpan())}">
                <figcaption>{figure.Description}</figcaption></figure>
                """);
        }
        catch (InputException e)
        {
            return Html.Of($"<p class=\"data\">No {kind.ToString()} figure: {e.Message}</p>");
        }
    }

    private ILookup<int, Html> DrawFigures(RunContext context)
    {
        var jobs = _illustrated.UnorderedItems.SelectMany(item => KindsOf(item.Element.Source), (item, kind) => (item.Element.Index, item.Element.Source, Kind: kind)).ToArray();
        var (figures, done) = (new Html[jobs.Length], 0);
        context.For(jobs.Length, i =>
        {
            figures[i] = Draw(jobs[i].Source, jobs[i].Kind, context.Inner);
            context.Report("Drawing the figures", (double)Interlocked.Increment(ref done) / jobs.Length);
        });
        return jobs.Zip(figures).ToLookup(pair => pair.First.Index, pair => pair.Second);
    }
}
