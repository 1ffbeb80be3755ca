using CsCheck;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Tests.Statistics;

public class ResamplingTests
{
    [Theory]
    [InlineData(128)]
    [InlineData(256)]
    [InlineData(512)]
    public void Rows_of_frequencies_stay_within_tolerance(int bits)
    {
        var (worst, suited) = (0.0, 0);
        Gen.Int.Uniform.Check(
            RandomSource.Cases / 2,
            seed =>
            {
                var source = new RandomSource(seed + bits, 5);
                var step = source.LogBetween(0.2, 20) / source.Span;
                var count = (int)Math.Min(source.LogBetween(20, 20_000), 8e-3 / step);
                var (below, random) = ((int)source.Between(0, count), new RandomStream(seed));
                var space = source.Box(parameter => parameter.Kind is ParameterKind.Spin or ParameterKind.Jump && !source.OneIn(3))
                    .With(ParameterKind.Spin, Prior.Uniform(source.Signal.F0 - below * step, source.Signal.F0 + (count - below) * step));
                var model = source.Model(space, bits);
                if (!Resampler.Suits(model.Whitened))
                {
                    return;
                }

                // The signal's own row, then rows at corners of the prior.
                suited++;
                var rows = new FrequencyRows(model.Layout, model.Map.Model, space.Segments, step);
                rows.Clear(count);
                double[][] starts = [.. Enumerable.Range(0, source.OneIn(4) ? 1 : 3).Select(_ => model.Map.Model.ValuesOf(source.Signal))];
                foreach (var values in starts)
                {
                    foreach (var index in model.Map.Free.Where(index => index == 0 || values != starts[0]))
                    {
                        values[index] = model.Map.Priors[index].Quantile(index == 0 ? 0 : random.Next(2));
                    }

                    rows.Add(values);
                }

                var (kernel, plain, received) = (Kernel.Create(model.Whitened, bits: bits), new PlainKernel(model.Whitened), 0);
                kernel.PointAt(model.Map.Model.PointingAt(starts[0]));
                rows.Evaluate(kernel, Resampler.Create(kernel, bits), (row, twoF) =>
                {
                    Assert.Equal((received++, count), (row, twoF.Length));
                    foreach (var k in (int[])[0, count - 1, below, Math.Max(0, below - 3), random.Next(count), random.Next(count)])
                    {
                        double[] values = [starts[row][0] + k * step, .. starts[row][1..]];
                        var expected = plain.TwoF(model.Map.ToTemplate(values), space.Segments);
                        Assert.Equal(expected, twoF[k], RandomSource.Tolerance(expected));
                        worst = Math.Max(worst, Math.Abs(twoF[k] - expected) / RandomSource.Tolerance(expected));
                    }
                });
                Assert.Equal(starts.Length, received);
            });
        Assert.InRange(suited, RandomSource.Cases / 4, RandomSource.Cases);
        TestContext.Current.SendDiagnosticMessage($"{bits} bits: the worst difference is {worst:P0} of the tolerance.");
    }

    [Fact]
    public void A_sliding_window_over_many_frequencies_is_transformed_and_matches_a_search_of_each_window()
    {
        var (data, template) = (Paper.Simulate(Paper.Signal()), new Template([30, -1e-10], Paper.Sky, Paper.Mid));
        var settings = new SlidingWindowSettings { Window = 5 * Paper.Day, Step = 3 * Paper.Day, Range = [29.999, 30.001], Points = 4001 };
        var result = SlidingWindow.Run(data, template, Paper.Noise, settings);

        var space = SearchSpace.Of(template).With(ParameterKind.Spin, Prior.Uniform(29.999, 30.001)) with { AssumeSqrtSn = Paper.Noise };
        var whitened = SearchModel.Prepare(data, space, RunContext.Default).Whitened;
        var windows = result.Times.Select(t => (whitened.Layout.SlotAt(t - 2.5 * Paper.Day), whitened.Layout.SlotAt(t + 2.5 * Paper.Day)));
        Assert.True(new SlidingSpectra(whitened, template, 5e-7, 4001, [.. windows]).Pays);

        var plain = new PlainKernel(whitened);
        for (var (window, k) = (0, 0); window < result.Times.Length; window++, k = window % 2 == 0 ? 2000 : 4000 / window)
        {
            var alone = new Template([result.Values[k], -1e-10], Paper.Sky, Paper.Mid)
            {
                Transient = new(TransientWindow.Rectangular, result.Times[window] - 2.5 * Paper.Day, 5 * Paper.Day),
            };
            Assert.Equal(plain.TwoF(alone), result.TwoF[window, k], RandomSource.Tolerance(result.TwoF[window, k]));
        }
    }
}
