using CsCheck;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Tests.Statistics;

/// <summary>The sum over 16 bins has a kink where a loud bin leaves it, and polynomials follow a kink badly.</summary>
public class LoudNeighbourTests
{
    public static MatrixTheoryData<int, double, double> Cases => new([128, 256, 512], [0.3, 3, 40], [3e-23, 1e-22, 4e-22, 1.5e-21, 1e-20]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_loud_signal_eight_bins_from_the_prior_leaves_every_fast_path_within_tolerance(int bits, double days, double h0)
    {
        // At a pole of the ecliptic and without spin-down, the kinks of all SFTs fall on nearly the same frequency.
        var template = new Template([12], new(4.712, 1.162), Paper.Start);
        var data = Simulator.Simulate(new() { Duration = days * Paper.Day, SftDuration = days < 10 ? 300 : 1800 }, new Signal(template, new(h0)), 1);
        var worst = new[] { (8, 2e-6), (-8, 3e-5), (8, 1e-4) }.Max(each => WorstShare(data, template, each.Item1, each.Item2, bits));
        Assert.InRange(worst, 0, 1);
        TestContext.Current.SendDiagnosticMessage($"{bits} bits, {days} days, h0 = {h0}: the worst difference is {worst:P0} of the tolerance.");
    }

    [Fact]
    public void So_does_one_of_any_frequency_position_spin_down_and_polarisation_in_any_detectors()
    {
        double worst = 0;
        Gen.Int.Uniform.Check(FastPath.Cases(30), seed =>
        {
            var random = new Random(seed);
            double Between(double low, double high) => ContinuousUniform.Sample(random, low, high);
            double LogBetween(double low, double high) => Math.Exp(Between(Math.Log(low), Math.Log(high)));

            var days = LogBetween(0.2, 100);
            SkyPosition sky = random.Next(2) == 0 ? new(Between(4.6, 4.8), Between(1.1, 1.2)) : new(Between(0, 6.28), Math.Asin(Between(-1, 1)));
            var template = new Template([LogBetween(10, 1000), -LogBetween(1e-15, 1e-9)], sky, Paper.Start);
            var signal = new Signal(template, new(LogBetween(1e-23, 2e-20), Between(-1, 1), Between(-1, 1), Between(0, 6)));
            var data = Simulator.Simulate(
                new()
                {
                    Detectors = [.. new[] { "H1", "L1", "V1" }.Take(1 + random.Next(3))],
                    StartTime = Paper.Start,
                    Duration = days * Paper.Day,
                    SftDuration = days < 10 && random.Next(2) == 0 ? 300 : 1800,
                },
                signal,
                seed: random.Next());
            var share = WorstShare(data, template, random.Next(2) == 0 ? 8 : -8, LogBetween(1e-6, 2e-4), 128 << random.Next(3));
            Assert.InRange(share, 0, 1);
            worst = Math.Max(worst, share);
        });
        TestContext.Current.SendDiagnosticMessage($"The worst difference is {worst:P0} of the tolerance.");
    }

    // The largest share of the tolerance that a fast path uses near the kink so many bins from a signal.
    private static double WorstShare(SftData data, Template template, int bins, double reach, int bits)
    {
        var kink = template.F0 + bins / data.SftDuration;
        var space = SearchSpace.Of(template).With(ParameterKind.Spin, Prior.Uniform(kink - reach, kink + 0.7 * reach));
        var model = SearchModel.Prepare(data, space with { AssumeSqrtSn = Paper.Noise }, RunContext.Default);

        // Each is taken whether or not it would be the fastest; one that declines leaves the direct sum.
        var narrow = NarrowBandTables.For(model.Whitened, model.Bounds, model.SegmentEdges, 0, 1e9, double.MaxValue, bits);
        IPartKernel blocks = Kernel.Create(model.Whitened, BlockTables.For(model.Whitened, model.Bounds), bits);
        PartSums[] paths = [.. new[] { blocks, narrow?.CreateKernel() ?? blocks }.Select(each => new PartSums(each, model.Layout, model.Map.Model, 1))];
        var plain = new PlainKernel(model.Whitened);
        var values = model.Map.Medians();
        var worst = 0.0;
        for (var k = -6; k <= 6; k++)
        {
            // The errors of all SFTs add up within a few 1 / span of the kink, where the SFTs alias the signal.
            values[0] = Math.Clamp(kink + k * Math.Abs(k) * Math.Min(reach / 36, 0.3 / data.Duration), kink - reach, kink + 0.7 * reach);
            var expected = plain.TwoF(model.Map.ToTemplate(values));
            foreach (var path in paths)
            {
                path.Compute(values);
                worst = Math.Max(worst, Math.Abs(path.Sums[0].TwoF - expected) / FastPath.Tolerance(expected));
            }
        }

        return worst;
    }
}
