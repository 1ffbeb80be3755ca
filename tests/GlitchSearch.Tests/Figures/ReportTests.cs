using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using GlitchSearch.Figures.Report;
using GlitchSearch.Searches;
using static GlitchSearch.Tests.Figures.Made;

namespace GlitchSearch.Tests.Figures;

public class ReportTests
{
    private static readonly GlitchSearch.Data.SftData Sample = Simulate(Signal());

    [Fact]
    public void A_name_stays_text_wherever_it_appears()
    {
        const string name = "</title></a><script>alert(1)</script><img src=x onerror='y'> & \"q\"";
        using var report = new SearchReport(name, 0);
        report.TryAdd(FollowUp(Sample, name, Verdict.Glitch), name);

        var html = Text(report);

        Assert.DoesNotContain("<script", html);
        Assert.DoesNotContain("<img", html);

        // The title twice, the table, the heading, a reason, a warning and the command.
        Assert.Equal(7, html.Split(WebUtility.HtmlEncode(name)).Length - 1);
    }

    [Fact]
    public void Verdicts_come_first_in_order_and_figures_go_to_those_that_matter()
    {
        using var report = new SearchReport("Report", 1);
        foreach (var (name, verdict) in new[] { ("quiet", Verdict.Noise), ("first", Verdict.Glitch), ("second", Verdict.Glitch), ("steady", Verdict.Smooth) })
        {
            report.TryAdd(FollowUp(Sample, name, verdict));
        }

        var parts = Text(report).Split("<section ");

        Assert.Equal(["quiet", "first", "second", "steady"], Regex.Matches(parts[0].Split("id=\"verdicts\"")[1], "<bdi>(.*?)</bdi>").Select(m => m.Groups[1].Value));
        Assert.Equal([1, 0, 6, 0, 0], parts.Select(part => Regex.Count(part, "<img ")));
        Assert.All(parts, part => Assert.DoesNotMatch("(src|href)=\"(?!data:|#)", part));
    }

    [Fact]
    public void The_table_shows_epoch_and_jump_and_the_cause_of_a_failure()
    {
        using var report = new SearchReport("Report", 0);
        report.TryAdd(FollowUp(Sample, "good", Verdict.Glitch));
        report.AddFailure("<b>bad", "F0 is not given & so on.");

        var rows = Regex.Matches(Text(report), "<tr data-verdict.*</tr>").Select(row => row.Value).ToArray();

        Assert.Contains("<td>1000432000</td><td>1e-5</td>", rows[0]);
        Assert.Matches("&lt;b&gt;bad.*>Failed<.*>F0 is not given &amp; so on.</td>", rows[1]);
    }

    [Fact]
    public void A_long_report_folds_its_sections_and_allows_only_its_own_script()
    {
        using var report = new SearchReport("Report", 0);
        var cause = "</noscript><script>" + new string('x', 5000);
        for (var i = 0; i < 300; i++)
        {
            report.AddFailure($"candidate {i}", cause);
        }

        var html = Text(report);

        Assert.Equal(Enumerable.Range(0, 300).Select(i => $"{i}"), Regex.Matches(html, "<h2><bdi>candidate (.*?)<").Select(m => m.Groups[1].Value));
        Assert.Equal(300, Regex.Count(html, "<noscript id=\"folded-r"));
        Assert.Equal(301, Regex.Count(html, "</noscript>"));
        Assert.Equal(300 - Overview.PageRows, Regex.Count(html, "<tr [^>]*class=\"later\""));
        var script = Assert.Single(Regex.Matches(html, "(?s)<script>(.*?)</script>")).Groups[1].Value;
        var hash = Convert.ToBase64String(System.Security.Cryptography.SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        Assert.Contains($"script-src 'sha256-{hash}'\"", WebUtility.HtmlDecode(html[..400]));
    }

    [Fact]
    public void A_result_without_figures_is_not_kept()
    {
        using var report = new SearchReport("Report", 1);
        WeakReference[] added = [Add(report, Verdict.Noise), Add(report, Verdict.Glitch), Add(report, Verdict.Smooth)];

        GC.Collect();

        Assert.Equal([false, true, false], added.Select(reference => reference.IsAlive));
        GC.KeepAlive(report);
    }

    [Fact]
    public void The_report_is_the_same_at_any_thread_count_and_in_any_culture()
    {
        string Make(int threads)
        {
            using var report = new SearchReport("Report", 2);
            Assert.All(new object[] { Sample, Grid(Sample, (i, j) => i * j), Spins(Sample), Bayes(Sample, 1) }, result => Assert.True(report.TryAdd(result)));
            return Text(report, new() { ThreadCount = threads });
        }

        var (plain, culture) = (Make(2), Thread.CurrentThread.CurrentCulture);
        try
        {
            Thread.CurrentThread.CurrentCulture = new("") { NumberFormat = { NumberDecimalSeparator = ",", NegativeSign = "~" } };
            Assert.Equal(plain, Make(1));
        }
        finally
        {
            Thread.CurrentThread.CurrentCulture = culture;
        }
    }

    [Fact]
    public void Drawing_reports_progress_and_stops_when_cancelled()
    {
        using var report = new SearchReport("Report", 1);
        report.TryAdd(Bayes(Sample, 1, ladder: true));
        using var stop = new CancellationTokenSource();
        List<double> seen = [];

        Assert.ThrowsAny<OperationCanceledException>(() => Text(report, new() { ThreadCount = 1, Cancellation = stop.Token, Progress = (_, f) => { seen.Add(f); stop.Cancel(); } }));

        Assert.Equal([0.5], seen);
    }

    [Fact]
    public void A_figure_that_cannot_be_made_is_explained_in_its_place()
    {
        using var report = new SearchReport("Report", 1);
        report.TryAdd(FollowUp(Sample, "one", Verdict.Smooth) with { Significance = new(30, [], double.NaN) });

        var html = Text(report);

        Assert.Contains("ran no off-source search", html);
        Assert.Equal(5, Regex.Count(html, "<img "));
        Assert.DoesNotContain(">NaN<", html);
    }

    [Theory]
    [InlineData(30.000000123456, 2e-7, "30.000000123")]
    [InlineData(-1.00012345e-10, 3e-13, "-1.00012e-10")]
    [InlineData(1002160123.456, 5e4, "1002160123")]
    [InlineData(5e-6, 0, "5e-6")]
    public void A_value_is_given_to_a_hundredth_of_its_uncertainty(double value, double uncertainty, string text) => Assert.Equal(text, Numbers.Within(value, uncertainty));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static WeakReference Add(SearchReport report, Verdict verdict)
    {
        var result = FollowUp(Sample, "one", verdict);
        report.TryAdd(result);
        return new(result.Searches[0].Chain);
    }

    private static string Text(SearchReport report, RunContext? context = null)
    {
        using var stream = new MemoryStream();
        report.Write(stream, context ?? RunContext.Default);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
