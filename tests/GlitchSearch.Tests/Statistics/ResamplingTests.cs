using CsCheck;
using GlitchSearch.Data;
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
                var rows = new FrequencyRows(model.Whitened, model.Map.Model, space.Segments, step);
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
                        Assert.Equal(expected, twoF[k], FastPath.Tolerance(expected));
                        worst = Math.Max(worst, Math.Abs(twoF[k] - expected) / FastPath.Tolerance(expected));
                    }
                });
                Assert.Equal(starts.Length, received);
            });
        Assert.InRange(suited, RandomSource.Cases / 4, RandomSource.Cases);
        TestContext.Current.SendDiagnosticMessage($"{bits} bits: the worst difference is {worst:P0} of the tolerance.");
    }

    [Theory]
    [InlineData(2, 1e-22)]
    [InlineData(2, 6e-22)]
    [InlineData(10, 3e-22)]
    public void A_loud_signal_that_stays_in_one_bin_leaves_no_error_at_the_end_of_its_sixteen(double days, double h0)
    {
        // At a pole of the ecliptic and without spin-down, the kinks of all SFTs fall on the same frequencies.
        var template = new Template([12], new(4.712, 1.162), Paper.Start);
        var data = Simulator.Simulate(new() { Duration = days * Paper.Day }, new Signal(template, new(h0)), 1);
        var (step, count) = (0.25 / data.Duration, 201);
        var lowest = 12 + 8 / data.SftDuration - count / 2 * step;
        var space = SearchSpace.Of(template).With(ParameterKind.Spin, Prior.Uniform(12, lowest + count * step));
        var model = SearchModel.Prepare(data, space with { AssumeSqrtSn = Paper.Noise }, RunContext.Default);
        Assert.True(Resampler.Suits(model.Whitened));

        var (rows, kernel) = (new FrequencyRows(model.Whitened, model.Map.Model, 1, step), Kernel.Create(model.Whitened));
        rows.Clear(count);
        rows.Add([lowest, .. model.Map.Medians()[1..]]);
        kernel.PointAt(template.Alpha, template.Delta);
        float[] found = [];
        rows.Evaluate(kernel, Resampler.Create(kernel), (_, twoF) => found = twoF.ToArray());
        var plain = new PlainKernel(model.Whitened);
        for (var k = 0; k < count; k++)
        {
            var expected = plain.TwoF(new([lowest + k * step], template.Sky, Paper.Start));
            Assert.Equal(expected, found[k], FastPath.Tolerance(expected));
        }
    }

    [Fact]
    public void A_grid_over_a_signal_too_loud_for_resampling_is_summed_directly()
    {
        var data = Simulator.Simulate(new() { Duration = 2 * Paper.Day }, Paper.Signal(5e-21), 1);
        var request = Paper.Priors with { Spins = [Prior.Uniform(29.995, 30.005), Prior.Fixed(-1e-10)], GlitchCount = 0 };
        var model = SearchModel.Prepare(data, SearchSpace.Resolve(request, data), RunContext.Default);
        Assert.IsType<PointScan>(GridScan.Fastest(model, new(model.Layout, model.Map, new() { Steps = [20_000] })));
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
            Assert.Equal(plain.TwoF(alone), result.TwoF[window, k], FastPath.Tolerance(result.TwoF[window, k]));
        }
    }
}
