using CsCheck;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Tests.Statistics;

/// <summary>Every fast path against the plain kernel, over random data and priors.</summary>
public class FastPathTests
{
    private static readonly int Cases = FastPath.Cases(100);

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Searches_stay_within_tolerance_anywhere_in_the_prior(int bits)
    {
        var (worst, withTables) = (0.0, 0);
        Gen.Int.Uniform.Check(
            Cases,
            seed =>
            {
                var (data, space, signal) = RandomSearch(new(seed));
                var whitened = SearchModel.Whiten(new SftLayout(data, RunContext.Default), [space], RunContext.Default);
                var model = new SearchModel(whitened, space, bits);
                var (plain, evaluator, random) = (new PlainKernel(whitened), model.CreateEvaluator(), new RandomStream(seed));
                var direct = new PartSums(Kernel.Create(whitened, bits: bits), model.Layout, model.Map.Model, space.Segments);
                withTables += model.Kernels is { Blocks: null, NarrowBand: null } ? 0 : 1;
                for (var i = 0; i < 12; i++)
                {
                    model.Map.Draw(ref random, evaluator.Values);
                    foreach (var index in model.Map.Free.Where(index => model.Map.Parameters[index].Kind != ParameterKind.GlitchTime))
                    {
                        // The signal itself, then corners of the prior, then anywhere.
                        var prior = model.Map.Priors[index];
                        evaluator.Values[index] = i == 0 ? Math.Clamp(model.Map.Parameters[index].ValueIn(signal), prior.Minimum, prior.Maximum)
                            : i < 5 ? prior.Quantile(random.Next(2)) : evaluator.Values[index];
                    }

                    var expected = plain.TwoF(model.Map.ToTemplate(evaluator.Values), space.Segments);
                    Assert.Equal(expected, evaluator.TwoF(), FastPath.Tolerance(expected));
                    direct.Compute(evaluator.Values);
                    Assert.Equal(expected, direct.Sums.Sum(sums => sums.TwoF), FastPath.Tolerance(expected));
                    worst = Math.Max(worst, Math.Abs(evaluator.TwoF() - expected) / FastPath.Tolerance(expected));
                }
            });
        Assert.InRange(withTables, Cases / 2, Cases);
        TestContext.Current.SendDiagnosticMessage($"{bits} bits: {withTables} of {Cases} priors used tables; the worst difference is {worst:P0} of the tolerance.");
    }

    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Templates_evaluated_together_equal_those_evaluated_one_by_one(int bits)
    {
        var withBlocks = 0;
        Gen.Int.Uniform.Check(
            Cases / 2,
            seed =>
            {
                var (data, space, _) = RandomSearch(new(seed));
                var model = new SearchModel(SearchModel.Prepare(data, space, RunContext.Default).Whitened, space, bits);
                var (together, alone, random) = (model.CreateLikelihood(), model.CreateLikelihood(), new RandomStream(seed));
                withBlocks += model.Kernels.Blocks is null ? 0 : 1;

                // Anywhere in the cube, so that some epochs are out of order.
                var points = new Population(40, model.Dimension);
                for (var i = 0; i < points.Points.Length; i++)
                {
                    points.Points[i] = random.NextDouble();
                }

                together.Evaluate(points, points.Count);
                Assert.Equal(Enumerable.Range(0, points.Count).Select(i => alone.LnLikelihood(points[i])), points.LnLikelihoods);
            });
        Assert.InRange(withBlocks, Cases / 10, Cases);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e-2)]
    public void A_template_that_leaves_the_bins_held_demodulates_to_zero(double reach)
    {
        var data = Paper.Simulate(Paper.Signal());
        var space = SearchSpace.Resolve(Paper.Priors with { Spins = [Prior.Uniform(30 - reach, 30 + reach), Prior.Fixed(-1e-10)] }, data);
        var kernel = Kernel.Create(SearchModel.Prepare(data, space, RunContext.Default).Whitened);
        foreach (var frequency in (double[])[1, 30 - reach - 0.003, 30 + reach + 0.003, 1e4])
        {
            kernel.Demodulate(new Template([frequency, -1e-10], Paper.Sky, Paper.Mid));
            Assert.All([.. kernel.Re.Span, .. kernel.Im.Span], (float part) => Assert.Equal(0, Math.Abs(part)));
        }
    }

    [Fact]
    public void Evaluating_a_template_allocates_nothing()
    {
        var data = Paper.Simulate(Paper.Signal());
        var model = SearchModel.Prepare(data, SearchSpace.Resolve(new() { GlitchCount = 2, Coherent = true }, data), RunContext.Default);
        Assert.Equal(0, FastPath.Allocated(model, 200));
    }

    private static (SftData Data, SearchSpace Space, Signal Signal) RandomSearch(Random random)
    {
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));
        Prior About(double centre, double width) => Prior.Uniform(centre - width * Between(0.1, 1), centre + width * Between(0.1, 1));

        var (span, frequency, length) = (LogBetween(2, 730) * Paper.Day, LogBetween(10, 2000), random.Next(4) == 0 ? 300.0 : 1800);
        var start = Between(8e8, 1.4e9);
        string[] detectors = [.. new[] { "H1", "L1", "V1" }.Take(1 + random.Next(3))];
        var times = detectors.ToDictionary(d => d, _ => Enumerable.Range(0, 2 + random.Next(8))
            .SelectMany(run => run == 0 ? [start, start + span - length] : Run(start + Between(0, span - length), 1 + random.Next(60))).ToArray());
        IEnumerable<double> Run(double from, int count) => Enumerable.Range(0, count).Select(i => Math.Floor(from) + i * length).Where(t => t < start + span - length);

        var (glitches, scale) = (random.Next(4), LogBetween(1, 100));
        var signal = new Signal(
            new(
                [frequency, -LogBetween(1e-13, 1e-9), Between(0, 1e-19)],
                new(Between(0.01, 6.27), Math.Asin(Between(-0.99, 0.99))),
                start + span * Between(-1, 2),
                Enumerable.Range(0, glitches).Select(_ => new Glitch(start + span / 2, 0, 0))),
            new(LogBetween(1e-24, 1e-21), Between(-1, 1), Between(-1, 1), Between(0, 6)));
        var data = Simulator.Simulate(new() { Detectors = detectors, Timestamps = times, SftDuration = length }, signal, random.Next());
        var moving = random.Next(4) == 0;
        var slope = Math.Min(scale / span / span, 1e-3 / span);
        var space = SearchSpace.Resolve(
            new()
            {
                Spins = [About(signal.F0, LogBetween(1e-8, 1e-3)), About(signal.F1, slope), random.Next(3) == 0 ? About(signal.F2, slope / span / scale) : null],
                Alpha = moving ? About(signal.Alpha, LogBetween(1e-5, 3)) : null,
                Delta = moving ? About(signal.Delta, LogBetween(1e-5, 0.1)) : null,
                GlitchCount = glitches,
                Segments = glitches == 0 ? 1 + random.Next(12) : null,
                Jumps = [[Prior.Uniform(-1e-6, LogBetween(1e-6, 2e-4))], random.Next(2) == 0 ? [Prior.Uniform(-slope, 0)] : []],
                AssumeSqrtSn = random.Next(2) == 0 ? Paper.Noise : null,
            },
            data);
        return (data, space, signal);
    }
}
