using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Tests.Searches;

public class FStatisticTests
{
    private static readonly Signal Loud = new(Paper.Signal(0, Paper.Glitch(20, 4e-6, -3e-12)), new(5e-23, 0.4, 0.3, 1.1));

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    public void In_noise_it_is_chi_squared_with_four_degrees_of_freedom_a_segment(int segments)
    {
        // The 16 bins of the kernel leave the mean about 1 % low, which 1500 draws cannot tell.
        var data = Simulator.Simulate(new() { Detectors = ["H1", "L1"], Duration = 10 * Paper.Day, MinFrequency = 29.9, MaxFrequency = 30.1 }, null, 1);
        var statistic = new FStatistic(data, Paper.Noise);
        var values = Enumerable.Range(0, 1500).Select(i => statistic.Compute(new([29.95 + i * 6.1e-5], Paper.Sky, Paper.Start), segments).TwoF).Order().ToArray();
        var distance = values.Select((x, i) => Math.Abs(ChiSquared.CDF(4 * segments, x) - (i + 0.5) / values.Length)).Max();
        Assert.InRange(distance, 0, 1.95 / Math.Sqrt(values.Length));
    }

    [Fact]
    public void The_prediction_for_the_papers_example_is_334()
    {
        var predicted = new FStatistic(Paper.Simulate(Paper.Signal()), Paper.Noise).Predict(Paper.Signal());
        Assert.Equal(334.2, predicted.TwoF, 0.1);
        Assert.Equal(Math.Sqrt(8 + 4 * 330.2), predicted.StandardDeviation, 0.02);
    }

    [Fact]
    public void Amplitudes_come_back_in_every_stretch_and_the_phase_does_not_jump()
    {
        var statistic = new FStatistic(WithoutNoise(Loud), Paper.Noise);
        var (separate, joined) = (statistic.Compute(Loud), statistic.Compute(Loud, coherent: true));
        Assert.All([.. separate.Amplitudes, Assert.Single(joined.Amplitudes)], fit =>
        {
            Assert.InRange(fit.H0 / 5e-23, 0.97, 1.001);
            Assert.Equal(0.4, fit.CosIota, 0.005);
            Assert.Equal(0.3, fit.Psi, 0.005);
            Assert.Equal(1.1, fit.Phi0, 0.01);
        });
        Assert.Equal(0, Assert.Single(joined.DeltaPhi), 0.01);
        Assert.Equal(separate.TwoF, joined.TwoF, 1e-3 * separate.TwoF);
    }

    [Fact]
    public void The_coherent_statistic_absorbs_and_reports_a_phase_jump()
    {
        var after = new Signal(Loud, Loud.Amplitude with { Phi0 = 1.1 + 2 });
        var (first, second) = (WithoutNoise(Loud).Series[0], WithoutNoise(after).Series[0]);
        var cut = 20 * 48 * 2 * first.BinCount;
        var data = WithoutNoise(Loud).WithSeries([new("H1", first.Times, [.. first.Bins[..cut], .. second.Bins[cut..]])], WithoutNoise(Loud).FirstBin);
        var result = new FStatistic(data, Paper.Noise).Compute(Loud, coherent: true);
        Assert.Equal(2, result.DeltaPhi[0], 0.01);
        Assert.Equal(result.SegmentTwoF.Sum(), result.TwoF, 1e-3 * result.TwoF);
    }

    [Fact]
    public void The_cumulative_statistic_applies_a_spin_down_jump()
    {
        var statistic = new FStatistic(WithoutNoise(Loud), Paper.Noise);
        var cumulative = statistic.Cumulative(Loud);
        Assert.Equal(statistic.Compute(Loud).TwoF, cumulative.TwoF[^1], 1e-6 * cumulative.TwoF[^1]);
        Assert.All(cumulative.Points[10..], p => Assert.InRange(p.TwoF / p.PredictedTwoF, 0.94, 1.001));
        Assert.True(statistic.Cumulative(Paper.Signal(0, Paper.Glitch(20, 4e-6))).TwoF[^1] < 0.7 * cumulative.TwoF[^1]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(7)]
    public void Each_SFT_counts_once_whatever_the_gaps_overlaps_and_span(int segments)
    {
        var times = new Dictionary<string, double[]>
        {
            ["L1"] = [.. Enumerable.Range(0, 700).Where(i => i % 90 < 61).Select(i => Paper.Start + 77 + 900.0 * i)],
            ["H1"] = [.. Enumerable.Range(0, 333).Where(i => i % 50 > 7).Select(i => Paper.Start + 1913.0 * i)],
        };
        var signal = Paper.Signal(1e-22);
        FStatistic Of(params string[] detectors) => new(
            Simulator.Simulate(new() { Detectors = detectors, Timestamps = detectors.ToDictionary(d => d, d => times[d]), SqrtSn = NoiseLevels.Of(0) }, signal), Paper.Noise);
        var (both, expected) = (Of("L1", "H1"), Math.Pow(Of("H1").Predict(signal).Snr, 2) + Math.Pow(Of("L1").Predict(signal).Snr, 2));
        Assert.Equal(expected, Math.Pow(both.Predict(signal, segments).Snr, 2), 1e-5 * expected);
        Assert.Equal(Of("L1").Compute(signal).TwoF, both.Compute(signal).DetectorTwoF["l1"], 1e-4 * expected);
        Assert.All(both.Compute(signal, segments).SegmentTwoF, twoF => Assert.True(twoF > 0.5 * expected / segments));
    }

    [Theory]
    [InlineData(0f)]
    [InlineData(float.NaN)]
    [InlineData(1000f)]
    public void One_dead_or_very_loud_SFT_acts_like_a_gap(float factor)
    {
        var data = Paper.Simulate(Paper.Signal());
        var (series, length) = (data.Series[0], 2 * data.BinCount);
        var spoiled = data.WithSeries([new("H1", series.Times, [.. series.Bins.Select((x, i) => i / length == 100 ? x * factor : x)])], data.FirstBin);
        var without = data.WithSeries([new("H1", [.. series.Times.Where((_, i) => i != 100)], [.. series.Bins.Where((_, i) => i / length != 100)])], data.FirstBin);
        var result = new FStatistic(spoiled).Compute(Paper.Signal());
        Assert.Equal(new FStatistic(without).Compute(Paper.Signal()).TwoF, result.TwoF, 0.01);
        Assert.Equal(factor != 1000, result.Warnings.Any(w => w.Contains("left out")));
    }

    [Fact]
    public void Segments_with_one_SFT_or_none_count_four()
    {
        var result = new FStatistic(Paper.Simulate(Paper.Signal())).Compute(Paper.Signal(0, Paper.Glitch(0.001, 0), Paper.Glitch(0.02, 0)));
        Assert.Equal([4, 4], result.SegmentTwoF[..2]);
        Assert.True(result.TwoF > 200);
        Assert.Contains(result.Warnings, w => w.Contains("too little data"));
    }

    [Fact]
    public void SFTs_that_are_too_long_get_a_warning_with_the_loss()
    {
        var signal = new Signal(new([30, -6e-7], Paper.Sky, Paper.Start), new(1e-22));
        var statistic = new FStatistic(Simulator.Simulate(new() { Duration = 2 * Paper.Day, SqrtSn = NoiseLevels.Of(0) }, signal), Paper.Noise);
        var result = statistic.Compute(signal);
        Assert.Contains("about 19 %", Assert.Single(result.Warnings));
        Assert.Equal(0.19, 1 - result.TwoF / (0.975 * statistic.Predict(signal).TwoF), 0.02);
    }

    [Theory]
    [InlineData(1e-22, 0)]
    [InlineData(5e-23, 1)]
    [InlineData(1e-21, 1)]
    public void A_wrong_assumed_noise_level_gets_a_warning(double level, int warnings) =>
        Assert.Equal(warnings, new FStatistic(Paper.Simulate(Paper.Signal()), NoiseLevels.Of(level)).Compute(Paper.Signal()).Warnings.Count(w => w.Contains("times AssumeSqrtSn")));

    [Fact]
    public void Many_nearby_templates_prepare_the_data_once()
    {
        var statistic = new FStatistic(Paper.Simulate(Paper.Signal()));
        for (var i = 0; i < 300; i++)
        {
            statistic.Compute(new([30 + i * 1e-8, -1e-10], Paper.Sky, Paper.Mid, [Paper.Glitch(5 + i / 10.0, i * 1e-8)]));
        }

        Assert.Equal(1, statistic.Preparations);
    }

    private static SftData WithoutNoise(Signal signal) => Simulator.Simulate(new() { SqrtSn = NoiseLevels.Of(0) }, signal);
}
