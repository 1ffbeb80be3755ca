using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using static GlitchSearch.Searches.ParameterKind;
using static GlitchSearch.Tests.Source;

namespace GlitchSearch.Tests.Searches;

/// <summary>Orbits, recoveries, windows and segments beside glitches, through every analysis.</summary>
public class ModelSearchTests
{
    private static readonly SearchRequest Narrow = new() { TemplateCount = 10 };
    private static readonly Transient Fading = new(TransientWindow.Exponential, Start + 2 * Day, 2 * Day);

    [Theory]
    [InlineData(0.0, null)]
    [InlineData(0.9, null)]
    [InlineData(0.3, TransientWindow.Rectangular)]
    [InlineData(0.3, TransientWindow.Exponential)]
    public void A_noise_free_signal_gives_the_predicted_2F_and_its_own_amplitudes_and_phase_jump(double e, TransientWindow? shape)
    {
        var glitch = new Glitch(Start + 3 * Day, 1e-5) { Decays = Recovering.Decays, PhaseJump = 2 };
        var signal = Signal(new(1, 6 * Day, Start + Day, e, 1.1), shape is null ? null : new(shape.Value, Start + Day, 4 * Day), 1e-22, glitch);
        var statistic = new FStatistic(Simulate(signal, 0), Paper.Noise);
        var result = statistic.Compute(Parameter.Of(PhaseJump).With(signal, -1), coherent: true);

        // The bins that the kernel leaves out hold up to 5 %.
        Assert.InRange(result.TwoF / statistic.Predict(signal, coherent: true).TwoF, 0.95, 1);
        Assert.InRange(statistic.Compute(signal, 4).TwoF / statistic.Predict(signal, 4).TwoF, 0.95, 1);
        Assert.Equal(2, result.DeltaPhi[0], 0.02);
        Assert.Equal(signal.H0, result.Amplitudes[0].H0, 0.03 * signal.H0);
        Assert.Equal(signal.Phi0, result.Amplitudes[0].Phi0, 0.02);
        Assert.All(statistic.Cumulative(signal, 10).Points[1..], point => Assert.InRange(point.TwoF / point.PredictedTwoF, 0.94, 1));
    }

    [Theory]
    [InlineData(OrbitAsini)]
    [InlineData(OrbitPeriod)]
    [InlineData(OrbitTp)]
    [InlineData(OrbitTasc)]
    [InlineData(OrbitEccentricity)]
    [InlineData(OrbitArgp)]
    [InlineData(DecayF0)]
    [InlineData(DecayTime)]
    public void The_metric_is_the_variance_of_the_change_in_phase(ParameterKind kind)
    {
        var signal = Signal(new(2, 3 * Day, Start - 20 * Day, 0.7, 1.1), Fading, glitches: Recovering);
        var layout = new SftLayout(Simulate(signal), RunContext.Default);
        foreach (var space in new[] { SearchSpace.Of(signal), SearchSpace.Of(signal).With(OrbitTasc, Prior.Fixed(signal.OrbitTasc!.Value)) })
        {
            var map = new ParameterMap(space);
            var (values, index) = (map.Medians(), map.Model.IndexOf(kind));
            if (index < 0)
            {
                continue;
            }

            values[index] += 0.01 / Math.Sqrt(PhaseMetric.At(layout, map, values, [index])[0, 0]);
            var moved = map.ToTemplate(values);
            var direction = new GlitchSearch.Astronomy.SkyFrame(signal.Sky).Direction;
            var samples = layout.Times.Select((time, slot) => (Time: time, Delay: direction.Dot(layout.Position(slot))))
                .Select(p => (p.Time, Weight: Math.Pow(Fading.Weight(p.Time), 2), Phase: moved.Phase(p.Time, p.Delay).Cycles - signal.Phase(p.Time, p.Delay).Cycles))
                .ToArray();
            var squares = samples.GroupBy(p => signal.GlitchesBy(p.Time)).Sum(part =>
                part.Sum(p => p.Weight * p.Phase * p.Phase) - Math.Pow(part.Sum(p => p.Weight * p.Phase), 2) / part.Sum(p => p.Weight));
            Assert.Equal(0.01, Math.Tau * Math.Sqrt(squares / samples.Sum(p => p.Weight)), 2e-4);
        }
    }

    [Fact]
    public void An_uncertain_orbit_is_found_together_with_a_glitch() => AssertFound(
        Signal(Binary, glitches: new Glitch(Start + 6 * Day, 2e-5)),
        Narrow.Free(OrbitAsini, 1.99, 2.03).Free(OrbitPeriod, 3 * Day - 300, 3 * Day + 100).Free(OrbitTp, Start + Day - 200, Start + Day + 600));

    [Fact]
    public void A_recovery_is_found_with_its_epoch_free() => AssertFound(
        Signal(h0: 3e-23, glitches: Recovering),
        Narrow.Free(DecayF0, 0, 5e-5).With(DecayTime, [Prior.LogUniform(0.3 * Day, 10 * Day)]));

    [Fact]
    public void A_window_is_found() => AssertFound(
        Signal(window: Fading, h0: 5e-23),
        (Narrow with { GlitchCount = 0 }).Free(TransientStart, Start, Start + 8 * Day).Free(TransientDuration, 0.5 * Day, 5 * Day));

    [Fact]
    public void A_glitch_is_found_among_segments() => AssertFound(
        Signal(glitches: new Glitch(Start + 6.7 * Day, 4e-5)), new() { GlitchCount = 1, Segments = 5 });

    [Fact]
    public void A_search_follows_the_recovery_from_a_glitch_before_the_data()
    {
        var star = Candidate.From(Signal(glitches: new Glitch(Start - Day, 1e-5) { Decays = [new(1e-4, 2 * Day)] }));
        var data = Simulate(new(star.ToTemplate(Start, Start + 10 * Day), new(2e-23)));
        var space = SearchSpace.Resolve(Narrow with { Candidate = star, GlitchCount = 0 }, data);
        var truth = new FStatistic(data).Compute(data.Signal!).TwoF;
        Assert.InRange(McmcSearch.Run(data, space, Short).TwoF, truth - 0.5, truth + 15);
        Assert.InRange(GridSearch.Run(data, space with { OngoingDecays = [] }).TwoF, 0, 0.7 * truth);
        Assert.Equal(space, SearchSpace.Resolve(space.ToRequest(), data));
    }

    [Fact]
    public void A_grid_over_an_orbit_and_a_recovery_loses_no_more_than_its_mismatch()
    {
        var signal = Signal(Binary, glitches: Recovering);
        var data = Simulate(signal, 0);
        var space = (SearchSpace.Of(signal) with { AssumeSqrtSn = Paper.Noise })
            .With(OrbitAsini, Prior.Uniform(1.99, 2.02)).With(OrbitArgp, Prior.Uniform(1.09, 1.105)).With(DecayTime, Prior.Uniform(Day, 3 * Day));
        var result = GridSearch.Run(data, space, new() { Mismatch = 0.2 });
        Assert.InRange(result.TwoF / new FStatistic(data, Paper.Noise).Compute(signal).TwoF, 0.8, 1.001);
        Assert.Equal(["OrbitAsini", "OrbitArgp", "DecayTime"], result.Axes.Select(axis => axis.Name));
        Assert.Equal(new FStatistic(data, Paper.Noise).Compute(result.Best).TwoF, result.TwoF, 0.5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void The_quadrature_of_a_glitching_binary_among_segments_is_the_plain_sum_over_a_grid(int segments)
    {
        var signal = Signal(Binary, h0: 8e-24, glitches: new Glitch(Start + 4 * Day, 1e-5));
        var data = Simulate(signal);
        var space = (SearchSpace.Of(signal) with { Segments = segments })
            .With(GlitchTime, Prior.Uniform(Start + Day, Start + 9 * Day)).With(Jump, Prior.Uniform(0, 2e-5));
        var evaluator = SearchModel.Prepare(data, space, RunContext.Default).CreateEvaluator();
        double[] nodes = [.. Enumerable.Range(0, 384 * 200).Select(i => evaluator.LnLikelihood([(i / 200 + 0.5) / 384, (i % 200 + 0.5) / 200]))];
        var result = BayesFactor.Compute(data, space, new() { Method = EvidenceMethod.Quadrature })[0];
        Assert.Equal(LogSum.Of(nodes) - Math.Log(nodes.Length), result.LnEvidenceGlitch, 0.1);
        Assert.Equal(new FStatistic(data).Compute(Signal(Binary), segments + 1).TwoF / 2, result.LnEvidenceStandard, 0.1);
    }

    [Fact]
    public void The_evidence_of_a_recovery_is_the_plain_sum_over_a_grid()
    {
        var signal = Signal(h0: 1e-23, glitches: Recovering);
        var data = Simulate(signal);
        var space = SearchSpace.Of(signal).With(DecayF0, Prior.Uniform(0, 5e-5)).With(DecayTime, Prior.LogUniform(0.5 * Day, 5 * Day));
        var evaluator = SearchModel.Prepare(data, space, RunContext.Default).CreateEvaluator();
        double[] nodes = [.. Enumerable.Range(0, 150 * 150).Select(i => evaluator.LnLikelihood([(i / 150 + 0.5) / 150, (i % 150 + 0.5) / 150]))];
        var result = BayesFactor.Compute(data, space, new() { Seed = 1 })[0];
        Assert.True(result.Reliable);
        Assert.Equal(LogSum.Of(nodes) - Math.Log(nodes.Length), result.LnEvidenceGlitch, 0.3);
    }

    [Fact]
    public void A_sliding_window_takes_every_parameter_and_peaks_at_its_true_value()
    {
        var signal = Signal(Binary, new(TransientWindow.Rectangular, Start + Day, 8 * Day), 1e-22, Recovering);
        var data = Simulate(signal, 0);
        var smooth = Simulate(Signal(Binary, h0: 1e-22), 0);
        foreach (var parameter in Parameter.AllOf(signal).Append(Parameter.Of(OrbitTasc)).Append(Parameter.Of(PhaseJump)).Where(p => p.Kind >= PhaseJump))
        {
            var settings = new SlidingWindowSettings { Parameter = parameter.Name, Window = 10 * Day, Points = 33 };
            var result = SlidingWindow.Run(parameter.Info.OfGlitch || parameter.Info.IsEdge ? data : smooth, signal, Paper.Noise, settings);
            Assert.Equal(parameter.ValueIn(signal), result.Track[0].Value, result.Values[1] - result.Values[0]);
        }
    }

    [Fact]
    public void A_study_draws_orbits_and_recoveries_and_ranks_their_truth()
    {
        var signals = SearchSpace.Of(Signal(Binary, glitches: Recovering)).ToRequest().Free(OrbitAsini, 1.99, 2.01).Free(DecayTime, Day, 2 * Day);
        var study = new StudySettings
        {
            Signals = signals,
            Request = signals,
            H0 = Prior.Fixed(2e-23),
            Simulation = new() { Duration = 10 * Day },
            Mcmc = Short,
            Seed = 1,
        };
        var row = InjectionStudy.RunOne(study, 0);
        Assert.Equal(row.Signal.OrbitAsini!.Value, row.Number("BestOrbitAsini"), 2e-3);
        Assert.InRange(row.Number("RankDecayTime"), 1e-3, 1 - 1e-3);
    }

    [Fact]
    public void A_checkpoint_tells_any_two_models_apart()
    {
        var space = SearchSpace.Of(Signal(Binary, Fading, glitches: Recovering));
        SearchSpace[] spaces =
        [
            space,
            space with { TransientWindow = TransientWindow.Rectangular },
            space with { OngoingDecays = [new(Start, new(1e-6, Day))] },
            space.With(OrbitTasc, space.PriorOf(OrbitTp)!),
            .. space.Priors().Select(p => space.With(p.Parameter.Kind, p.Prior.Shift(1e-3), p.Parameter.Order)),
        ];
        Assert.Distinct(spaces.Select(each => each.Key));
    }

    [Theory]
    [InlineData(0.0, 3, 1)]
    [InlineData(0.0, 7, 1)]
    [InlineData(0.8, 3, 1)]
    [InlineData(0.0, 0.7, 0.31)]
    [InlineData(0.5, 0.3, 0.31)]
    public void The_loss_to_long_SFTs_is_foretold_and_the_length_that_is_advised_does(double e, double asini, double days)
    {
        var signal = Signal(new(asini, days * Day, Start, e, 1), h0: 1e-22);
        (double Loss, string? Warning) Measure(double length)
        {
            var data = Simulator.Simulate(new() { Duration = 3 * Day, SftDuration = length, SqrtSn = NoiseLevels.Of(0) }, signal);
            var statistic = new FStatistic(data, Paper.Noise);
            var result = statistic.Compute(signal);
            return (1 - result.TwoF / (0.975 * statistic.Predict(signal).TwoF), result.Warnings.SingleOrDefault());
        }

        var (loss, warning) = Measure(1800);
        var match = System.Text.RegularExpressions.Regex.Match(warning!, @"this orbit.*about (\d+) %.*SFTs of (\d+) s");

        // An orbit of one day keeps step with the antenna patterns, so the fitted amplitudes win some of the loss back.
        var foretold = Convert.ToDouble(match.Groups[1].Value, null) / 100;
        Assert.InRange(foretold - loss, -0.05, days == 1 ? 0.1 : 0.05);
        var advised = Measure(Convert.ToDouble(match.Groups[2].Value, null));
        Assert.InRange(advised.Loss, -0.01, 0.025);
        Assert.Null(advised.Warning);
    }

    [Fact]
    public void Bad_models_are_refused_by_name()
    {
        var data = Simulate(Signal());
        void AssertRefused(string text, SearchRequest request) =>
            Assert.Contains(text, Assert.Throws<InputException>(() => GridSearch.Run(data, SearchSpace.Resolve(request, data))).Message);
        var binary = Narrow with { Candidate = Candidate.From(Signal(Binary)) };
        AssertRefused("OrbitEccentricity is 1", binary.Free(OrbitEccentricity, 0, 1));
        AssertRefused("OrbitAsini is -1", binary.Free(OrbitAsini, -1, 1));
        AssertRefused("speed of light", binary.Free(OrbitPeriod, 3, 4));
        AssertRefused("s would lose 1 %", binary.Free(OrbitPeriod, 7000, 7001));
        AssertRefused("only one of them", binary with { ModelPriors = [new(OrbitTp, Prior.Fixed(Mid)), new(OrbitTasc, Prior.Fixed(Mid))] });
        AssertRefused("OrbitPeriod is not given", Narrow.Free(OrbitAsini, 1, 2));
        AssertRefused("DecayTime is not given", Narrow.Free(DecayF0, 0, 1e-6));
        AssertRefused("DecayTime is -5", Narrow.Free(DecayF0, 0, 1e-6).Free(DecayTime, -5, 5));
        AssertRefused("TransientDuration is not given", Narrow.Free(TransientStart, Start, Mid));
        AssertRefused("TransientStart is not given", Narrow with { TransientWindow = TransientWindow.Exponential });
        AssertRefused("outside the data", Narrow.Free(TransientStart, Mid, Mid + 6 * Day).Free(TransientDuration, Day, 2 * Day));
        AssertRefused("DeltaPhi", Narrow.Free(PhaseJump, 0, 1));
        var early = Signal(window: new(TransientWindow.Rectangular, 5, Day));
        Assert.Contains("25d", Assert.Throws<InputException>(() => Simulate(early)).Message);
        Assert.Contains("outside the data", Assert.Throws<InputException>(() => new FStatistic(data).Compute(early)).Message);

        // The tails of a bell simply end where the parameter does.
        Assert.Equal(0, SearchSpace.Resolve(binary.With(OrbitEccentricity, [Prior.Normal(0.01, 0.01)]), data).PriorOf(OrbitEccentricity)!.Minimum);
    }

    private static void AssertFound(Signal signal, SearchRequest request)
    {
        var data = Simulate(signal);
        var space = SearchSpace.Resolve(request, data);
        var result = McmcSearch.Run(data, space, Short);
        var statistic = new FStatistic(data);
        Assert.InRange(result.TwoF - statistic.Compute(signal, space.Segments).TwoF, -0.5, 30);
        Assert.Equal(statistic.Compute(result.Best, space.Segments).TwoF, result.TwoF, 0.5);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("coarser"));
        Assert.All(result.Parameters.Zip(result.Summary), p => Assert.Equal(p.First.ValueIn(signal), p.Second.Median, 4 * p.Second.StandardDeviation));
    }
}
