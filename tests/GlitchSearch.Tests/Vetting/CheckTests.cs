using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Vetting;
using static GlitchSearch.Tests.Vetting.Outliers;

namespace GlitchSearch.Tests.Vetting;

/// <summary>Each check has a case that fails it.</summary>
public class CheckTests
{
    private static readonly SimulationSettings Short = During((6, 14));
    private static readonly Template Stepping = With(new Glitch(Paper.Start + 9 * Paper.Day, 0) { PhaseJump = 2 });

    private static readonly Dictionary<string, (Verdict Verdict, string Words, Func<FollowUpResult> Run)> Cases = new()
    {
        ["Gaussian noise"] = (Verdict.Noise, "which noise can give", () => Vet(Noise(Short))),
        ["Lines"] = (Verdict.Instrumental, "line at", () => Vet(WithLine(Noise(Short), AtDetector(Smooth, 10), 1e-22, 1))),
        ["Detector fault"] = (Verdict.Inconclusive, "out of phase", () => Vet(Spliced(Loud(Smooth), Simulate(Smooth, new(2e-23, Phi0: 2), Short), 0))),
        ["Each detector"] = (Verdict.Instrumental, "H1 alone", () => Vet(Spliced(Loud(Smooth), Noise(Short), 0))),
        ["Off source"] = (Verdict.Inconclusive, "the band is disturbed", AmongItsLike),
        ["Within the priors"] = (Verdict.Inconclusive, "Widen DeltaF0", () =>
            Vet(Loud(With(Paper.Glitch(10, 2e-5))), new SearchRequest { Jumps = [[Prior.Uniform(3e-5, 5e-5)]] })),
        ["The spin jumps"] = (Verdict.Inconclusive, "timing fault", () => Vet(Loud(Stepping))),
        ["Beats its rivals"] = (Verdict.Inconclusive, "a verdict needs 95 %", OfAStepThatMayBeAGlitch),
        ["Outside the window"] = (Verdict.Inconclusive, "Load a wider band", () => VetInNarrowBand(Loud(Until(10)))),
        ["Detectors agree"] = (Verdict.Inconclusive, "differ in amplitude", () => Vet(Spliced(Simulate(Smooth, new(3e-23), Short), Simulate(Smooth, new(1.8e-23), Short), 0))),
        ["Steady over time"] = (Verdict.Inconclusive, "separate amplitudes", () => Vet(Simulator.Inject(Loud(Until(10)), new(Smooth, new(2e-23))))),
        ["No power left"] = (Verdict.Inconclusive, "Power is left", () =>
            Vet(Simulator.Inject(Loud(Smooth), new(new([30 + 3e-5, -1e-10], Paper.Sky, Smooth.ReferenceTime), new(1.2e-23))))),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Fact]
    public void A_plain_signal_meets_these_checks_and_fails_none()
    {
        var checks = Vet(Loud(Smooth), settings: new() { OffSourceCount = 8 }).Checks;
        Assert.Equal(Cases.Keys, checks.Select(check => check.Name));
        Assert.DoesNotContain(checks, check => check.Outcome == CheckOutcome.Failed);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_case_fails_the_check_and_the_reasons_say_why(string name)
    {
        var (verdict, words, run) = Cases[name];
        var result = run();
        Assert.True(result.Checks.Any(check => (check.Name, check.Outcome) == (name, CheckOutcome.Failed)), result.Told());
        Assert.Equal(verdict, result.Verdict);
        Assert.Contains(result.Check(name).Finding, result.Reasons);
        Assert.Contains(words, result.Check(name).Finding);
    }

    private static SftData Loud(Template template) => Simulate(template, new(2e-23), Short);

    private static Template Until(double day) => new(Smooth) { Transient = new(TransientWindow.Rectangular, Paper.Start, day * Paper.Day) };

    // Every search off source finds a wave as loud as the candidate.
    private static FollowUpResult AmongItsLike()
    {
        var step = OutlierData.OffSourceStep(Bench(Noise(Short), Outlier).Data.Prior);
        var waves = new[] { -5, -4, -3, -2, 0, 2, 3, 4, 5 }.Select(k => new Signal(Smooth.Shifted(k * step), new(5e-24)));
        return Vet(waves.Aggregate(Noise(Short), (data, wave) => Simulator.Inject(data, wave)), settings: new() { OffSourceCount = 8 });
    }

    // A glitch too small to see is a step in phase, and the priors give the two equal odds.
    private static FollowUpResult OfAStepThatMayBeAGlitch() => Vet(
        Loud(Stepping),
        new SearchRequest { Jumps = [[Prior.Uniform(0, 1e-9)], [Prior.Fixed(0)]] },
        new() { OffSourceCount = 0, MaxGlitchCount = 1, Priors = new() { GlitchRate = 1000, FaultOdds = 0.2 } });
}
