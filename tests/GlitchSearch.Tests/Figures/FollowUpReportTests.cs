using System.Net;
using System.Text.RegularExpressions;
using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Figures.Report;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Figures.Made;

namespace GlitchSearch.Tests.Figures;

public class FollowUpReportTests
{
    private static readonly Signal Truth = new(Signal(glitches: new Glitch(Middle, 4.5e-6, -1e-12) { Decays = [new(1.5e-6, 2 * Day)] }), new(5e-23, 0.3));
    private static readonly SftData Data = Simulator.Simulate(new() { Detectors = ["H1", "L1"], Duration = 10 * Day }, Truth, 1);

    private static readonly FollowUpResult Result = FollowUp(Data, "one", Verdict.Glitch) with
    {
        Best = new Template(Truth),
        Stages = [Stage(100, 0, 650, 700), Stage(10, 1, 345, 340)],
        Checks =
        [
            new() { Name = "Lines", Outcome = CheckOutcome.Passed, Value = 1, Threshold = 3, Finding = "No <line>." },
            new() { Name = "Power left", Outcome = CheckOutcome.Failed, Value = 60, Threshold = 20, Finding = "Try another glitch." },
            new() { Name = "Phase", Outcome = CheckOutcome.Skipped, Finding = "One detector." },
        ],
    };

    [Fact]
    public void A_signal_has_its_amplitude_and_its_glitch_as_a_timing_solution_gives_it()
    {
        var text = Text(Result);

        Assert.Contains("|2011-09-19 01:46 UTC|55823.075|6e-6|2e-7|0.01|2 days|0.25|", text);
        double Fact(string name) => double.Parse(Regex.Match(text, $@"\|{name}\|(\S+) \(").Groups[1].Value, System.Globalization.CultureInfo.InvariantCulture);
        Assert.Equal(5e-23, Fact("h0"), 2e-24);
        Assert.Equal(0.3, Fact("cos ι"), 0.04);
        Assert.DoesNotContain("|h0|", Text(Result with { Verdict = Verdict.Noise }));
    }

    [Fact]
    public void The_section_lists_the_stages_the_checks_and_the_window_of_a_transient()
    {
        var window = new Transient(TransientWindow.Rectangular, Start, 5 * Day);

        var text = Text(Result with { Verdict = Verdict.Transient, Best = new(Signal()) { Transient = window } });

        Assert.Contains("|1. Rung|100|2.4 h|0 to 10|0|650|700 ± 44.7|400|", text);
        Assert.Contains("|Power left|Failed|60|20|Try another glitch.|", text);
        Assert.Contains("|No <line>.|", text);
        Assert.Contains("|Signal starts|before the data|Signal stops|2011-09-19 01:46 UTC, MJD 55823.075|", text);
    }

    [Fact]
    public void The_figures_show_each_stage_each_check_and_each_detector()
    {
        Panel Of(FigureKind kind) => FigureCatalog.Make(Result, kind, new()).Panels.Single();

        Assert.Equal([250, 305], Of(FigureKind.Ladder).Layers.OfType<Curve>().Single().Y);
        Assert.Equal([(0.5, 2), (-0.5, 1), (0, 0)], Of(FigureKind.Checks).Layers.OfType<Dots>().Select(dots => (dots.X[0], dots.Y[0])));
        Assert.Equal("Lines: 1 against 3", Of(FigureKind.Checks).Y.Names![2]);
        var alone = new FStatistic(Data).Compute(Truth).DetectorTwoF;
        var detectors = Of(FigureKind.Detectors);
        foreach (var (curve, band) in detectors.Layers.OfType<Curve>().Zip(detectors.Layers.OfType<Band>()))
        {
            Assert.Equal(alone[curve.Label!], curve.Y[^1], 0.1);
            Assert.Equal((band.Lower[^1] + band.Upper[^1]) / 2, curve.Y[^1], 1.5 * (band.Upper[^1] - band.Lower[^1]));
        }
    }

    private static LadderStage Stage(int segments, int glitches, double twoF, double expected) => new()
    {
        Name = "Rung",
        Segments = segments,
        CoherenceTime = 10 * Day / segments,
        StartTime = Start,
        EndTime = Start + 10 * Day,
        GlitchCount = glitches,
        TwoF = twoF,
        ExpectedTwoF = expected,
    };

    private static string Text(FollowUpResult result) =>
        WebUtility.HtmlDecode(Regex.Replace(Sections.Of(result)!.Tables.ToString(), @"(\s*<[^>]*>\s*)+", "|"));
}
