using GlitchSearch.Data;
using GlitchSearch.Searches;
using static GlitchSearch.Tests.Vetting.Outliers;

namespace GlitchSearch.Tests.Vetting;

public class LineTests
{
    private static readonly SimulationSettings Short = Network with { Duration = 10 * Paper.Day };

    [Theory]
    [InlineData(3e-23, 1)]
    [InlineData(1e-21, 1)]
    [InlineData(1e-22, 2)]
    public void A_steady_line_is_instrumental(double amplitude, int detectors)
    {
        var frequency = AtDetector(Smooth, 5);
        var result = Vet(WithLine(Noise(Short), frequency, amplitude, detectors));
        Assert.Equal(Verdict.Instrumental, result.Verdict);
        Assert.Contains(result.Reasons, reason => reason.Contains(FormattableString.Invariant($"line at {frequency:F6}")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void A_wandering_line_is_instrumental(int detectors) =>
        Assert.Equal(Verdict.Instrumental, Vet(WithLine(Noise(Short), AtDetector(Smooth, 5), 2e-23, detectors, swing: 2e-4)).Verdict);

    [Fact]
    public void A_signal_in_one_detector_alone_is_instrumental()
    {
        var result = Vet(Spliced(Simulate(Smooth), Noise(), 0));
        Assert.Equal((Verdict.Instrumental, "Each detector"), (result.Verdict, result.Failure().Name));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_glitching_signal_that_crosses_a_line_survives(bool isListed)
    {
        var truth = With(Paper.Glitch(12, 2e-5));
        var frequency = AtDetector(truth, 3);
        var settings = new FollowUpSettings { OffSourceCount = 0, KnownLines = isListed ? [new(frequency) { Detector = "H1" }] : [] };
        var result = Vet(WithLine(Simulate(truth), frequency, 3e-23, 1), settings: settings);
        Assert.Equal((Verdict.Glitch, 1), (result.Verdict, result.GlitchCount));
        Assert.Equal(2e-5, result.Best.DeltaF0[0], 2e-6);
        Assert.Contains(result.Reasons, reason => reason.Contains("the signal does not rest on them"));
    }

    [Fact]
    public void A_candidate_inside_a_listed_line_is_instrumental()
    {
        KnownLine[] lines = [new(30, 0.01, 0.01) { Comment = "mains" }];
        var result = Vet(Simulate(Smooth), settings: new() { OffSourceCount = 0, KnownLines = lines });
        Assert.Equal(Verdict.Instrumental, result.Verdict);
        Assert.Contains("mains", result.Reasons[0]);
    }

    [Fact]
    public void A_signal_that_stands_out_in_every_SFT_is_no_line()
    {
        var result = Vet(Simulate(With(Paper.Glitch(6, 2e-5)), new(2e-22), Short));
        Assert.Equal((Verdict.Glitch, 1), (result.Verdict, result.GlitchCount));
    }
}
