using System.Globalization;
using System.Text.RegularExpressions;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Vetting.Outliers;
using static System.FormattableString;

namespace GlitchSearch.Tests.Vetting;

/// <summary>What a follow-up says is true, and no more than it measured.</summary>
public class StatementTests(ITestOutputHelper output)
{
    private static readonly SimulationSettings Short = During((6, 14));

    [Theory]
    [InlineData(0, 1)]
    [InlineData(0, 2)]
    [InlineData(3e-10, 1)]
    [InlineData(3e-10, 2)]
    public void With_the_sky_free_the_Bayes_factor_is_at_most_what_a_glitch_gains_over_the_best_smooth_wave(double timingNoise, int seed)
    {
        var settings = Network with { Detectors = ["H1"], Duration = 90 * Paper.Day };
        var star = new Template(Smooth.Spins, Paper.Sky, Paper.Start + settings.Duration / 2);
        var signal = new SpinWalk(timingNoise).AddTo(new(star, Strength), Paper.Start, Paper.Start + settings.Duration, seed);
        var data = Simulator.Simulate(settings, signal, seed);
        var candidate = Candidate.From(star) with { Alpha = star.Alpha + 0.002, Delta = star.Delta - 0.002 };
        var result = Vet(data, candidate);

        // Without timing noise to follow, the fit without a glitch is the best smooth wave.
        var rigid = timingNoise == 0 ? result : Vet(data, candidate, new() { OffSourceCount = 0, Priors = new() { TimingNoise = [0], SpinDownNoise = [0] } });
        var smooth = new[] { star, result.Searches[0].Best, rigid.Searches[0].Best }.Max(each => new FStatistic(data).Compute(each, segments: 2).TwoF);
        var gain = result.BayesFactors[0].TwoF - smooth;
        output.WriteLine(Invariant($"{result.Verdict}: ln B is {result.LnBayesFactor:F1}, and the glitch gains {gain:F1} in 2F"));
        Assert.Equal(0, result.GlitchCount);
        Assert.InRange(result.LnBayesFactor, double.MinValue, Math.Max(0, gain) / 2 + 2);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Detectors_in_opposite_phase_are_named_as_such_and_each_gives_its_own_verdict(bool glitches)
    {
        var star = glitches ? With(Paper.Glitch(11, 2e-5)) : Smooth;
        var result = Vet(Spliced(Simulate(star, new(1e-23)), Simulate(star, new(1e-23, Phi0: Math.PI)), 0));
        var own = glitches ? "Glitch" : "Smooth";
        Assert.Equal((Verdict.Inconclusive, "Detector fault"), (result.Verdict, result.Failure().Name));
        Assert.Matches(@"is off by -?(3|3\.1|2\.9) radians throughout", result.Reasons[0]);
        Assert.Contains($"H1 alone gives {own}", result.Reasons[0]);
        Assert.Contains($"L1 alone gives {own}", result.Reasons[0]);
        Assert.DoesNotMatch("line at|steady line|slips", result.Told());
    }

    [Theory]
    [InlineData(40)]
    [InlineData(700)]
    public void A_glitch_in_a_long_gap_is_said_to_lie_there(double day)
    {
        var result = Vet(Simulate(With(Paper.Glitch(day, 2e-5)), new(1e-23), During((0, 20), (750, 770))));
        Assert.True(result is { Verdict: Verdict.Glitch, GlitchCount: 1 }, result.Told());
        Assert.Contains("A glitch lies in the gap from day 20.0 to day 750.0", result.Told());
        Assert.DoesNotContain("On day", result.Told());
        var epoch = result.Searches[1].Summary.Single(row => row.Name == "GlitchTime");
        Assert.InRange(result.Best.GlitchTime[0], epoch.Lower90, epoch.Upper90);
        Assert.InRange((epoch.Upper90 - epoch.Lower90) / Paper.Day, 365, 730);
    }

    [Fact]
    public void Gaussian_noise_is_never_a_disturbed_band_and_no_chance_is_below_one_in_a_trillion()
    {
        // A lax threshold lets the faint outliers reach the searches off source, and a strict one lets them fail there.
        List<CheckOutcome> offSource = [];
        foreach (var (seed, h0, threshold) in new[] { (1, 0, 1), (2, 0, 1), (3, 3.4e-24, 1e-3), (4, 3.8e-24, 1e-5), (5, 4.2e-24, 1e-7), (6, 3e-23, 1e-3) })
        {
            var result = Vet(Simulator.Simulate(Short, h0 > 0 ? new(Smooth, new(h0)) : null, seed), settings: new() { FalseAlarmThreshold = threshold });
            offSource.AddRange(result.Checks.Where(check => check.Name == "Off source").Select(check => check.Outcome));
            output.WriteLine(Invariant($"{result.Verdict}, {result.Significance}"));
            Assert.DoesNotContain("disturbed", result.Told());
            Assert.InRange(result.FalseAlarmProbability, 1e-12, 1);
            Assert.All(
                Regex.Matches(result.Told(), @"at most (\d[\d.]*e-\d+)"),
                match => Assert.InRange(double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture), 1e-12, 1));
        }

        Assert.Contains(CheckOutcome.Failed, offSource);
        Assert.Contains(CheckOutcome.Passed, offSource);
    }

    [Fact]
    public void The_trials_of_the_first_stage_turn_a_faint_outlier_into_noise()
    {
        var data = Simulate(Smooth, new(4e-24), Short);
        var alone = Vet(data);
        Assert.NotEqual(Verdict.Noise, alone.Verdict);
        Assert.Contains("does not count the templates", alone.Told());

        FollowUpResult[] results = [Vet(data, settings: new() { OffSourceCount = 0, Trials = 1e17 }), Vet(data, Outlier with { Search = new() { Trials = 1e17 } })];
        Assert.All(results, result =>
        {
            Assert.Equal(Verdict.Noise, result.Verdict);
            Assert.Contains("counts the 1e17 templates", result.Reasons[0]);
        });
    }

    [Theory]
    [InlineData(0.8e-22)]
    [InlineData(0.7e-22)]
    public void A_loud_signal_is_not_called_noise_because_the_assumed_noise_is_too_low(double sqrtSn)
    {
        var result = Vet(Simulate(Smooth, new(1e-23), Short), new SearchRequest { Candidate = Outlier, AssumeSqrtSn = NoiseLevels.Of(sqrtSn) });
        Assert.True(result.Verdict is Verdict.Smooth or Verdict.Inconclusive, result.Told());
    }

    [Fact]
    public void Stating_five_glitches_raises_their_odds()
    {
        var truth = With([.. new[] { 5.0, 12, 19, 27, 34 }.Select((day, k) => Paper.Glitch(day, 1e-5 + k * 4e-6, -5e-13))]);
        var data = Simulate(truth, settings: Network with { Duration = 40 * Paper.Day });
        var (stated, unstated) = (Vet(data, Candidate.From(truth)), Vet(data));
        Assert.All(new[] { stated, unstated }, result => Assert.True(result is { Verdict: Verdict.Glitch, GlitchCount: 5 }, result.Told()));
        Assert.InRange(stated.Check("Gaussian noise").Value - unstated.Check("Gaussian noise").Value, 5, 100);
        Assert.InRange(stated.GlitchCountProbability[5], 0.95, 1);
    }

    [Fact]
    public void A_band_that_cuts_the_priors_gets_a_warning_and_a_wide_one_none()
    {
        var data = Simulate(Smooth, new(2e-23), Short);
        var narrow = VetInNarrowBand(data);
        Assert.Contains(narrow.Warnings, warning => warning.Contains("larger jumps were not searched. Load a wider band", StringComparison.Ordinal));
        Assert.Contains(narrow.Warnings, warning => warning.Contains("the prior was widened only to", StringComparison.Ordinal));
        Assert.Empty(Vet(data).Warnings);
    }

    [Theory]
    [InlineData("F2")]
    [InlineData("GlitchTime")]
    public void An_interval_that_only_repeats_its_prior_is_marked(string name)
    {
        // Within minutes of the true epoch, a free phase hides when the glitch was.
        var epoch = Paper.Start + 10 * Paper.Day;
        var request = new SearchRequest { Spins = [null, null, Prior.Uniform(-1e-20, 1e-20)], GlitchTime = [Prior.Uniform(epoch - 600, epoch + 600)] };
        var result = Vet(Simulate(With(Paper.Glitch(10, 2e-5)), new(2e-23), Short), request);
        var marked = result.Searches[1].Summary.Where(row => row.RepeatsPrior).Select(row => row.Name).ToArray();
        Assert.Contains(name, marked);
        Assert.DoesNotContain("DeltaF0", marked);
        Assert.Matches($"The data says little of [^:]*{name}", result.Told());
    }
}
