using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Tests.Formats;
using static GlitchSearch.Tests.Paper;

namespace GlitchSearch.Tests.Searches;

public sealed class ClusterTests
{
    private const double Span = 50 * Day, Length = 2 * Day;

    private static readonly FirstStage Stage = new() { CoherenceTime = Length, Segments = 25, Trials = 1e6 };
    private static readonly Candidate Row = new() { Spins = [30, -1e-10], Alpha = Sky.Alpha, Delta = Sky.Delta, ReferenceTime = Mid, Search = Stage, TwoF = 6 };

    /// <summary>The toplist is that of a directed search of two simulated stars. The weak one has a tenth or a fifth of the other's power.</summary>
    [Theory]
    [InlineData(9e-5, 0, 4.5e-24)]
    [InlineData(0, 2e-10, 4.5e-24)]
    [InlineData(0, 8e-11, 6.3e-24)]
    public void A_weak_star_beside_a_loud_one_keeps_its_own_cluster(double frequency, double spinDown, double h0)
    {
        var loud = Signal(1.4e-23);
        var weak = new Signal(new([30 + frequency, -1e-10 + spinDown], Sky, Mid), new(h0));
        var statistic = new FStatistic(Simulator.Inject(Simulate(loud), weak));
        var directed = Stage with { Ranges = new Dictionary<string, SearchedRange> { ["Alpha"] = new(0, 0), ["Delta"] = new(0, 0) } };
        var grid = Enumerable.Range(-15, 50).SelectMany(
            _ => Enumerable.Range(-5, 80), (i, j) => Row with { Spins = [30 + 3e-6 * i, -1e-10 + 3e-12 * j], Search = directed });
        var rows = grid.Select(row => row with { TwoF = statistic.Compute(row.ToTemplate(Start, Start + Span), 25).TwoF / 25 })
            .OrderByDescending(row => row.TwoF).Take(2000).ToArray();

        var clusters = Group(rows);
        Assert.InRange(clusters.Length, 2, 12);
        Assert.Equal(rows.Length, clusters.Sum(cluster => cluster.ClusterSize));
        Assert.All([loud, weak], star => Assert.Contains(clusters, cluster => FirstStageErrorsTests.Distance(cluster, star) < 2));
    }

    [Fact]
    public void Rows_far_apart_on_every_axis_are_one_cluster_if_their_tracks_agree()
    {
        var rows = CandidateFile.Read(ToplistTests.PathOf("gct.txt"));
        var only = Assert.Single(new CandidateClusters(rows, new(), RunContext.Default).Candidates());
        Assert.Equal((40, 100.005), (only.ClusterSize, only.F0));
        Assert.True(rows.Max(row => row.F0) - rows.Min(row => row.F0) > 40 / Length);
    }

    [Fact]
    public void Rows_with_the_same_spins_are_apart_if_their_sky_or_orbit_differs()
    {
        Orbit orbit = new(1.5, Day, Start);
        Candidate[] apart = [Row, Row with { Alpha = 1 }, Row with { Orbit = orbit }, Row with { Orbit = new(1.5, Day, Start + 1000) }];
        Assert.Equal(4, Group(apart).Length);
        Assert.Single(Group([Row with { Orbit = orbit }, Row with { Orbit = new(1.5001, Day, Start + 20 * Day + 1) }]));
        Assert.Single(Group([Row with { Alpha = 1e-6 }, Row with { Alpha = Math.Tau - 1e-6 }]));
        Assert.Single(Group([Row, CandidateMerge.CarriedTo(Row, Start - 500 * Day)]));
    }

    [Fact]
    public void Clusters_do_not_grow_together_along_a_ridge()
    {
        var clusters = Group([.. Enumerable.Range(0, 100).Select(i => Row with { Spins = [30 + 1e-6 * i, -1e-10], TwoF = 6 - 0.001 * i })]);
        Assert.Equal(Enumerable.Repeat<int?>(6, 16).Append(4), clusters.Select(cluster => cluster.ClusterSize));
    }

    [Fact]
    public void The_index_finds_what_a_comparison_of_all_pairs_finds()
    {
        var random = new RandomStream(3);
        var segments = new StageSegments(Start, Start + Span, Length);
        var (index, metric) = (new PeakIndex(segments, 2, 3, 0), new StageMetric(segments, 2, null));
        var point = new MetricPoint(2, Mid, Mid);
        List<double[]> peaks = [];
        for (var i = 0; i < 1500; i++)
        {
            point.MoveTo(Row with
            {
                Spins = [30 + 1e-4 * random.NextDouble(), -5e-11 * random.NextDouble()],
                Alpha = 1 + 0.03 * random.NextDouble(),
                Delta = -0.5 + 0.2 * random.NextDouble(),
            });
            var mismatches = peaks.ConvertAll(peak => metric.Mismatch([.. peak.Zip(point.Coordinates, (a, b) => a - b)]));
            var nearest = mismatches.Exists(mismatch => mismatch < 3) ? mismatches.IndexOf(mismatches.Min()) : -1;
            Assert.Equal(nearest, index.Nearest(point));
            if (nearest < 0)
            {
                index.Add(point);
                peaks.Add([.. point.Coordinates]);
            }
        }

        Assert.InRange(peaks.Count, 100, 1200);
    }

    [Fact]
    public void Beyond_a_hundred_only_clusters_that_stand_out_are_given_and_the_rest_are_counted()
    {
        Candidate[] Spread(int count, double twoF) => [.. Enumerable.Range(0, count).Select(i => Row with { Spins = [30 + 0.01 * i + twoF, 0], TwoF = twoF })];

        var noisy = new CandidateClusters([.. Spread(300, 6), .. Spread(20, 12)], new() { Span = (Start, Start + Span) }, RunContext.Default);
        Assert.Equal(Enumerable.Repeat<double?>(12, 20).Concat(Enumerable.Repeat<double?>(6, 80)), noisy.Candidates().Select(each => each.TwoF));
        Assert.Contains("320 clusters, of which 100", Assert.Single(noisy.Warnings));
        Assert.Equal(150, Group([.. Spread(300, 6), .. Spread(150, 12)]).Length);
        Assert.Equal(300, Group(Spread(300, 6), new() { First = int.MaxValue }).Length);
        Assert.Equal(300, Group([.. Spread(300, 6).Select(row => row with { Search = Stage with { Trials = null } })]).Length);
    }

    [Fact]
    public void The_crowd_around_a_line_does_not_push_out_a_weaker_star()
    {
        var crowd = Enumerable.Range(0, 150).Select(i => Row with { Spins = [30 + 1e-5 * (i % 10), -1e-11 * (i / 10)], TwoF = 30 - 0.01 * i });
        var star = Row with { Name = "star", Spins = [30.1, 0], TwoF = 10 };
        var clusters = Group([.. crowd, star]);
        Assert.Equal("star", clusters[^1].Name);
        Assert.InRange(clusters.Length, 50, 110);
    }

    [Fact]
    public void Every_cluster_has_a_name_of_its_own()
    {
        string[] names = ["a", "A", "a-2", "", "", "cluster-4"];
        var clusters = Group([.. names.Select((name, i) => Row with { Name = name, Spins = [30 + i, 0] })]);
        Assert.Equal(["a", "A-2-2", "a-2", "cluster-4-4", "cluster-5", "cluster-4"], clusters.Select(cluster => cluster.Name));
    }

    [Fact]
    public void Rows_are_ranked_by_the_searchs_statistic_or_by_the_one_given()
    {
        Candidate With(double frequency, double twoF, string odds) => Row with
        {
            Spins = [frequency, 0],
            TwoF = twoF,
            Search = Stage with { Statistic = "log10BSGL" },
            Extra = new Dictionary<string, string> { ["log10BSGL"] = odds },
        };

        Candidate[] rows = [With(30, 50, "-20"), With(31, 9, "3.5")];
        Assert.Equal([31, 30], Group(rows).Select(cluster => cluster.F0));
        Assert.Equal([30, 31], Group(rows, new() { Statistic = "TwoF" }).Select(cluster => cluster.F0));
        Assert.Contains("log10BSGL", Assert.Throws<InputException>(() => Group(rows, new() { Statistic = "rho" })).Message);
    }

    [Fact]
    public void The_order_of_the_rows_does_not_matter_and_clusters_can_be_grouped_again()
    {
        var rows = CandidateFile.Read(ToplistTests.PathOf("weave.fits"));
        var clusters = Group(rows);
        Assert.Equal(clusters, Group([.. rows.Reverse()]));
        Assert.Equal(2 * rows.Count, Group([.. clusters, .. clusters]).Sum(cluster => cluster.ClusterSize));
    }

    [Fact]
    public void An_unknown_search_gets_a_warning_that_says_what_to_give()
    {
        Candidate[] rows = [.. Enumerable.Range(0, 3).Select(i => Row with { Spins = [30 + 1e-6 * i, 0], Search = null })];
        var clusters = new CandidateClusters(rows, new() { Span = (Start, Start + Span) }, RunContext.Default);
        Assert.Contains("-CoherenceTime", Assert.Single(clusters.Warnings));
        Assert.Equal([0, 0, 0], clusters.Candidates().Select(cluster => cluster.Uncertainties.Count));
        Assert.Equal(4, Assert.Single(Group(rows, new() { Search = new() { CoherenceTime = Length } })).Uncertainties.Count);
        Assert.Single(Group([.. rows.Select(row => row with { Uncertainties = new Dictionary<string, double> { ["F0"] = 1e-6 } })]));
        Assert.Contains("-Data", Assert.Throws<InputException>(() => new CandidateClusters(rows, new(), RunContext.Default)).Message);
    }

    [Fact]
    public void Different_searches_are_clustered_apart_and_several_files_are_told_to_add_their_trials()
    {
        Candidate[] rows = [.. CandidateFile.Read(ToplistTests.PathOf("gct.txt")), .. CandidateFile.Read(ToplistTests.PathOf("cfs.txt"))];
        var clusters = new CandidateClusters(rows, new(), RunContext.Default);
        Assert.Equal([20, 40], clusters.Candidates().Select(cluster => cluster.ClusterSize).Order());
        Assert.Collection(clusters.Warnings, first => Assert.Contains("2 searches", first), second => Assert.Contains("-Trials 2.2e5", second));
    }

    private static Candidate[] Group(IReadOnlyList<Candidate> rows, ClusterSettings? settings = null) =>
        [.. new CandidateClusters(rows, (settings ?? new()) with { Span = (Start, Start + Span) }, RunContext.Default).Candidates()];
}
