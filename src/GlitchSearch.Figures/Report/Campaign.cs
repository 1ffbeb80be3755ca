using GlitchSearch.Figures.Plots;
using GlitchSearch.Figures.Tables;
using GlitchSearch.Searches;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.Figures.Report;

/// <summary>What opens a report of follow-ups: how the list shrank, a figure of all candidates, and the distinct sources.</summary>
internal sealed class Campaign
{
    private const int MostSources = 200;

    private static readonly string[] Columns =
    [
        "Source", "Verdict", "F0 (Hz)", "F1 (Hz/s)", "Spins at GPS", "Alpha (rad)", "Delta (rad)", "h0", "Glitches", "2F", "Also found",
    ];

    private readonly List<CampaignPoint> _points = [];
    private readonly PriorityQueue<Source, (double, int)> _loudest = new();
    private readonly Dictionary<string, int> _repeats = [];
    private long _rows;
    private int _failures, _clusters;

    /// <summary>Adds the follow-up whose section has an index.</summary>
    public void Add(int index, string name, FollowUpResult result)
    {
        var point = CampaignPoint.Of(result);
        _points.Add(point);
        _rows += result.Candidate.ClusterSize ?? 1;
        _clusters += result.Candidate.ClusterSize is null ? 0 : 1;
        if (!FollowUpSection.MayBeSignal(result.Verdict))
        {
            return;
        }

        if (result.SameAs is { } first)
        {
            _repeats[first] = _repeats.GetValueOrDefault(first) + 1;
            return;
        }

        _loudest.Enqueue(new(index, name, point, Cells(result, point.TwoF)), (point.TwoF, -index));
        if (_loudest.Count > MostSources)
        {
            _loudest.Dequeue();
        }
    }

    public void AddFailure() => _failures++;

    /// <summary>The markup, given the indices of the sections that the report has. One candidate alone is no campaign.</summary>
    public Html Markup(Func<int, bool> hasSection, RunContext context)
    {
        if (_points.Count == 0 || (_points.Count + _failures == 1 && _clusters == 0))
        {
            return Html.Empty;
        }

        var survivors = _points.FindAll(point => FollowUpSection.MayBeSignal(point.Verdict));
        var sources = survivors.Count(point => !point.IsRepeat);
        var undecided = survivors.Count(point => point is { IsRepeat: false, Verdict: Verdict.Inconclusive });
        (string, string)[] funnel = _clusters > 0
            ? [("Toplist rows", Count(_rows)), ("Clusters", Count(_points.Count + _failures))]
            : [("Candidates", Count(_points.Count + _failures))];
        var facts = Html.Facts(
        [
            .. funnel,
            .. _failures > 0 ? [("Without a result", Count(_failures))] : Array.Empty<(string, string)>(),
            ("Survivors", Count(survivors.Count)),
            ("Distinct sources", Count(sources) + (undecided > 0 ? $", {Count(undecided)} of them undecided" : "")),
        ]);
        return Html.Of($"""
            <div id="campaign">{facts}
            {ReportFigures.Markup(CampaignFigure.Of(_points), context)}
            {Table(sources, hasSection)}</div>
            """);
    }

    private static string[] Cells(FollowUpResult result, double twoF)
    {
        var values = new Estimates(result);
        string Show(ParameterKind kind, int order = 0) => values.Of(Parameter.Of(kind, order))?.Plain ?? "0";
        return
        [
            Show(ParameterKind.Spin), Show(ParameterKind.Spin, 1), Invariant($"{result.Best.ReferenceTime:0.###}"),
            Show(ParameterKind.Alpha), Show(ParameterKind.Delta), Rounded.Of(result.H0, result.H0Error)?.Plain ?? Unknown,
            Count(result.GlitchCount), Short(twoF),
        ];
    }

    private Html Table(int count, Func<int, bool> hasSection)
    {
        Html Row(Source source)
        {
            string[] cells = [.. source.Cells, _repeats.GetValueOrDefault(source.Name) is > 0 and var others ? $"{Count(others)} ×" : ""];
            var name = Overview.Name(source.Name, hasSection(source.Index) ? source.Index : null);
            var verdict = Overview.Badge(source.Point.Verdict.ToString());
            var numbers = Html.Join(cells.Select(cell => Html.Of($"<td>{cell}</td>")), separator: "");
            return Html.Of($"<tr><th scope=\"row\">{name}</th><td>{verdict}</td>{numbers}</tr>");
        }

        var sources = _loudest.UnorderedItems.Select(item => item.Element).OrderBy(source => (source.Point.Frequency, source.Index));
        var caption = count > MostSources ? $"The {Count(MostSources)} loudest of {Count(count)} distinct sources" : "Distinct sources";
        return count == 0 ? Html.Of($"<p>No candidate survived as a signal.</p>") : Html.Of($"""
            <div class="scroll"><table id="sources"><caption>{caption}; brackets hold the 1σ error in the last digits</caption>
            <thead><tr>{Html.Join(Columns.Select(name => Html.Of($"<th scope=\"col\">{name}</th>")))}</tr></thead>
            <tbody>{Html.Join(sources.Select(Row))}</tbody></table></div>
            """);
    }

    private sealed record Source(int Index, string Name, CampaignPoint Point, string[] Cells);
}
