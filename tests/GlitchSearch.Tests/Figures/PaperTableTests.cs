using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using GlitchSearch.Data;
using GlitchSearch.Figures.Tables;
using GlitchSearch.Searches;
using GlitchSearch.Tests.Formats;
using static GlitchSearch.Tests.Figures.Made;

namespace GlitchSearch.Tests.Figures;

public class PaperTableTests
{
    private const string Hostile = "[a]_1 & 50% $x$ #{y} \\input ~^ <b>|*é α 星\"--\n";

    private static readonly SftData Data = Simulate(Signal());

    private static readonly FollowUpResult Star = FollowUp(Data, "J0537-6910", Verdict.Glitch) with
    {
        H0 = 5.02e-25,
        H0Error = 1.3e-26,
        TimingNoise = 1e-12,
        TimingNoiseInterval = [0, 4.2e-11],
        SmallestGlitch = 7.04e-7,
    };

    private static readonly UpperLimitResult Limit = new()
    {
        MinFrequency = 100,
        MaxFrequency = 100.1,
        H0 = 1.9591e-25,
        H0Error = 4.1e-27,
        Confidence = 0.95,
        SqrtSn = 1e-23,
        Ellipticity = 1.85e-5,
        InjectionCount = 400,
        Seed = 1,
        Efficiency = [],
    };

    [Theory]
    [InlineData(30.000001234, 5.67e-7, "30.00000123(57)")]
    [InlineData(-1.00034e-10, 1.2e-13, "-1.0003(12)e-10")]
    [InlineData(9.9996e-7, 0.996e-8, "1.000(10)e-6")]
    [InlineData(12345, 1234, "12300(1200)")]
    [InlineData(1e-9, 5e-7, "0.0(50)e-7")]
    [InlineData(0, 0.25, "0.00(25)")]
    [InlineData(4.567e-25, 0, "4.57e-25")]
    [InlineData(999.7, double.NaN, "1000")]
    public void A_value_ends_at_the_second_digit_of_its_error(double value, double error, string text) =>
        Assert.Equal(text, Rounded.Of(value, error)!.Plain);

    [Fact]
    public void Any_value_and_error_read_back_to_a_twentieth_of_the_error() =>
        Gen.Select(Gen.Double[-10, 10], Gen.Int[-30, 12], Gen.Double[-13, 2]).Check(500, drawn =>
        {
            var value = drawn.Item1 * Math.Pow(10, drawn.Item2);
            var error = Math.Pow(10, drawn.Item2 + drawn.Item3);

            var parts = Regex.Match(Rounded.Of(value, error)!.Plain, @"^(-?\d+\.?(\d*))\((\d+)\)(e-?\d+)?$").Groups;

            double Number(string digits) => double.Parse(digits + parts[4].Value, CultureInfo.InvariantCulture);
            Assert.Equal(value, Number(parts[1].Value), 0.07 * error);
            Assert.Equal(error, Number(parts[3].Value) / Math.Pow(10, parts[2].Length), 0.051 * error);
        });

    [Fact]
    public void Follow_ups_give_tables_of_verdicts_sources_amplitudes_and_glitches()
    {
        var text = Tables(TableFormats.Markdown, Star, FollowUp(Data, "faint", Verdict.Noise), Star with { SameAs = "first" });

        Assert.Contains(
            "| J0537-6910 | Glitch | 1 | 30.00000000(20) | 300.0 | &lt; 1×10⁻¹² | – |\n| faint | Noise | – | 30.000000 |", text);
        Assert.Contains("| Name | Epoch (GPS) | f (Hz) | ḟ (Hz s⁻¹) | α (rad) | δ (rad) |", text);
        Assert.Single(Regex.Matches(text, Regex.Escape("| J0537-6910 | 1000432000 | 30.00000000(20) | −1.000(10)×10⁻¹⁰ | 1.46 | 0.38 |")));
        Assert.Contains("| J0537-6910 | 5.02(13)×10⁻²⁵ | &lt; 4.2×10⁻¹¹ | 7.0×10⁻⁷ |", text);
        Assert.Contains("| J0537-6910 | 55823.0746665 | 1×10⁻⁵ |", text);
        Assert.Contains(
            @"J0537-6910 & $5.02(13)\times10^{-25}$ & $<4.2\times10^{-11}$ & $7.0\times10^{-7}$ \\", Tables(TableFormats.Latex, Star));
    }

    [Fact]
    public void Limits_have_their_confidence_and_errors_and_no_empty_column()
    {
        var text = Tables(
            TableFormats.Markdown,
            Limit,
            Limit with { H0 = double.NaN, Ellipticity = double.NaN },
            new FalseDismissalResult { Count = 200, Lost = 3, Verdicts = new Dictionary<string, int>() });

        Assert.Contains("| From (Hz) | To (Hz) | h₀ (95 %) | Depth (1/√Hz) | ε |", text);
        Assert.Contains("| 100.000 | 100.100 | 1.959(41)×10⁻²⁵ | 51.0(11) | 1.850(39)×10⁻⁵ |\n| 100.000 | 100.100 | none | – | – |", text);
        Assert.Contains("| 200 | 3 | 0.0150(89) | 0.0041 | 0.038 |", text);
    }

    [Fact]
    public void Names_stay_text()
    {
        Assert.Equal(
            @"{[}a]\_1 \& 50\% \$x\$ \#\{y\} \textbackslash{}input \textasciitilde{}\textasciicircum{} \textless{}b\textgreater{}\textbar{}{*}\'{e} $\alpha$ "
            + @"{[U+661F]}\texttt{\char34}-{}-?",
            Escapes.Tex(Hostile));
        Assert.Equal(@"\[a\]\_1 &amp; 50% \$x\$ \#\{y\} \\input \~\^ &lt;b&gt;\|\*é α 星""--?", Escapes.Markdown(Hostile));
    }

    [Fact]
    public void LaTeX_sets_the_tables_of_every_kind_of_result_within_the_page()
    {
        using var folder = new ScratchFolder();
        object[] results =
        [
            .. Enumerable.Range(0, 300).Select(_ => Star), Star with { Candidate = Star.Candidate with { Name = Hostile[..30] } },
            Limit with { SpinDownLimit = 1e-24, AgeLimit = 1e-24, Duration = 1e5 }, TenGlitches(Data), Grid(Data, (_, _) => 1),
                Bayes(Data, 1), Data, new FStatistic(Data).Compute(Signal()),
            TimingResiduals.Compute(Data, Signal()), new GlitchMismatchResult(1e6, 1, 1e-6, 0, 0.3, 2e-6, 1e-12),
        ];
        folder.Write("tables.tex", Tables(TableFormats.Latex, results) + Escapes.Tex(Hostile + "ß ø Ł ǘ í – × °"));
        folder.Write("paper.tex", @"\documentclass{article}\textwidth=7in\textheight=9.3in\begin{document}\input{tables}\end{document}");

        var log = TimingPrograms.Run("pdflatex", folder.Path, "-halt-on-error", "-no-shell-escape", "-draftmode", "paper.tex");

        Assert.DoesNotContain("Overfull", log);
        Assert.DoesNotContain("too large", log);
    }

    private static string Tables(Func<IReadOnlyList<PaperTable>, string> format, params object[] results)
    {
        using var tables = new PaperTables(format);
        Assert.All(results, result => Assert.True(tables.TryAdd(result)));
        using var stream = new MemoryStream();
        tables.Write(stream, RunContext.Default);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
