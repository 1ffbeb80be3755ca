using CsCheck;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Tests.Statistics;

/// <summary>The fast paths against the plain kernel with orbits, recoveries, windows, wander, and segments beside glitches.</summary>
public class ModelFastPathTests
{
    private const double Day = Paper.Day;

    private static readonly int Cases = FastPath.Cases(40);

    // The plain kernel throws for a bin that was not prepared, so this also checks the bounds of the track.
    [Fact]
    public void Every_model_stays_within_tolerance_anywhere_in_the_prior_at_every_width()
    {
        double worst = 0;
        Gen.Int.Uniform.Check(Cases, seed =>
        {
            var (data, space, signal) = RandomSearch(new(seed));
            var layout = new SftLayout(data, RunContext.Default);
            var whitened = WhitenedData.For(layout, space.AssumeSqrtSn, space.Bounds(), RunContext.Default);
            var map = new ParameterMap(space);
            var plain = new PlainKernel(whitened);
            Evaluator[] evaluators = [.. new[] { 128, 256, 512 }.Select(bits => new SearchModel(whitened, space, bits).CreateEvaluator())];
            var random = new RandomStream(seed);
            var values = map.Medians();
            for (var i = 0; i < 10; i++)
            {
                map.Draw(ref random, values);
                foreach (var index in map.Free.Where(index => i < 5 && map.Parameters[index].Kind != ParameterKind.GlitchTime))
                {
                    // The signal itself, then corners of the prior, then anywhere.
                    values[index] = i == 0 ? map.Parameters[index].ValueIn(signal) : map.Priors[index].Quantile(random.Next(2));
                }

                var expected = plain.TwoF(map.ToTemplate(values), space.Segments);
                foreach (var evaluator in evaluators)
                {
                    values.CopyTo(evaluator.Values, 0);
                    Assert.Equal(expected, evaluator.TwoF(), FastPath.Tolerance(expected));
                    worst = Math.Max(worst, Math.Abs(evaluator.TwoF() - expected) / FastPath.Tolerance(expected));
                }
            }

            var statistic = new FStatistic(layout, space.AssumeSqrtSn, RunContext.Default);
            var own = new PlainKernel(statistic.Whitened(signal)).TwoF(signal, space.Segments);
            Assert.Equal(own, statistic.Compute(signal, space.Segments).TwoF, FastPath.Tolerance(own));
        });
        TestContext.Current.SendDiagnosticMessage($"The worst difference is {worst:P0} of the tolerance.");
    }

    [Fact]
    public void Evaluating_any_model_allocates_nothing()
    {
        var signal = Source.Signal(Source.Binary, new(TransientWindow.Exponential, Source.Start, 4 * Day), glitches: Source.Recovering);
        var data = Source.Simulate(signal);
        var request = new SearchRequest { Segments = 3, OngoingDecays = [new(Source.Start, new(1e-6, Day))] }
            .Free(ParameterKind.OrbitAsini, 1.9, 2.1).Free(ParameterKind.TransientDuration, Day, 5 * Day)
            .Free(ParameterKind.DecayF0, 0, 1e-5).Free(ParameterKind.DecayTime, Day, 2 * Day);
        var model = SearchModel.Prepare(data, SearchSpace.Resolve(request, data), RunContext.Default);
        Assert.Equal(0, FastPath.Allocated(model, 100));
    }

    private static (SftData Data, SearchSpace Space, Signal Signal) RandomSearch(Random random)
    {
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));
        bool Sometimes() => random.Next(2) == 0;

        var span = LogBetween(2, 730) * Day;
        var start = Math.Floor(Between(8e8, 1.4e9));
        var length = Sometimes() ? 300.0 : 1800;
        IEnumerable<double> Run(double from) => Enumerable.Range(0, 1 + random.Next(40)).Select(i => Math.Floor(from) + i * length);
        double[] Times() =>
            [start, start + span - length, .. Enumerable.Range(0, 5).SelectMany(_ => Run(start + Between(0, span))).Where(t => t < start + span - length)];

        var period = LogBetween(0.2, 1000) * Day;
        var e = random.Next(3) == 0 ? 0 : Between(0, 0.9);
        var asini = LogBetween(1e-6, 1e-4) * period / Math.Tau * Math.Sqrt((1 - e) / (1 + e));
        Glitch Glitch(int index) => new(start + span * (index + Between(0.1, 0.9)) / 2, LogBetween(1e-7, 1e-4))
        {
            Decays = [.. Enumerable.Range(0, random.Next(3)).Select(_ => new Decay(Between(-1, 1) * LogBetween(1e-7, 1e-3), LogBetween(100, 1e8)))],
        };
        var template = new Template(
            [LogBetween(10, 1000), -LogBetween(1e-13, 1e-9)],
            new(Between(0.01, 6.27), Math.Asin(Between(-0.99, 0.99))),
            start + span * Between(-1, 2),
            [.. Enumerable.Range(0, random.Next(3)).Select(Glitch)])
        {
            Orbit = random.Next(4) > 0 ? new(asini, period, start + span * Between(-1, 2), e, Between(-3, 7)) : null,
            Transient = Sometimes() ? new((TransientWindow)random.Next(2), start + span * Between(-0.1, 0.6), span * Between(0.15, 1)) : null,
            OngoingDecays = random.Next(4) == 0 ? [new(start - span * Between(0, 1), new(LogBetween(1e-7, 1e-4), span * Between(0.1, 2)))] : [],
        };
        var signal = new Signal(template, new(LogBetween(1e-24, 1e-21), Between(-1, 1), Between(-1, 1), Between(0, 6)));
        if (random.Next(3) == 0)
        {
            signal = new SpinWalk(LogBetween(1e-11, 1e-8), LogBetween(1e-19, 1e-16)).AddTo(signal, start, start + span, random.Next());
        }

        var half = 6e-4 * signal.F0 + 3 * span * -signal.F1 + 80 / length;
        var settings = new SimulationSettings
        {
            Detectors = ["H1", "L1"],
            Timestamps = new Dictionary<string, double[]> { ["H1"] = Times(), ["L1"] = Times() },
            SftDuration = length,
            MinFrequency = signal.F0 - half,
            MaxFrequency = signal.F0 + half,
        };

        var space = SearchSpace.Of(signal) with { Segments = Sometimes() ? 1 : 1 + random.Next(12), AssumeSqrtSn = Sometimes() ? Paper.Noise : null };
        space = signal.OrbitTasc is { } node && Sometimes() ? space.With(ParameterKind.OrbitTasc, Prior.Fixed(node)) : space;
        var pointingMoves = Sometimes();
        foreach (var (parameter, prior) in space.Priors().Where(p => (pointingMoves || !p.Parameter.Info.IsPointing) && random.Next(3) > 0))
        {
            var width = LogBetween(1e-5, 1) * parameter.Kind switch
            {
                ParameterKind.Spin => parameter.Order == 0 ? 1e-3 : 1e-4 / span,
                ParameterKind.Alpha or ParameterKind.Delta => 0.01,
                ParameterKind.OrbitTp or ParameterKind.OrbitTasc => period,
                ParameterKind.OrbitArgp => 4,
                ParameterKind.OrbitEccentricity => 0.05,
                ParameterKind.GlitchTime or ParameterKind.TransientStart => span / 30,
                _ => Math.Abs(prior.First) / 5,
            };
            var range = Prior.Uniform(Math.Max(parameter.Info.Least, prior.First - width), Math.Min(parameter.Info.Most, prior.First + width));
            space = space.With(parameter.Kind, range, parameter.Order, parameter.Glitch);
        }

        return (Simulator.Simulate(settings, signal, random.Next()), space, signal);
    }
}
