using System.Net;
using System.Text;
using System.Text.RegularExpressions;
using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Figures.Report;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Figures.Made;

namespace GlitchSearch.Tests.Figures;

/// <summary>What reports, figures and summary rows show of timing noise and of a whole campaign.</summary>
public class CampaignTests
{
    private static readonly Signal Truth = new SpinWalk(5e-9).AddTo(new(Signal(), new(5e-23)), Start, Start + 10 * Day, 1);
    private static readonly SftData Data = Simulator.Simulate(new() { Detectors = ["H1", "L1"], Duration = 10 * Day }, Truth, 1);

    private static readonly FollowUpResult Star = FollowUp(Data, "star", Verdict.Wandering) with
    {
        Wander = Truth.Wander,
        TrackTwoF = 1234,
        TimingNoise = 5e-9,
        TimingNoiseInterval = [3e-9, 8e-9],
        SmallestGlitch = 7e-6,
        H0 = 5.02e-23,
        H0Error = 1.3e-24,
    };

    private static readonly FollowUpResult Noise = FollowUp(Data, "noise", Verdict.Noise);

    [Fact]
    public void The_report_opens_with_the_counts_a_figure_and_the_distinct_sources()
    {
        static FollowUpResult Cluster(FollowUpResult result, string name, int rows) =>
            result with { Candidate = result.Candidate with { Name = name, ClusterSize = rows } };

        var html = Report(1, long.MaxValue, Cluster(Star, "side", 400) with { SameAs = "<star>" }, Cluster(Star, "<star>", 3000),
            Cluster(Noise, "faint", 2));

        var opening =
            html[html.IndexOf("id=\"campaign\"", StringComparison.Ordinal)..html.IndexOf("id=\"verdicts\"", StringComparison.Ordinal)];
        Assert.Contains("|Toplist rows|3402|Clusters|3|Survivors|2|Distinct sources|1|", Text(opening));
        Assert.Contains("|<star>|Wandering|30.00000000(20)|-1.000(10)e-10|1000432000|1.46|0.38|5.02(13)e-23|0|1234|1 ×|", Text(opening));
        Assert.DoesNotContain("side", Text(opening));
        Assert.Contains("<img", opening);
        Assert.Contains("|1234.00|5e-9|7e-6|<star>|", Text(html));
        Assert.Contains("|Timing noise|5e-9 Hz/√s (3e-9 to 8e-9 at 90 %)|", Text(html));
        Assert.Contains("id=\"show-Wandering\"", html);

        // The distinct source has the figures, and its residuals come before its tables.
        Assert.Matches("(?s)<section id=\"r2\"(?:(?!class=\"tables\").)*class=\"lead\"><figure[^>]*><img[^>]*residuals", html);
    }

    [Fact]
    public void A_long_report_keeps_every_row_and_the_sections_of_the_signals()
    {
        FollowUpResult[] results = [.. Enumerable.Repeat(Noise, 300), Star];

        var html = Report(0, 50_000, results);

        Assert.Equal(301, Regex.Count(html, "<tr data-verdict"));
        Assert.InRange(Regex.Count(html, "<section"), 5, 50);
        Assert.Contains("<section id=\"r301\"", html);
        Assert.All(Regex.Matches(html, "href=\"#(r[0-9]+)\""), link => Assert.Contains($"<section id=\"{link.Groups[1].Value}\"", html));
        Assert.Contains($"{301 - Regex.Count(html, "<section")} of 301 results have only their row", html);
    }

    [Fact]
    public void Long_scripts_cost_the_later_results_their_figures_and_not_the_file_its_size()
    {
        using var report = new SearchReport("Campaign", 40);
        using var stream = new MemoryStream();
        Assert.All(Enumerable.Range(0, 5), _ => report.TryAdd(Noise, new string('#', 4_200_000)));

        report.Write(stream, RunContext.Default);

        Assert.InRange(stream.Length, 8_400_000, 9_000_000);
    }

    [Fact]
    public void The_figure_has_each_candidate_at_its_frequency_under_its_verdict()
    {
        CampaignPoint[] points =
            [new(50, 10, Verdict.Noise, false), new(60, 1000, Verdict.Glitch, false), new(61, 100, Verdict.Glitch, true)];
        var dots = CampaignFigure.Of(points).Panels.Single().Layers.Cast<Dots>();
        Assert.Equal([(null, 61, 2), ("Noise (1)", 50, 1), ("Glitch (2)", 60, 3)],
            dots.Select(each => (each.Label, each.X.Single(), each.Y.Single())));
    }

    [Fact]
    public void The_residuals_follow_the_fitted_wandering_and_mark_each_glitch()
    {
        var panels = FigureCatalog.Make(Star, FigureKind.Residuals, new()).Panels;
        var glitching = FigureCatalog.Make(FollowUp(Data, "", Verdict.Glitch), FigureKind.Residuals, new()).Panels;

        var (fit, detectors) = (panels[0].Layers.OfType<Curve>().Single(), panels[0].Layers.OfType<Dots>().ToArray());
        double Cycles(double day) => Truth.Wander!.At(Start + day * Day).Cycles;
        Assert.Equal(["H1", "L1"], detectors.Select(dots => dots.Label));
        Assert.Equal(fit.X.Select(Cycles), fit.Y, (a, b) => Math.Abs(a - b) < 1e-6);
        Assert.All(detectors, dots => Assert.Equal(dots.X.Select(Cycles), dots.Y, (a, b) => Math.Abs(a - b) < 0.15));
        Assert.All(glitching, panel => Assert.Equal(5, panel.Layers.OfType<Rule>().Single(rule => rule.Vertical).Value));
    }

    [Fact]
    public void Among_ten_glitches_each_keeps_to_one_row_of_the_marginals()
    {
        var panels = PosteriorFigures.Marginals(TenGlitches(Data), new()).Panels;
        Assert.Equal([(0, 0), (1, 0), (1, 1), (1, 2), (1, 3), (1, 4), (1, 5), (2, 0)], panels.Take(8)
            .Select(panel => (panel.Row, panel.Column)));
    }

    [Fact]
    public void A_summary_row_has_the_timing_noise_the_amplitude_and_the_source_and_the_same_columns_as_any_other()
    {
        Glitch[] many = [.. Enumerable.Range(1, 10)
            .Select(k => new Glitch(Start + 0.9 * k * Day, 1e-6, 0) { Decays = [new(1e-7, Day), new(2e-7, 2 * Day)] })];
        var row = SearchSummary.Of(Star with { SameAs = "=first" }).ToDictionary();

        string[] columns =
            ["Verdict", "TimingNoise", "Lower90TimingNoise", "Upper90TimingNoise", "TrackTwoF", "SmallestGlitch", "H0", "SameAs"];
        Assert.Equal(["Wandering", 5e-9, 3e-9, 8e-9, 1234.0, 7e-6, 5.02e-23, "'=first"], columns.Select(column => row[column]));
        Assert.Equal(row.Keys, SearchSummary.Of(Star with
        {
            Best = Signal(glitches: many),
            BayesFactors = [.. many.Select(_ => Bayes(Data, 1))]
        }).Select(column => column.Key));
        Assert.Equal(row.Keys, SearchSummary.OfFailure("a", "b", true).Select(column => column.Key));
    }

    private static string Report(int figures, long bytes, params FollowUpResult[] results)
    {
        using var report = new SearchReport("Campaign", figures, bytes);
        Assert.All(results, result => Assert.True(report.TryAdd(result)));
        using var stream = new MemoryStream();
        report.Write(stream, RunContext.Default);
        return Encoding.UTF8.GetString(stream.ToArray());
    }

    private static string Text(string html) => WebUtility.HtmlDecode(Regex.Replace(html, @"(\s*<[^>]*>\s*)+", "|"));
}
