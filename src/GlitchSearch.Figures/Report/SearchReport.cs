using System.Security.Cryptography;
using System.Text;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;

namespace GlitchSearch.Figures.Report;

/// <summary>
/// One HTML file for many results, with no outside resource. A result becomes text on a spool when it is added, and is kept
/// only while it is among those that get figures, so memory does not grow with the number of results.
/// </summary>
/// <param name="title">The page's heading.</param>
/// <param name="figureCount">How many results get figures; the verdicts that most need a look come first.</param>
/// <param name="sectionBytes">The room for the sections without figures, which go to the verdicts in the same order.</param>
internal sealed class SearchReport(string title, int figureCount, long sectionBytes = SearchReport.UsualSectionBytes) : IResultDocument
{
    /// <summary>With the rows of 10,000 candidates and the figures of 40, a report then stays under 20 MB.</summary>
    public const long UsualSectionBytes = 4_000_000;

    // The room for the sections with figures, and what is added to it for each beyond the usual count.
    private const long FigureBytes = 9_000_000, BytesOfOne = 400_000;

    private const int UsualFigureCount = 40, MostStudyRows = 1000, PiecesOfSection = 3;

    private static readonly string[] ByInterest =
        ["Glitch", "Wandering", "Transient", "Inconclusive", "Smooth", "Instrumental", "Noise", Sections.Failed];

    private readonly Overview _verdicts = new("verdicts", ["Candidate", "Verdict", .. Sections.VerdictColumns]);
    private readonly Overview _results = new("results", ["Result", .. Sections.ResultColumns]);

    // A section's residuals stand after its first piece, and its other figures after the second.
    private readonly Spool _bodies = new();
    private readonly List<(bool HasFigures, int Rank, long Bytes)> _sections = [];
    private readonly Campaign _campaign = new();
    private readonly int[] _tally = new int[ByInterest.Length];
    private readonly List<InjectionResult> _study = [];
    private readonly List<UpperLimitResult> _limits = [];
    private readonly PriorityQueue<(int Index, object Source), (int, int)> _illustrated = new();
    private int _injections;

    public bool IsEmpty => _sections.Count + _injections + _limits.Count == 0;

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
        var rank = RankOf(section.Verdict, isRepeat: source is FollowUpResult { SameAs: not null });
        if (source is FollowUpResult followUp)
        {
            _campaign.Add(_sections.Count, section.Name, followUp);
        }

        if (hasFigures)
        {
            _illustrated.Enqueue((_sections.Count, source), (-rank, -_sections.Count));
            if (_illustrated.Count > figureCount)
            {
                _illustrated.Dequeue();
            }
        }

        Add(section with { Command = command }, hasFigures, rank);
        return true;
    }

    public void AddFailure(string name, string cause)
    {
        _campaign.AddFailure();
        Add(new(name, Html.Empty) { Verdict = Sections.Failed, Reasons = [cause] }, false, RankOf(Sections.Failed));
    }

    public void Write(Stream stream, RunContext context)
    {
        if (_injections > 0)
        {
            Add(Sections.Study(_study, _injections), hasFigures: false, rank: 0);
            _study.Clear();
            _injections = 0;
        }

        // The limits of all bands make one section, and those of all durations another.
        foreach (var limits in _limits.GroupBy(limit => limit.Duration is null))
        {
            TryAdd(limits.ToArray());
        }

        _limits.Clear();
        var figures = WithinRoom(ReportFigures.Draw(_illustrated.UnorderedItems.Select(item => item.Element), context));
        var kept = KeptSections(figures.Contains);

        // The page allows its own script and no other. Where there is nothing to sort or to page through, it has none.
        var script = _verdicts.Count > 1 || _sections.Count > Overview.PageRows ? Html.Resource("report.js") : null;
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
            {{_campaign.Markup(kept.Contains, context)}}
            {{Omissions(kept.Count)}}
            {{Tally()}}
            """).WriteTo(stream);
        _verdicts.WriteTo(stream, kept.Contains);
        _results.WriteTo(stream, kept.Contains);
        WriteSections(stream, figures, kept, context);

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

    // A source that was found before comes after every distinct one.
    private static int RankOf(string verdict, bool isRepeat = false) =>
        Math.Max(2 * Math.Max(0, Array.IndexOf(ByInterest, verdict)), isRepeat ? 2 * Array.IndexOf(ByInterest, "Smooth") + 1 : 0);

    // Stars with many glitches have large figures, and a long list of lines makes long scripts.
    private ILookup<int, (FigureKind Kind, Html Markup)> WithinRoom(ILookup<int, (FigureKind Kind, Html Markup)> figures)
    {
        var room = Math.Max(sectionBytes, FigureBytes + BytesOfOne * Math.Max(0, figureCount - UsualFigureCount));
        return figures.OrderBy(own => (_sections[own.Key].Rank, own.Key))
            .TakeWhile((own, place) => (room -= _sections[own.Key].Bytes + own.Sum(figure => figure.Markup.Length)) >= 0 || place == 0)
            .SelectMany(own => own, (own, figure) => (own.Key, figure))
            .ToLookup(each => each.Key, each => each.figure);
    }

    private HashSet<int> KeptSections(Func<int, bool> isIllustrated)
    {
        var room = sectionBytes;
        var all = Enumerable.Range(0, _sections.Count).ToLookup(isIllustrated);
        return [.. all[true], .. all[false].OrderBy(index => _sections[index].Rank).TakeWhile(index => (room -= _sections[index].Bytes) >= 0)];
    }

    private Html Omissions(int kept) => kept == _sections.Count ? Html.Empty : Html.Of($"""
        <p class="data">To keep this file small, {_sections.Count - kept} of {_sections.Count} results have only their row, which shows
        its first reason under the pointer. -AllSections gives each its section.</p>
        """);

    private void Add(Section section, bool hasFigures, int rank)
    {
        var (index, size) = (_sections.Count, _bodies.Size);
        (section.Verdict.Length > 0 ? _verdicts : _results).Add(index, section);
        if (Array.IndexOf(ByInterest, section.Verdict) is >= 0 and var kind)
        {
            _tally[kind]++;
        }

        _bodies.Add(Html.Of($"""
            <section id="r{index + 1}" data-verdict="{section.Verdict}">
            <header><h2><bdi>{section.Name}</bdi></h2>{Overview.Badge(section.Verdict)}<a href="#top">Top</a></header>
            {Html.List(section.Reasons, "reasons")}
            """));
        _bodies.Add(Html.Of($"<div class=\"tables\">{section.Tables}</div>"));
        _bodies.Add(Html.Of($"""
            {(section.Warnings.Count > 0 ? Html.Of($"<h3>Warnings</h3>{Html.List(section.Warnings, "warnings")}") : Html.Empty)}
            {(section.Command is { } command ? Html.Of($"<h3>To reproduce</h3><pre><code>{command}</code></pre>") : Html.Empty)}
            </section>
            """));
        _sections.Add((hasFigures, rank, _bodies.Size - size));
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
    private void WriteSections(Stream stream, ILookup<int, (FigureKind Kind, Html Markup)> figures, HashSet<int> kept, RunContext context)
    {
        var count = _sections.Count;
        var bare = Html.Of($"<p class=\"data\">Only {figures.Count} results have figures. Raise -FigureCount, or pipe this one to Export-SearchPlot.</p>");
        foreach (var (index, pieces) in _bodies.Read().Chunk(PiecesOfSection).Index().Where(section => kept.Contains(section.Index)))
        {
            context.Report("Writing the report", (double)index / count);
            var isFolded = count > Overview.PageRows && !figures.Contains(index);
            (isFolded ? Html.Of($"<noscript id=\"folded-r{index + 1}\">") : Html.Empty).WriteTo(stream);
            var leads = figures[index].ToLookup(figure => figure.Kind == FigureKind.Residuals, figure => figure.Markup);
            stream.Write(pieces[0]);
            (leads[true].Any() ? Html.Of($"<div class=\"lead\">{Html.Join(leads[true])}</div>") : Html.Empty).WriteTo(stream);
            stream.Write(pieces[1]);
            var own = figures.Contains(index) ? Html.Of($"<div class=\"figures\">{Html.Join(leads[false])}</div>") : bare;
            (_sections[index].HasFigures ? own : Html.Empty).WriteTo(stream);
            stream.Write(pieces[2]);
            (isFolded ? Html.Of($"</noscript>") : Html.Empty).WriteTo(stream);
        }
    }
}
