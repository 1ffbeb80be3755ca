using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>One cluster.</summary>
/// <param name="Row">Its loudest row.</param>
/// <param name="Size">The number of rows.</param>
/// <param name="Score">What ranks it among the clusters of other searches.</param>
/// <param name="StandsOut">False where the search's noise is known to reach it, or it lies in a crowd of louder clusters.</param>
internal record struct RowCluster(Candidate Row, int Size, double Score, bool StandsOut);

/// <summary>The rows of searches that are alike enough to share a metric and a statistic.</summary>
/// <param name="search">The first of the searches, or null.</param>
/// <param name="segments">Its segments; null where they are not known.</param>
/// <param name="span">The data, as one segment.</param>
internal sealed class SearchRows(FirstStage? search, StageSegments? segments, StageSegments span)
{
    private const int RowsPerReport = 4096, RowsForErrors = 1001;

    public List<Candidate> Rows { get; } = [];

    /// <summary>The most templates that any of the searches had, or null.</summary>
    public double? Trials { get; set; }

    /// <summary>
    /// Goes through the rows from the loudest down. Each joins a cluster whose errors cover it, or one whose side peak it is, or
    /// starts its own. Only a cluster's loudest row attracts others, so clusters cannot grow together along a ridge.
    /// </summary>
    public List<RowCluster> Group(string? statistic, List<string> warnings, RunContext context)
    {
        var stage = segments ?? SegmentsOfErrors() ?? span;
        var statistics = new RowStatistics(Rows, statistic, search?.Segments ?? stage.Count, Trials);
        warnings.AddRange(Warnings(stage, statistics));

        var spins = Math.Min(StageMetric.MostSpins, Rows.Max(row => row.Spins.Count));
        var point = new MetricPoint(spins, stage.Middle, FirstStageErrors.ImpliedReferenceTime(search, span.Start) ?? span.Middle);
        MetricPoint PointOf(int row)
        {
            point.MoveTo(Rows[row]);
            return point;
        }

        var peaks = new PeakIndex(stage, spins, ErrorEllipsoid.SearchedMismatch(search), Rows.Count);
        var sidePeaks = segments is null ? null : new SidePeaks(stage, statistics, PointOf);
        List<RowCluster> clusters = new(Rows.Count);
        foreach (var (done, row) in statistics.Order().Index())
        {
            if (done % RowsPerReport == 0)
            {
                context.Report("Clustering", (double)done / Rows.Count);
            }

            var (power, size) = (statistics.Powers[row], Rows[row].ClusterSize ?? 1);
            var near = peaks.Nearest(PointOf(row));
            var (cluster, isCrowded) = near >= 0 || sidePeaks is null ? (near, false) : sidePeaks.Explain(point, power);
            if (cluster >= 0)
            {
                clusters[cluster] = clusters[cluster] with { Size = clusters[cluster].Size + size };
                continue;
            }

            peaks.Add(point);
            sidePeaks?.Add(clusters.Count, point, power);
            var score = (power - statistics.Mean) / statistics.Deviation ?? statistics.Ranks[row];
            clusters.Add(new(Rows[row], size, score, segments is null || !statistics.KnowsNoise || (power > statistics.Ceiling && !isCrowded)));
        }

        return clusters;
    }

    // The segments in whose metric three of the typical stated error of F0 are the radius of a cluster.
    private StageSegments? SegmentsOfErrors()
    {
        var errors = Rows.Take(RowsForErrors).Select(row => row.Uncertainties.GetValueOrDefault(nameof(row.F0))).Order().ToArray();
        var length = Math.Sqrt(3 * ErrorEllipsoid.SearchedMismatch(search)) / (Math.PI * 3 * errors[errors.Length / 2]);
        return double.IsFinite(length) ? span with { Length = Math.Clamp(length, Math.Min(1, span.Length), span.Length) } : null;
    }

    private IEnumerable<string> Warnings(StageSegments stage, RowStatistics statistics)
    {
        if (segments is null)
        {
            yield return stage == span && Rows[0].Uncertainties.Count == 0
                ? "The coherence time of the search is not known. Rows were joined only if they stay in phase through all the data, "
                    + "and they get no errors. Give -CoherenceTime, and -Mismatch and -Trials if you know them."
                : "The coherence time of the search is not known. Rows were joined if their tracks lie within three stated errors of F0, "
                    + "so a loud star's side peaks stay apart. Give -CoherenceTime to join them.";
        }

        if (statistics.Unranked > 0 && Rows.Count > 1)
        {
            yield return Invariant($"{statistics.Unranked} of {Rows.Count} rows have no statistic, and were ranked last in the order given. ")
                + "Name its column with -Statistic.";
        }
    }
}
