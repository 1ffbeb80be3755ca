using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>How candidates are grouped.</summary>
internal sealed record ClusterSettings
{
    /// <summary>The GPS times of the data; null to take those that the search states.</summary>
    public (double Start, double End)? Span { get; init; }

    /// <summary>What replaces the candidates' own coherence time, mismatch and trials, or null.</summary>
    public FirstStage? Search { get; init; }

    /// <summary>The column by which rows are ranked; null for the search's own.</summary>
    public string? Statistic { get; init; }

    /// <summary>The most clusters to give; null for <see cref="CandidateClusters.UsualCount"/> and all others that stand out.</summary>
    public int? First { get; init; }
}

/// <summary>The clusters of a toplist, loudest first.</summary>
internal sealed class CandidateClusters
{
    public const int UsualCount = 100;

    private readonly List<string> _warnings = [];
    private readonly List<RowCluster> _clusters;
    private readonly (double Start, double End) _span;
    private readonly StageOverrides _overrides;

    public CandidateClusters(IReadOnlyList<Candidate> rows, ClusterSettings settings, RunContext context)
    {
        _overrides = new(settings.Search);
        _span = settings.Span ?? StatedSpan(rows);
        var searches = Searches(rows);
        var groups = Array.ConvertAll(searches, search => search.Group(settings.Statistic, _warnings, context));
        var all = groups is [var only] ? only : [.. groups.SelectMany(group => group).OrderByDescending(cluster => cluster.Score)];
        if (groups.Length > 1)
        {
            _warnings.Add(Invariant($"The rows come from {groups.Length} searches that differ in their program, statistic or segments. ")
                + "Each was clustered by itself, so one source can have a cluster in each.");
        }

        if (settings.Search?.Trials is null)
        {
            WarnOfParts(rows);
        }

        _clusters = settings.First >= all.Count ? all
            : [.. settings.First is { } first ? all.Take(first) : all.Where((cluster, i) => i < UsualCount || cluster.StandsOut)];
        if (settings.First is null && _clusters.Count < all.Count)
        {
            _warnings.Add(Invariant($"The rows make {all.Count} clusters, of which {_clusters.Count} are given. The others are no louder than ")
                + "the search's noise can be, or cross the tracks of several louder ones, as happens around a line. "
                + "A weak signal may be among them: use -All, or -First with a number, to have them.");
        }
    }

    public IEnumerable<string> Warnings => _warnings.Distinct();

    /// <summary>The loudest row of each cluster, with its size, its errors and a name that no other has.</summary>
    public IEnumerable<Candidate> Candidates()
    {
        var errors = new FirstStageErrors(_span.Start, _span.End);
        var taken = _clusters.Select(cluster => cluster.Row.Name).ToHashSet(StringComparer.OrdinalIgnoreCase);
        HashSet<string> given = new(StringComparer.OrdinalIgnoreCase);
        foreach (var (place, cluster) in _clusters.Index())
        {
            var name = cluster.Row.Name;
            if (name.Length == 0 || !given.Add(name))
            {
                name = name.Length == 0 ? "cluster" : name;
                do
                {
                    name = Invariant($"{name}-{place + 1}");
                }
                while (!taken.Add(name));
            }

            yield return errors.Complete(
                cluster.Row with { Name = name, ClusterSize = cluster.Size, Search = _overrides.Apply(cluster.Row.Search) });
        }
    }

    private static (double, double) StatedSpan(IReadOnlyList<Candidate> rows) => rows.All(row => row.Search?.EndTime > row.Search?.StartTime)
        ? (rows.Min(row => row.Search!.StartTime) ?? 0, rows.Max(row => row.Search!.EndTime) ?? 0)
        : throw new InputException("Data is not given, and the candidates do not say what time their search covered. Give -Data.");

    private SearchRows[] Searches(IReadOnlyList<Candidate> rows)
    {
        Dictionary<string, SearchRows> searches = [];
        (FirstStage? Search, SearchRows Rows)? last = null;
        foreach (var (place, row) in rows.Index())
        {
            if (!(row.F0 > 0) || !double.IsFinite(row.F0 + row.F1))
            {
                throw new InputException(Invariant($"Candidate {place + 1} has no frequency above zero. ")
                    + "Give each an F0, or read them with Import-Candidate.");
            }

            if (last is null || !ReferenceEquals(last.Value.Search, row.Search))
            {
                last = (row.Search, RowsLike(row with { Search = _overrides.Apply(row.Search) }, searches));
                if (_overrides.Conflict(row.Search) is { } conflict && !_warnings.Contains(conflict))
                {
                    _warnings.Add(conflict);
                }
            }

            last.Value.Rows.Rows.Add(row);
        }

        return [.. searches.Values];
    }

    // Searches are alike if their segments agree within some per cent, as those of the bands of one campaign do.
    private SearchRows RowsLike(Candidate row, Dictionary<string, SearchRows> searches)
    {
        StageSegments whole = new(_span.Start, _span.End, _span.End - _span.Start);
        var segments = StageSegments.Of(row, _span.Start, _span.End);
        var shape = segments is { } known
            ? Invariant($"{Math.Log(known.Length):F1} {Math.Log(known.End - known.Start):F1} {(known.Middle - _span.Start) / whole.Length:F1}")
            : "";
        var key = $"{row.Search?.Program} {row.Search?.Statistic} {shape}";
        var rows = searches.TryGetValue(key, out var alike) ? alike : searches[key] = new(row.Search, segments, whole);
        rows.Trials = rows.Trials > row.Search?.Trials ? rows.Trials : row.Search?.Trials ?? rows.Trials;
        return rows;
    }

    private void WarnOfParts(IReadOnlyList<Candidate> rows)
    {
        var files = rows.Where(row => row.Search?.Trials is not null).DistinctBy(row => row.Source).ToArray();
        if (files.Length > 1)
        {
            _warnings.Add(
                Invariant($"The rows come from {files.Length} files, and each cluster keeps the trials of its own. If each file counts only ")
                + Invariant($"its part of one search, give Group-Candidate their sum: -Trials {files.Sum(row => row.Search!.Trials):0.##e0}."));
        }
    }
}
