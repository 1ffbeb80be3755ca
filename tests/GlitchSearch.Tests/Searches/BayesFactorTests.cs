using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Tests.Searches;

public class BayesFactorTests
{
    private static readonly SftData Brief = Simulator.Simulate(new() { Duration = 6 * Paper.Day }, new(new([30, -1e-10], Paper.Sky, Paper.Start, [Paper.Glitch(3, 1e-5)]), new(1e-23)), 1);

    [Theory]
    [InlineData("one-glitch", EvidenceMethod.Quadrature, 0.1)]
    [InlineData("no-glitch", EvidenceMethod.Quadrature, 0.1)]
    [InlineData("small-glitch", EvidenceMethod.Auto, 0.1)]
    [InlineData("small-glitch", EvidenceMethod.Nested, 0.5)]
    [InlineData("small-glitch", EvidenceMethod.Thermodynamic, 1.0)]
    public void It_matches_a_dense_quadrature(string name, EvidenceMethod method, double tolerance)
    {
        var reference = new ReferenceCase(name);
        var expected = reference.Json.GetProperty("Evidence");
        var result = Assert.Single(BayesFactor.Compute(reference.Data, SearchSpace.Resolve(Paper.Priors, reference.Data), new() { Method = method, Seed = 1 }));
        Assert.Equal(ReferenceCase.Number(expected, "LnBayesFactor"), result.LnBayesFactor, Math.Min(tolerance, 3 * result.LnError));
        Assert.Equal(ReferenceCase.Number(expected, "LnMeanExpFGlitch"), result.LnEvidenceGlitch, tolerance);
        Assert.Equal(method == EvidenceMethod.Auto ? EvidenceMethod.Quadrature : method, result.Method);
        Assert.Equal(name == "no-glitch" ? Hypothesis.Smooth : Hypothesis.Glitch, result.Favours);
        Assert.True(result.Reliable);
    }

    public static TheoryData<string> Models => ["two glitches", "unlike epochs", "coherent", "spin-down jump", "shaped priors", "fixed spins", "segments"];

    [Theory]
    [MemberData(nameof(Models))]
    public void Quadrature_agrees_with_plain_Monte_Carlo_on_other_models(string name)
    {
        // The signal is so weak that the mean over draws from the prior converges.
        var data = Simulator.Simulate(new() { Duration = 4 * Paper.Day }, new(new([30, -1e-10], Paper.Sky, Paper.Start), new(2e-24)), 1);
        var request = new SearchRequest { TemplateCount = 2, Jumps = [[Prior.Uniform(0, 8e-6)]] };
        Prior Days(double from, double to) => Prior.Uniform(Paper.Start + from * Paper.Day, Paper.Start + to * Paper.Day);
        var model = SearchModel.Prepare(data, SearchSpace.Resolve(name switch
        {
            "two glitches" => request with { GlitchCount = 2 },
            "unlike epochs" => request with { GlitchTime = [Days(0.5, 3), Days(1.5, 3.5)] },
            "coherent" => request with { GlitchCount = 2, Coherent = true },
            "spin-down jump" => request with { Jumps = [request.Jumps[0], [Prior.Uniform(-5e-11, 0)]] },
            "shaped priors" => request with { Spins = [Prior.Normal(30, 2e-6)], Jumps = [[Prior.LogUniform(1e-9, 2e-5)]] },
            "fixed spins" => request with { Spins = [Prior.Fixed(30)], Jumps = [[Prior.Fixed(1e-6)]] },
            _ => request with { GlitchCount = 0, Segments = 3 },
        }, data), RunContext.Default);
        var random = new RandomStream(1);
        var draws = Population.FromPrior(model, model.CreateLikelihood, 300_000, ref random).LnLikelihoods;
        var sum = new GlobalSearch(model, RunContext.Default).Integrate()!;
        var error = double.Hypot(sum.Error, 1 / Math.Sqrt(LogSum.EffectiveCount(draws)));
        Assert.InRange(error, 0, 0.06);
        Assert.Equal(LogSum.Of(draws) - Math.Log(draws.Length), sum.LnEvidence, 4 * error);
    }

    [Fact]
    public void A_loud_signal_integrated_about_its_peak_has_the_evidence_of_the_whole_prior()
    {
        var data = Simulator.Simulate(new() { Duration = 6 * Paper.Day }, new(Brief.Signal!, new(4e-23)), 1);
        var search = new GlobalSearch(SearchModel.Prepare(data, SearchSpace.Resolve(new() { TemplateCount = 30 }, data), RunContext.Default), RunContext.Default);
        var whole = Quadrature.Run(search.Model, search.Peaks!.TwoF, 1e11, RunContext.Default)!;
        var around = Quadrature.RunAround(search.Model, search.Sample!, search.Peaks.TwoF, 1e11, RunContext.Default)!;
        Assert.Equal(whole.LnEvidence, around.LnEvidence, 4 * double.Hypot(whole.Error, around.Error));
    }

    [Fact]
    public void Very_many_rows_that_each_hold_little_are_not_dropped()
    {
        // SFTs whole sidereal days apart are degenerate, so F is 2 in each of some 200,000 rows, under exp(-12) of their sum.
        double[] times = [.. new[] { 0, 20, 45, 70, 100 }.Select(days => Paper.Start + days * 86164.1)];
        var data = Simulator.Simulate(new() { Timestamps = new Dictionary<string, double[]> { ["H1"] = times } }, Paper.Signal(0), 1);
        var request = new SearchRequest { GlitchCount = 0, ReferenceTime = data.MidTime, Spins = [Prior.Fixed(30), Prior.Uniform(-1e-11, 0), Prior.Uniform(0, 1e-17)] };
        var sum = Quadrature.Run(SearchModel.Prepare(data, SearchSpace.Resolve(request, data), RunContext.Default), 4, 1e12, RunContext.Default)!;
        Assert.InRange(sum.Nodes.Count / 4, Math.Exp(12), 5e5);
        Assert.Equal(2, sum.LnEvidence, 0.02);
    }

    [Fact]
    public void Counts_are_ranked_by_probabilities_and_not_by_their_Bayes_factors()
    {
        var data = new ReferenceCase("small-glitch").Data;
        var results = BayesFactor.Compute(data, SearchSpace.Resolve(Paper.Priors, data), new() { GlitchCounts = [1, 2], Seed = 1 });
        Assert.True(results[1].LnBayesFactor > results[0].LnBayesFactor);
        Assert.InRange(results[0].GlitchCountProbability[1], 0.9, 1);
        Assert.Equal(1, results[0].GlitchCountProbability.Sum(), 1e-9);
    }

    [Fact]
    public void Quadrature_ignores_the_seed_and_the_thread_count()
    {
        var space = SearchSpace.Resolve(new(), Brief);
        Assert.Equal(
            BayesFactor.Compute(Brief, space, new() { Seed = 1 }, new() { ThreadCount = 1 })[0].LnBayesFactor,
            BayesFactor.Compute(Brief, space, new() { Seed = 2 }, new() { ThreadCount = 3 })[0].LnBayesFactor);
    }

    [Fact]
    public void Nested_sampling_resumes_to_the_same_result_on_other_threads()
    {
        var space = SearchSpace.Resolve(new() { Spins = [Prior.Fixed(30), Prior.Fixed(-1e-10)] }, Brief);
        var resumed = Interruption.Run("Nested sampling", context => BayesFactor.Compute(Brief, space, new() { Method = EvidenceMethod.Nested }, context))[0];
        Assert.Equal(BayesFactor.Compute(Brief, space, resumed.Settings)[0].LnBayesFactor, resumed.LnBayesFactor);
    }

    [Fact]
    public void A_prior_too_wide_to_survey_is_flagged_and_shows_no_small_error()
    {
        var times = new Dictionary<string, double[]> { ["H1"] = [.. Enumerable.Range(0, 16).Select(i => Paper.Start + i * 3.01e6)] };
        var data = Simulator.Simulate(new() { Timestamps = times, MinFrequency = 29.9, MaxFrequency = 30.1 }, null, 1);
        var space = SearchSpace.Resolve(Paper.Priors with { Spins = [Prior.Uniform(29.95, 30.05)], GlitchTime = [Prior.Fixed(Paper.Start + 2e7)], Jumps = [[Prior.Fixed(1e-6)]], TemplateCount = 1e-3 }, data);
        var evidence = EvidenceIntegrator.Integrate(new(SearchModel.Prepare(data, space, RunContext.Default), RunContext.Default), EvidenceMethod.Auto, 1, RunContext.Default);
        Assert.Contains("may have been missed", evidence.Doubt);
        Assert.True(evidence.LnError >= 3);
    }

    [Fact]
    public void Quadrature_refuses_a_free_sky_by_name() => Assert.Contains("sky", Assert.Throws<InputException>(() =>
        BayesFactor.Compute(Brief, SearchSpace.Resolve(new() { Alpha = Prior.Uniform(1.45, 1.46) }, Brief), new() { Method = EvidenceMethod.Quadrature })).Message);
}
