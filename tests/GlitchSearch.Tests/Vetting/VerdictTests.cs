using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Vetting.Outliers;

namespace GlitchSearch.Tests.Vetting;

public class VerdictTests
{
    [Theory]
    [InlineData("one-glitch", Verdict.Glitch, 1)]
    [InlineData("no-glitch", Verdict.Smooth, 0)]
    [InlineData("network", Verdict.Glitch, 2)]
    [InlineData("o1-pulsar03", Verdict.Glitch, 1)]
    public void The_reference_cases_get_their_verdicts_without_being_told_of_their_glitches(string name, Verdict verdict, int count)
    {
        var reference = new ReferenceCase(name);
        var result = Vet(reference.Data, Candidate.From(reference.Signal) with { Glitches = [] }, new() { OffSourceCount = 8 });
        Assert.Equal((verdict, count), (result.Verdict, result.GlitchCount));
    }

    // In 50 days, 8e-7 Hz bends the phase no more sharply than strong timing noise does. Only a quiet star shows it.
    [Fact]
    public void The_small_reference_glitch_is_a_glitch_of_a_quiet_star_and_else_undecided()
    {
        var reference = new ReferenceCase("small-glitch");
        var candidate = Candidate.From(reference.Signal) with { Glitches = [] };
        FollowUpResult With(FollowUpPriors priors) => Vet(reference.Data, candidate, new() { OffSourceCount = 8, Priors = priors });

        var quiet = With(new() { TimingNoise = [0], SpinDownNoise = [0] });
        Assert.Equal((Verdict.Glitch, 1, 0), (quiet.Verdict, quiet.GlitchCount, quiet.TimingNoise));
        Assert.Equal(Verdict.Glitch, With(new() { TimingNoise = [1e-12, 5e-11], SpinDownNoise = [0] }).Verdict);
        Assert.Equal("Beats its rivals", With(new()).Failure().Name);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Simulated_glitches_are_counted(int count)
    {
        var signal = Paper.Signal(3.5e-24, [.. new[] { Paper.Glitch(15, 3e-5), Paper.Glitch(35, 1.5e-5) }.Take(count)]);
        var result = Vet(Paper.Simulate(signal, 1, "H1", "L1"), new SearchRequest { TemplateCount = 100 });
        Assert.Equal((count == 0 ? Verdict.Smooth : Verdict.Glitch, count), (result.Verdict, result.GlitchCount));
        Assert.Contains(result.Reasons, reason => reason.StartsWith("The detectors agree", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(20, 0.003, 0)]
    [InlineData(60, 0.0005, 0.0005)]
    [InlineData(120, -0.002, 0.002)]
    public void A_smooth_signal_with_a_wrong_sky_position_is_smooth(double days, double alpha, double delta)
    {
        var data = Simulate(Smooth, new(7e-24 * Math.Sqrt(20 / days)), Network with { Duration = days * Paper.Day });
        var result = Vet(data, Outlier with { Alpha = Smooth.Alpha + alpha, Delta = Smooth.Delta + delta });
        Assert.Equal(Verdict.Smooth, result.Verdict);
        Assert.True(result.TwoF > new FStatistic(data).Compute(Smooth).TwoF - 5);
    }

    [Fact]
    public void A_smooth_signal_that_is_off_by_its_stated_error_is_smooth()
    {
        var candidate = Outlier with { Spins = [30.0001, -1e-10], Uncertainties = new Dictionary<string, double> { ["F0"] = 1e-4 } };
        var result = Vet(Simulate(Smooth), candidate);
        Assert.Equal(Verdict.Smooth, result.Verdict);
        Assert.Equal(30, result.Best.F0, 2e-6);
        Assert.Contains("F0 ± 3e-4 Hz", result.Reasons[^1]);
    }

    [Theory]
    [InlineData(8, 1e-5, -1e-12)]
    [InlineData(8, -5e-6, 0)]
    [InlineData(12, -1e-5, 0)]
    [InlineData(12, 7e-5, 0)]
    [InlineData(10, 3e-4, 0)]
    [InlineData(18.8, 2e-5, 0)]
    public void One_glitch_of_any_kind_is_one_glitch_with_its_epoch_and_jump(double day, double jump, double slope)
    {
        var result = Vet(Simulate(With(Paper.Glitch(day, jump, slope)), day > 18 ? new(1e-23) : null));
        Assert.Equal((Verdict.Glitch, 1), (result.Verdict, result.GlitchCount));
        Assert.Equal(Paper.Start + day * Paper.Day, result.Best.GlitchTime[0], 0.7 * Paper.Day);
        Assert.Equal(jump, result.Best.DeltaF0[0], 2e-6);
    }

    [Fact]
    public void A_candidate_with_the_spins_after_the_glitch_gets_all_of_the_signal()
    {
        var truth = With(Paper.Glitch(6, 2e-5));
        var data = Simulate(truth);
        var result = Vet(data, Outlier with { Spins = [30 + 2e-5, -1e-10] });
        Assert.Equal((Verdict.Glitch, 1), (result.Verdict, result.GlitchCount));
        Assert.True(result.TwoF > new FStatistic(data).Compute(truth).TwoF - 5);
        Assert.Equal(30, result.Best.F0, 2e-6);
    }

    [Fact]
    public void A_long_stretch_whose_sideband_lies_within_the_given_spins_is_found()
    {
        var request = new SearchRequest { Spins = [GlitchSearch.Sampling.Prior.Uniform(30 - 4e-6, 30 + 4e-6)] };
        var result = Vet(Simulate(With(Paper.Glitch(3, 2 / 86164.09))), request);
        Assert.Equal((Verdict.Glitch, 1), (result.Verdict, result.GlitchCount));
        Assert.Equal(2 / 86164.09, result.Best.DeltaF0[0], 2e-6);
    }

    [Fact]
    public void A_stated_glitch_lies_inside_the_prior()
    {
        var truth = With(Paper.Glitch(9, 3e-3, -2e-11));
        var result = Vet(Simulate(truth), Candidate.From(truth));
        Assert.Equal((Verdict.Glitch, 1), (result.Verdict, result.GlitchCount));
        Assert.Equal(3e-3, result.Best.DeltaF0[0], 2e-6);
    }

    [Fact]
    public void A_recovery_is_one_glitch_with_its_time_scale()
    {
        var glitch = new Glitch(Paper.Start + 7 * Paper.Day, 1e-5) { Decays = [new(3e-5, 2 * Paper.Day)] };
        var result = Vet(Simulate(With(glitch), new(1e-23)));
        Assert.Equal((Verdict.Glitch, 1), (result.Verdict, result.GlitchCount));
        Assert.Equal(2 * Paper.Day, result.Best.DecayTime[0], 0.3 * Paper.Day);
        Assert.Equal(0.75, result.Best.Glitches[0].HealingFraction, 0.1);
        Assert.Contains(result.Reasons, reason => reason.Contains("heals with a time scale"));
    }

    [Fact]
    public void A_glitch_of_a_star_with_an_uncertain_orbit_is_found()
    {
        var truth = new Template(With(Paper.Glitch(12, 1e-5))) { Orbit = new(3, 4 * Paper.Day, Paper.Start + 3e5, 0.3, 1) };
        var candidate = Outlier with
        {
            Orbit = new(3.02, 4 * Paper.Day + 200, Paper.Start + 3e5 - 500, 0.3, 1),
            Uncertainties = new Dictionary<string, double> { ["OrbitAsini"] = 0.01, ["OrbitPeriod"] = 100, ["OrbitTp"] = 300 },
        };
        var result = Vet(Simulate(truth), candidate);
        Assert.Equal((Verdict.Glitch, 1), (result.Verdict, result.GlitchCount));
        Assert.Equal(3, result.Best.OrbitAsini!.Value, 0.003);
    }

    [Theory]
    [InlineData(TransientWindow.Rectangular, 0, 10)]
    [InlineData(TransientWindow.Rectangular, 8, 12)]
    [InlineData(TransientWindow.Exponential, 5, 3)]
    public void A_signal_that_starts_or_stops_is_a_transient_with_its_window(TransientWindow shape, double start, double days)
    {
        var window = new Transient(shape, Paper.Start + start * Paper.Day, days * Paper.Day);
        var result = Vet(Simulate(new(Smooth) { Transient = window }, new(shape == TransientWindow.Exponential ? 2e-23 : 1e-23)));
        Assert.Equal((Verdict.Transient, shape), (result.Verdict, result.Best.TransientWindow));
        Assert.Equal(window.Start, result.Best.TransientStart!.Value, 0.5 * Paper.Day);
        Assert.Equal(window.Duration, result.Best.TransientDuration!.Value, 0.7 * Paper.Day);
    }

    [Theory]
    [InlineData(10, "slips by 2.")]
    [InlineData(0, "throughout")]
    public void A_fault_in_the_phase_of_one_detector_is_named_and_decides_nothing(double day, string words)
    {
        var result = Vet(Spliced(Simulate(Smooth), Simulate(Smooth, Strength with { Phi0 = 2.7 }), day));
        Assert.Equal((Verdict.Inconclusive, "Detector fault"), (result.Verdict, result.Failure().Name));
        Assert.Contains(words, result.Reasons[0]);
    }

    [Fact]
    public void A_step_in_the_phase_of_all_detectors_is_no_glitch()
    {
        var result = Vet(Simulate(With(new Glitch(Paper.Start + 9 * Paper.Day, 0) { PhaseJump = 2.5 })));
        Assert.Equal((Verdict.Inconclusive, "The spin jumps"), (result.Verdict, result.Failure().Name));
    }

    [Fact]
    public void More_glitches_than_were_allowed_for_ask_for_more()
    {
        var result = Vet(Simulate(With(Paper.Glitch(6, 2e-5), Paper.Glitch(13, 4e-5))), settings: new() { MaxGlitchCount = 1, OffSourceCount = 0 });
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains("Raise MaxGlitchCount", result.Reasons[0]);
    }

    [Fact]
    public void An_amplitude_that_halves_is_not_smooth()
    {
        var first = Simulate(new(Smooth) { Transient = new(TransientWindow.Rectangular, Paper.Start, Span / 2) });
        var result = Vet(Simulator.Inject(first, new(Smooth, Strength)));
        Assert.Equal((Verdict.Inconclusive, "Steady over time"), (result.Verdict, result.Failure().Name));
    }

    [Fact]
    public void Noise_is_noise_and_needs_no_chains_and_no_searches_off_source()
    {
        var result = Vet(Noise(), settings: new());
        Assert.Equal((Verdict.Noise, 0), (result.Verdict, result.Significance.OffSourceTwoF.Length));
        Assert.InRange(result.FalseAlarmProbability, 1e-3, 1);
        Assert.All(result.Searches, search => Assert.Equal(1, search.Chain.SampleCount));
    }
}
