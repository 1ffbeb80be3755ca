using System.Numerics;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Tests.Formats;

namespace GlitchSearch.Tests.KnownPulsars;

public class HeterodynedDataTests
{
    private static readonly Amplitude Wave = new(2e-24, 0.3, -0.5, 4);

    private static Template Shifted(double hertz) => (Star.Candidate with { Spins = [Star.Candidate.F0 + hertz, Star.Candidate.F1] })
        .ToTemplate(Star.Start, Star.Start + 1e8);

    [Theory]
    [InlineData(0)]
    [InlineData(60)]
    [InlineData(10)]
    [InlineData(600)]
    public void The_statistic_is_that_of_the_samples_themselves(double interval)
    {
        var times = interval == 0 ? Star.BrokenTimes(3000) : Star.SteadyTimes(3000, interval);
        var result = new FStatistic(Star.Clean(times, Wave)).Compute(Star.Template);
        var snrSquared = times.Sum(t => Math.Pow(Star.Wave(Wave, "H1", t).Magnitude / Star.Sigma, 2));
        Assert.Equal(1, result.TwoF / snrSquared, 0.005);
        Assert.Equal(1, result.Amplitudes[0].H0 / Wave.H0, 0.003);
        Assert.Equal(Wave.CosIota, result.Amplitudes[0].CosIota, 0.003);
        Assert.Equal(Wave.Psi, result.Amplitudes[0].Psi, 0.003);
        Assert.Equal(Wave.Phi0, result.Amplitudes[0].Phi0, 0.003);
    }

    [Fact]
    public void A_wave_that_runs_ahead_of_the_heterodyne_is_found_at_the_higher_frequency()
    {
        var times = Star.BrokenTimes(3000);
        var data = Star.Load(times, times.Select(t => Star.Wave(Wave, "H1", t) * Complex.FromPolarCoordinates(1, Math.Tau * 2e-4 * t)), Star.Sigma);
        var onTrack = new FStatistic(Star.Clean(times, Wave)).Compute(Star.Template).TwoF;
        Assert.Equal(1, new FStatistic(data).Compute(Shifted(2e-4)).TwoF / onTrack, 0.01);
        Assert.True(new FStatistic(data).Compute(Shifted(-2e-4)).TwoF < 0.01 * onTrack);
    }

    [Fact]
    public void A_fast_orbit_and_glitches_in_the_timing_solution_cost_nothing()
    {
        var star = Star.Candidate with
        {
            Orbit = new(1.4, 8834, Star.Start, 0.3, 1),
            Glitches = [new(Star.Start - 1e6, 1e-5) { Decays = [new(2e-6, 1e6)], PhaseJump = 1 }, new(Star.Start + 1e5, 7e-5, -1e-12) { PhaseJump = 2 }],
        };
        var times = Star.BrokenTimes(3000);
        var data = Star.Load(times, times.Select(t => Star.Wave(Wave, "H1", t)), Star.Sigma, star);
        var result = AmplitudeInference.Compute(data, star.ToTemplate(data.StartTime, data.EndTime), new() { KnownPhaseJump = true });
        var isolated = AmplitudeInference.Compute(Star.Clean(times, Wave), Star.Template);
        Assert.Equal(1, result.H0 / isolated.H0, 0.001);
        Assert.Equal(isolated.Phi0, result.Phi0, 0.002);
        Assert.Empty(result.Warnings);
        Assert.Throws<InputException>(() => new FStatistic(data).Compute(Star.Template));
    }

    [Fact]
    public void A_fine_grid_of_frequencies_agrees_with_single_templates()
    {
        var times = Star.BrokenTimes(3000);
        var data = Simulator.Inject(Star.Load(times, Star.Noise(times.Length)), new(Shifted(1.3e-3), Wave));
        var (f0, f1) = (Star.Candidate.F0, Star.Candidate.F1);
        SearchRequest request = new() { Spins = [Prior.Uniform(f0 - 4e-3, f0 + 4e-3), Prior.Fixed(f1)], GlitchCount = 0 };
        var grid = GridSearch.Run(data, SearchSpace.Resolve(request, data), new() { Steps = [20_000] });
        Assert.Equal(f0 + 1.3e-3, grid.Best.F0, 1e-6);
        Assert.All(grid.Top, peak => Assert.Equal(new FStatistic(data).Compute(peak).TwoF, peak.TwoF, 0.001 * peak.TwoF + 0.02));
    }

    [Fact]
    public void Drifting_noise_with_bursts_and_outliers_gives_chi_squared_and_loses_little()
    {
        var times = Star.BrokenTimes(20_000);
        double Level(int i) => Math.Exp(Math.Sin(i / 300.0)) * (i % 2000 < 60 ? 8 : 1);
        SftData Draw(int seed) => Star.Load(times, Star.Noise(times.Length, seed).Select((z, i) => z * Level(i) * (i % 997 == 500 ? 1000 : 1)));
        SftData[] draws = [.. Enumerable.Range(1, 4).Select(Draw)];
        var data = draws[0];
        Assert.InRange(data.Heterodyne!.OutlierCount, 20, 40);

        // Close to the heterodyne, where the noise is not that from which the levels were measured. A third of
        // the span carries the weight, so templates are independent only some five bins of 5e-7 Hz apart.
        double[] twoF =
        [
            .. from statistic in draws.Select(draw => new FStatistic(draw))
               from step in Enumerable.Range(-125, 250)
               select statistic.Compute(Shifted(step * 2.8e-6)).TwoF,
        ];
        Assert.Equal(4, twoF.Average(), 3 * Math.Sqrt(8.0 / twoF.Length));

        // The weighted mean has nearly the least variance that the true levels would allow.
        var samples = data.Series[0].Blocks!.Samples;
        double[] truth = [.. samples.Times.Select(t => 2 * Math.Pow(Star.Sigma * Level(Array.BinarySearch(times, t)), 2))];
        var weight = samples.Variances.Sum(v => 1 / v);
        var variance = samples.Variances.Zip(truth, (v, actual) => actual / v / v).Sum() / (weight * weight);
        Assert.InRange(variance * truth.Sum(v => 1 / v), 1, 1.06);
    }

    [Fact]
    public void A_signal_far_above_the_noise_is_neither_noise_nor_an_outlier()
    {
        var times = Star.SteadyTimes(4000);
        var loud = Wave with { H0 = 60 * Star.Sigma };
        var data = Star.Load(times, Star.Noise(times.Length).Select((z, i) => z + Star.Wave(loud, "H1", times[i])));
        Assert.Equal(0, data.Heterodyne!.OutlierCount);
        Assert.Equal(1, data.Series[0].Blocks!.Samples.Variances.Average() / (2 * Star.Sigma * Star.Sigma), 0.05);
    }

    [Fact]
    public void Filtered_noise_gets_the_level_that_it_has_in_the_band()
    {
        // The mean of two neighbours has half the variance, and near zero frequency the same spectrum.
        var white = Star.Noise(8001);
        var data = Star.Load(Star.SteadyTimes(8000), white.Zip(white.Skip(1), (x, y) => (x + y) / 2));
        Assert.InRange(data.Series[0].Blocks!.Samples.Variances.Average() / (2 * Star.Sigma * Star.Sigma), 0.9, 1.1);
    }

    [Fact]
    public void An_assumed_level_counts_only_the_time_that_holds_samples()
    {
        var data = Star.Clean(Star.BrokenTimes(2000), Wave);
        var assumed = new FStatistic(data, NoiseLevels.Of(Math.Sqrt(4 * 60) * Star.Sigma)).Compute(Star.Template);
        Assert.Equal(1, assumed.TwoF / new FStatistic(data).Compute(Star.Template).TwoF, 1e-4);
        Assert.Empty(assumed.Warnings);
    }

    [Theory]
    [InlineData(0.0043)]
    [InlineData(-1.0 / 60)]
    [InlineData(5)]
    public void A_template_beyond_the_band_of_the_sampling_is_refused_with_that_band(double offset)
    {
        var statistic = new FStatistic(Star.Clean(Star.SteadyTimes(3000), Wave));
        Assert.True(statistic.Compute(Shifted(0.004 * Math.Sign(offset))).TwoF >= 0);
        var message = Assert.Throws<InputException>(() => statistic.Compute(Shifted(offset))).Message;
        Assert.Contains("F0 from 200.118833 to 200.127167 Hz", message);
    }

    [Fact]
    public void An_injection_is_added_to_the_samples()
    {
        var times = Star.BrokenTimes(1000);
        var noise = Star.Noise(times.Length);
        var injected = Simulator.Inject(Star.Load(times, noise), new(Star.Template, Wave)).Series[0].Blocks!.Samples;
        Assert.All(injected.Values.Index(), z => Assert.True((z.Item - noise[z.Index] - Star.Wave(Wave, "H1", times[z.Index])).Magnitude < 1e-31));
        var error = Assert.Throws<InputException>(() => Simulator.Inject(Star.Load(times, noise), new(Shifted(0.01), Wave)));
        Assert.Contains("0.00417 Hz on each side", error.Message);
    }

    [Fact]
    public void A_result_file_gives_back_the_same_data_and_an_SFT_file_is_refused()
    {
        using var folder = new ScratchFolder();
        var data = Star.Load(Star.BrokenTimes(500), Star.Noise(500));
        var result = new FStatistic(data).Compute(Star.Template);
        ResultFile.Write(folder["result.h5"], false, [result]);
        var read = (FStatisticResult)ResultFile.Read(folder["result.h5"]).Single();
        Assert.Equal(data.Fingerprint, read.Data.Fingerprint);
        Assert.Equal(Star.Candidate.Name, read.Data.Heterodyne!.Candidate.Name);
        Assert.Equal(result.TwoF, new FStatistic(read.Data).Compute(Star.Template).TwoF);
        Assert.Contains("heterodyned", Assert.Throws<InputException>(() => SftFile.StandardName(data, "H1")).Message);
    }
}
