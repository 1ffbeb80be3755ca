using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.Statistics;
using static GlitchSearch.Searches.ParameterKind;
using static GlitchSearch.Tests.Source;

namespace GlitchSearch.Tests.Searches;

/// <summary>Summaries of angles, posteriors as priors, and the warnings of a signal outside the prior.</summary>
public class PosteriorTests
{
    [Fact]
    public void A_phase_jump_of_half_a_turn_has_a_narrow_interval()
    {
        var signal = Signal(glitches: new Glitch(Mid, 1e-5) { PhaseJump = Math.PI });
        var data = Simulate(signal);
        var space = SearchSpace.Resolve(new() { Coherent = true, GlitchTime = [Prior.Fixed(Mid)], TemplateCount = 10 }, data);
        var result = McmcSearch.Run(data, space, Short);
        AssertNarrow(result, "DeltaPhi", Math.PI, Math.Tau, 1);
        Assert.Equal(new FStatistic(data).Compute(result.Best, coherent: true).DeltaPhi[0], result.Best.DeltaPhi[0], 1e-3);
    }

    [Theory]
    [InlineData(Alpha, 0, Math.Tau)]
    [InlineData(OrbitArgp, 0, Math.Tau)]
    [InlineData(OrbitTp, Mid, 3 * Day)]
    public void A_peak_at_the_ends_of_a_whole_circle_has_a_narrow_interval(ParameterKind kind, double truth, double period)
    {
        var template = new Template([30, -1e-10], new(0, 1.55), Mid) { Orbit = new(0.02, 3 * Day, Mid) };
        var data = Simulate(new(template, new(2e-23)), 0);
        var space = SearchSpace.Of(template).With(kind, Prior.Uniform(truth, truth + period)) with { AssumeSqrtSn = Paper.Noise };
        var result = McmcSearch.Run(data, space, Short);
        AssertNarrow(result, kind.ToString(), truth, period, 0.03 * period);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("edge"));
        Assert.InRange(result.PosteriorAsPrior().PriorOf(kind)!.Width, 0, 0.3 * period);
    }

    [Fact]
    public void A_posterior_is_handed_on_with_its_correlations_and_leads_to_the_coherent_peak()
    {
        var signal = new Signal(new([30, -1e-10], Paper.Sky, Start - 20 * Day, [new(Start + 6.2 * Day, 3e-5)]), new(3e-23));
        var data = Simulate(signal);
        var request = new SearchRequest { GlitchCount = 1, Segments = 10 }.Free(Spin, 30 - 2e-4, 30 + 1e-4);
        var first = McmcSearch.Run(data, SearchSpace.Resolve(request.With(Spin, [Prior.Uniform(-1.5e-10, -0.2e-10)], 1), data), Short);
        var space = SearchSpace.Resolve(first.PosteriorAsPrior().ToRequest() with { Segments = null }, data);

        var map = new ParameterMap(space);
        var (random, values, point) = (new RandomStream(1), map.Medians(), new double[4]);
        List<double[]> draws = [];
        for (var i = 0; i < 4000; i++)
        {
            map.Draw(ref random, values);
            draws.Add([.. values]);
            map.ToPoint(values, point);
            map.ToValues(point, values);
            Assert.All(map.Free, k => Assert.Equal(draws[^1][k], values[k], 1e-6 * map.Priors[k].Width));
        }

        var correlation = Correlation.Pearson(first.GetSamples("F0"), first.GetSamples("F1"));
        Assert.InRange(correlation, -1, -0.99);
        Assert.Equal(1 + correlation, 1 + Correlation.Pearson(draws.Select(d => d[0]), draws.Select(d => d[1])), 0.15 * (1 + correlation));
        Assert.Equal(2, draws.Select(d => d[0]).StandardDeviation() / first.Summary[0].StandardDeviation, 0.1);
        Assert.True(TemplateCount.Compute(data, space).Count < 0.2 * TemplateCount.Compute(data, space with { Correlations = null }).Count);
        Assert.InRange(McmcSearch.Run(data, space, Short).TwoF - new FStatistic(data).Compute(signal).TwoF, -0.5, 20);

        // Another range for one parameter frees it from the rest.
        var freed = new ParameterMap(space.With(Spin, Prior.Uniform(29.9999, 30.0001))).Joint!;
        Assert.Equal([false, true, true, true], Enumerable.Range(0, 4).Select(freed.Covers));
    }

    [Fact]
    public void A_jump_of_the_wrong_sign_is_not_taken_for_its_sideband_in_silence()
    {
        var data = Simulate(Signal(glitches: new Glitch(Mid, -1e-5)));
        var space = SearchSpace.Resolve(new() { TemplateCount = 10 }, data);
        Assert.All(Searches(data, space), result => Assert.Matches(@"^DeltaF0 = -(9\.\d+E-06|1(\.0\d*)?E-05) Hz, outside", result.Warnings[0]));
        Assert.Empty(GridSearch.Run(data, space.With(Jump, Prior.Uniform(-2e-5, 2e-5)), new() { Steps = [9, 5, 9, 41] }).Warnings);
    }

    [Fact]
    public void Every_search_carries_the_candidates_warnings_and_says_what_of_it_lies_outside_the_prior()
    {
        var signal = Signal(glitches: new Glitch(Mid, 1e-5));
        var data = Simulate(signal);
        var candidate = Candidate.From(Signal(glitches: new Glitch(Mid, 7e-5, -1e-10))) with
        {
            Uncertainties = new Dictionary<string, double> { ["F0"] = 1e-4, ["F1"] = 1e-14, ["Alpha"] = 0.01, ["Delta"] = 1e-8 },
            Warnings = ["A key was not used.", "The file gives no sky position, so a search needs one."],
        };
        Assert.All(Searches(data, SearchSpace.Resolve(new() { Candidate = candidate, TemplateCount = 10 }, data)), result => Assert.Collection(
            result.Warnings.Where(warning => !warning.Contains("converged")),
            warning => Assert.StartsWith("The candidate's F0 is 30 +/- 0.0001", warning),
            warning => Assert.StartsWith("The candidate's Alpha", warning),
            warning => Assert.Matches("glitch at GPS .* DeltaF0 is 7E-05 .* DeltaF1 is -1E-10", warning),
            warning => Assert.Equal("A key was not used.", warning)));
        Assert.Empty(GridSearch.Run(data, SearchSpace.Resolve(new() { Candidate = Candidate.From(signal), TemplateCount = 10 }, data)).Warnings);
    }

    private static SearchResult[] Searches(GlitchSearch.Data.SftData data, SearchSpace space) =>
    [
        McmcSearch.Run(data, space, Short),
        GridSearch.Run(data, space, new() { Steps = [9, 5, 9, 101] }),
        BayesFactor.Compute(data, space)[0],
    ];

    private static void AssertNarrow(McmcResult result, string name, double truth, double period, double widest)
    {
        var summary = result.Summary.Single(s => s.Name == name);
        Assert.InRange(summary.Upper90 - summary.Lower90, 0, widest);
        Assert.InRange(summary.Best, summary.Lower90, summary.Upper90);
        Assert.Equal(0, Math.IEEERemainder(summary.Mean - truth, period), 3 * summary.StandardDeviation);
        Assert.Equal(summary.Median, result.GetSamples(name).Median(), 1e-6 * period);
    }
}
