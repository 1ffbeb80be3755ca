using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Searches;

public class McmcSearchTests
{
    private static readonly McmcSettings Short = new() { Walkers = 40, BurnIn = 100, Steps = 300, Seed = 1 };
    private static readonly SftData Glitching = Paper.Simulate(Paper.Signal(5e-24, Paper.Glitch(25, 5e-6)));

    [Theory]
    [InlineData("one-glitch")]
    [InlineData("no-glitch")]
    [InlineData("small-glitch")]
    public void The_epoch_posterior_matches_a_dense_quadrature_side_peaks_included(string name)
    {
        var reference = new ReferenceCase(name);
        var result = McmcSearch.Run(reference.Data, SearchSpace.Resolve(Paper.Priors, reference.Data), new() { Seed = 1 });
        var (epochs, error) = (result.GetSamples("GlitchTime"), 1 / Math.Sqrt(result.EffectiveSampleSize));
        var days = reference.Json.GetProperty("Evidence").GetProperty("GlitchDayQuantiles5_50_95").EnumerateArray().Select(d => d.GetDouble());
        Assert.True(result.Converged);
        foreach (var (day, probability) in days.Zip([0.05, 0.5, 0.95]))
        {
            // The reference is given to one SFT.
            double Below(double shift) => epochs.Count(t => t < Paper.Start + day * Paper.Day + shift) / (double)epochs.Length;
            var slack = 4 * error * Math.Sqrt(probability * (1 - probability));
            Assert.InRange(probability, Below(-1800) - slack, Below(1800) + slack);
        }

        if (name == "no-glitch")
        {
            Assert.Equal(0.15, result.GetSamples("DeltaF0").Count(jump => jump > 1.6e-6) / (double)epochs.Length, 0.03);
        }
    }

    [Theory]
    [InlineData(5e-24, 1e3)]
    [InlineData(2.7e-24, 1e3)]
    [InlineData(5e-24, 1e5)]
    public void The_peak_is_found_anywhere_in_the_prior(double h0, double templates)
    {
        var signals = Paper.Priors;
        var study = new StudySettings { Signals = signals, H0 = Prior.Fixed(h0), Request = signals with { Spins = templates > 1e3 ? [] : signals.Spins, TemplateCount = templates }, Mcmc = Short, Count = 4, Seed = 1 };
        InjectionStudy.Run(study, row => Assert.True(row.Number("TwoF") >= row.Number("InjectedTwoF") - 0.5));
    }

    [Theory]
    [InlineData(McmcStart.Peak, false)]
    [InlineData(McmcStart.Prior, false)]
    [InlineData(McmcStart.Peak, true)]
    public void The_thread_count_changes_nothing(McmcStart start, bool coherent)
    {
        var space = SearchSpace.Resolve(new() { Coherent = coherent }, Glitching);
        var (one, three) = (Run(1), Run(3));
        Assert.Equal(one.Chain.Values, three.Chain.Values);
        Assert.Equal(one.Summary, three.Summary);
        Assert.Equal(one.TwoF, three.TwoF);
        McmcResult Run(int threads) => McmcSearch.Run(Glitching, space, Short with { Walkers = 101, Steps = 50, Start = start }, new() { ThreadCount = threads });
    }

    [Fact]
    public void A_coherent_search_finds_the_glitch_and_no_phase_jump()
    {
        var result = McmcSearch.Run(Glitching, SearchSpace.Resolve(new() { Coherent = true, GlitchTime = [Prior.Fixed(Paper.Mid)] }, Glitching), Short);
        var phase = result.Summary.Single(s => s.Name == "DeltaPhi");
        Assert.InRange(phase.StandardDeviation, 0.05, 0.5);
        Assert.Equal(0, phase.Median, 4 * phase.StandardDeviation);
        Assert.Equal(new FStatistic(Glitching).Compute(result.Best, coherent: true).TwoF, result.TwoF, 0.1);
    }

    [Fact]
    public void A_joint_search_of_three_detectors_finds_both_glitches_of_the_network_case()
    {
        var reference = new ReferenceCase("network");
        var result = AssertBothFound(reference.Data, reference.Signal);
        var shares = new FStatistic(reference.Data).Compute(result.Best).DetectorTwoF;
        Assert.InRange(result.TwoF, shares.Values.Sum() - 60, shares.Values.Sum());
    }

    [Fact]
    public void A_glitch_is_found_with_the_sky_free_across_zero_right_ascension()
    {
        var signal = new Signal(new([30, -1e-10], new(6.2830, 0.4), Paper.Start, [Paper.Glitch(6, 2e-5)]), new(1.2e-23));
        var data = Simulator.Simulate(new() { Duration = 10 * Paper.Day }, signal, 1);
        var space = SearchSpace.Resolve(new() { Alpha = Prior.Uniform(-0.01, 0.02), Delta = Prior.Uniform(0.39, 0.42), TemplateCount = 100 }, data);
        var result = McmcSearch.Run(data, space, Short);
        var alpha = result.Summary.Single(s => s.Name == "Alpha");
        Assert.True(result.TwoF >= new FStatistic(data).Compute(signal).TwoF - 0.5);
        Assert.Equal(6.2830 - Math.Tau, alpha.Median, 4 * alpha.StandardDeviation);
        Assert.Equal(signal.GlitchTime[0], result.Best.GlitchTime[0], 0.5 * Paper.Day);
    }

    [Fact]
    public void Ten_glitches_in_little_data_stay_ordered_and_finite()
    {
        var data = Simulator.Simulate(new() { Duration = 12 * 1800 }, Paper.Signal(), 1);
        var result = McmcSearch.Run(data, SearchSpace.Resolve(new() { GlitchCount = 10 }, data), Short with { Walkers = 50, BurnIn = 5, Steps = 10 });
        Assert.All(result.Chain.TwoF, twoF => Assert.True(double.IsFinite(twoF)));
        Assert.All(result.GetSamples("GlitchTime_4").Zip(result.GetSamples("GlitchTime_5")), pair => Assert.True(pair.First < pair.Second));
    }

    [Fact]
    public void It_warns_of_a_short_chain_and_of_a_peak_outside_the_prior()
    {
        var brief = McmcSearch.Run(Glitching, SearchSpace.Resolve(new(), Glitching), Short with { Steps = 8 });
        Assert.False(brief.Converged);
        Assert.Contains(brief.Warnings, w => w.Contains("not converged"));

        // The edge is four standard deviations below the true jump.
        var cut = McmcSearch.Run(Glitching, SearchSpace.Resolve(new() { Jumps = [[Prior.Uniform(0, 4.5e-6)]] }, Glitching), Short);
        Assert.StartsWith("DeltaF0 presses against the upper edge", Assert.Single(cut.Warnings));
        Assert.Empty(McmcSearch.Run(Glitching, SearchSpace.Resolve(new(), Glitching), Short).Warnings);
    }

    [Fact]
    public void An_interrupted_search_resumes_to_the_same_result()
    {
        var space = SearchSpace.Resolve(new(), Glitching);
        var resumed = Interruption.Run("Sampling", context => McmcSearch.Run(Glitching, space, Short with { Steps = 600, Seed = null }, context));
        Assert.Equal(McmcSearch.Run(Glitching, space, resumed.Settings).Chain.Values, resumed.Chain.Values);
    }

    private static SearchSpace TwoGlitches(SftData data, Signal signal) =>
        SearchSpace.Resolve(new() { Candidate = Candidate.From(signal), GlitchCount = 2, Jumps = [[], [Prior.Uniform(-5e-12, 0)]] }, data);

    private static McmcResult AssertBothFound(SftData data, Signal signal)
    {
        var result = McmcSearch.Run(data, TwoGlitches(data, signal), Short);
        Assert.True(result.TwoF >= new FStatistic(data).Compute(signal).TwoF - 0.5);
        Assert.All(result.Best.Glitches.Zip(signal.Glitches), pair =>
        {
            Assert.Equal(pair.Second.Time, pair.First.Time, Paper.Day);
            Assert.Equal(pair.Second.Jump(0), pair.First.Jump(0), 1.5e-6);
        });
        return result;
    }
}
