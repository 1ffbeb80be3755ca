using System.Numerics;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Formats;

public sealed class StrainFileTests : IDisposable
{
    private const int Start = 1_000_000_000, Rate = 128;
    private const double SqrtSn = 1e-23;
    private static readonly StrainSettings Short = new() { SftDuration = 10, Selection = new() { MinFrequency = 25, MaxFrequency = 35 } };
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(4096, 700, 33)]
    [InlineData(4096, 0, 2049)]
    [InlineData(3000, 1, 600)]
    [InlineData(1009, 400, 5)]
    [InlineData(23_040, 11_500, 20)]
    [InlineData(64, 7, 1)]
    public void The_band_transform_equals_the_direct_sum(int length, int first, int count)
    {
        var (samples, bins) = (Noise(length, 1), new Complex[count]);
        var transform = new BandTransform(length, first, count);
        transform.Add(samples.AsSpan(0, 37));
        transform.Add(samples.AsSpan(37));
        transform.Finish(bins);
        var size = Math.Sqrt(samples.Sum(x => x * x));
        for (var k = 0; k < count; k += 1 + count / 40)
        {
            var direct = samples.Select((x, n) => Complex.FromPolarCoordinates(x, -Math.Tau * ((long)(first + k) * n % length) / length)).Aggregate(Complex.Add);
            Assert.InRange((bins[k] - direct).Magnitude / size, 0, 1e-8);
        }
    }

    [Fact]
    public void A_signal_in_the_time_domain_comes_back_with_the_predicted_2F()
    {
        // The rumble is 1e7 times the signal, and no SFT starts where a file does.
        var signal = new Signal(new([30.01, -1e-10], new(1.46, 0.38), Start + 9000), new(1e-23, 0.4, 0.3, 1.1));
        var paths = Enumerable.Range(0, 5).Select(i => StrainFiles.Write(_folder, Start + 4096 * i, Rate, Strain(signal, Start + 4096 * i, 4096, 1e-16))).ToArray();
        var data = StrainFile.Read(paths, new() { Selection = new() { MinFrequency = 29.95, MaxFrequency = 30.05 } });
        Assert.Equal(Enumerable.Range(0, 11).Select(i => Start + 1800.0 * i), data.Series[0].StartTimes);

        // The statistic sums 16 bins, which recover a known share of the amplitude; the prediction is for all bins.
        var bin = 1800 * signal.F0 * (1 + new DetectorState(Detector.Named("H1"), signal.ReferenceTime, Ephemeris.De405).Timing(new(signal.Sky)).Rate) % 1;
        var share = Enumerable.Range(-7, 16).Sum(k => Math.Pow(double.SinPi(bin) / (Math.PI * (bin - k)), 2));
        var statistic = new FStatistic(data, NoiseLevels.Of(SqrtSn));
        var found = statistic.Compute(signal);
        Assert.Equal(share * share, found.TwoF / (statistic.Predict(signal).TwoF - 4), 0.005);

        var simulated = Simulator.Simulate(new() { SqrtSn = NoiseLevels.Of(0), StartTime = Start, Duration = 19_800, MinFrequency = 29.95, MaxFrequency = 30.05 }, signal, 1);
        var expected = new FStatistic(simulated, NoiseLevels.Of(SqrtSn)).Compute(signal);
        Assert.Equal(1, found.TwoF / expected.TwoF, 0.003);
        Assert.Equal(expected.Amplitudes[0].Phi0, found.Amplitudes[0].Phi0, 0.01);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(0.5)]
    public void Noise_has_the_level_of_the_format_under_any_window(double beta)
    {
        var series = StrainFile.Read([StrainFiles.Write(_folder, Start, Rate, Noise(2000 * Rate, 2))], Short with { TukeyBeta = beta }).Series[0];
        var power = Enumerable.Range(0, series.Count).SelectMany(i => Enumerable.Range(0, series.BinCount).Select(k => Math.Pow(series.GetBin(i, k).Magnitude, 2)));
        Assert.Equal(1, power.Average() / (10 * SqrtSn * SqrtSn / 2), 0.03);
        Assert.Equal(5001 + 5000 * beta, series.Window);
    }

    [Fact]
    public void How_the_strain_is_cut_into_files_changes_nothing()
    {
        var samples = Noise(64 * Rate, 3);
        string Part(int from, int to) => StrainFiles.Write(_folder, Start + from, Rate, samples[(from * Rate)..(to * Rate)]);
        var whole = StrainFile.Read([Part(0, 64)], Short);
        var parts = StrainFile.Read([Part(33, 64), Part(1, 33), Part(0, 1), Part(20, 40), Part(33, 64)], Short);
        Assert.Equal(6, whole.SftCount);
        Assert.Equal(whole.Fingerprint, parts.Fingerprint);
        Assert.Contains("counted once", Assert.Single(parts.Warnings));
    }

    [Fact]
    public void NaN_and_failed_flags_and_missing_files_are_gaps()
    {
        var (samples, mask) = (Noise(80 * Rate, 4), Enumerable.Repeat(7u, 80).ToArray());
        samples.AsSpan(13 * Rate, 2 * Rate + Rate / 2).Fill(double.NaN);
        (mask[30], mask[45]) = (1, 3);
        string[] paths = [StrainFiles.Write(_folder, Start, Rate, samples, mask), StrainFiles.Write(_folder, Start + 81, Rate, Noise(10 * Rate, 5))];
        double[] Starts(params string[]? flags) => [.. StrainFile.Read(paths, Short with { QualityFlags = flags }).Series[0].StartTimes.Select(t => t - Start)];
        Assert.Equal([0, 15.5, 31, 41, 51, 61, 81], Starts(null));
        Assert.Equal([0, 15.5, 25.5, 35.5, 45.5, 55.5, 65.5, 81], Starts("DATA"));
        Assert.Equal([0, 15.5, 31, 46, 56, 66, 81], Starts("cbc_cat2"));
        Assert.Equal([0, 15.5, 31, 41, 51, 66, 81], Starts("NO_CW_HW_INJ"));
        Assert.Equal([0, 15.5, 25.5, 35.5, 45.5, 66, 81], Starts("NO_CW_HW_INJ", "DATA"));
        Assert.Contains("3.5 s of the 90 s", Assert.Single(StrainFile.Read(paths, Short).Warnings));
    }

    [Fact]
    public void A_stretch_of_zeros_is_left_out()
    {
        var samples = Noise(30 * Rate, 6);
        samples.AsSpan(10 * Rate, 10 * Rate).Clear();
        var data = StrainFile.Read([StrainFiles.Write(_folder, Start, Rate, samples)], Short);
        Assert.Equal([Start, Start + 20], data.Series[0].StartTimes);
        Assert.Contains("zeros", Assert.Single(data.Warnings));
    }

    [Fact]
    public void Detectors_and_times_are_selected_alike_at_any_thread_count()
    {
        string[] paths = [StrainFiles.Write(_folder, Start, Rate, Noise(40 * Rate, 7), detector: "V1"), StrainFiles.Write(_folder, Start, 2 * Rate, Noise(60 * Rate, 8))];
        var settings = Short with { Selection = Short.Selection with { StartTime = Start + 3, EndTime = Start + 35 } };
        var data = StrainFile.Read(paths, settings, new() { ThreadCount = 2 });
        Assert.Equal([("H1", 2), ("V1", 3)], data.Series.Select(s => (s.Detector, s.Count)));
        Assert.Equal(Start + 3, data.StartTime);
        Assert.Equal(data.Fingerprint, StrainFile.Read(paths, settings, new() { ThreadCount = 1 }).Fingerprint);
    }

    [Fact]
    public void What_cannot_be_done_says_why()
    {
        var path = StrainFiles.Write(_folder, Start, Rate, Noise(32 * Rate, 9));
        void Refused(string phrase, StrainSettings settings, params string[] paths) => Assert.Contains(phrase, Assert.Throws<InputException>(() => StrainFile.Read(paths, settings)).Message);
        Refused("32 s, too short for an SFT of 1800 s", new(), path);
        Refused("Nyquist", Short with { Selection = new() { MaxFrequency = 65 } }, path);
        Refused("whole number of samples", Short with { SftDuration = 1.001 }, path);
        Refused("HighPassFrequency", Short with { HighPassFrequency = 30 }, path);
        Refused("CBC_CAT2", Short with { QualityFlags = ["CAT9"] }, path);
        Refused("rates are mixed", Short, path, StrainFiles.Write(_folder, Start + 32, 256, Noise(256, 9)));
        Refused("not an HDF5 file", Short, _folder.Write("text.hdf5", "<html>"));
        Refused("truncated or corrupt", Short, _folder.Write("cut.hdf5", File.ReadAllBytes(path)[..5000]));
    }

    [Fact]
    public void Real_strain_has_the_sensitivity_of_LIGO_in_2015()
    {
        var path = TestFiles.Shared("public/strain/H-H1_LOSC_4_V2-1126259446-32.hdf5");
        var data = StrainFile.Read([path], new() { SftDuration = 4, Selection = new() { MinFrequency = 150, MaxFrequency = 170 } });
        Assert.Equal((8, 1126259446, "H1"), (data.SftCount, data.StartTime, data.Detectors[0]));
        var powers = Enumerable.Range(0, 8).SelectMany(i => Enumerable.Range(0, data.BinCount).Select(k => Math.Pow(data.Series[0].GetBin(i, k).Magnitude, 2)));
        Assert.InRange(Math.Sqrt(powers.Average() * 2 / 4), 7e-24, 1.1e-23);
    }

    private static double[] Noise(int count, int seed)
    {
        var random = new RandomStream(seed);
        return [.. Enumerable.Range(0, count).Select(_ => random.NextNormals().First * SqrtSn * Math.Sqrt(Rate / 2.0))];
    }

    /// <summary>h = F+ A+ cos(phase) + Fx Ax sin(phase), on top of a low-frequency rumble.</summary>
    private static double[] Strain(Signal signal, int start, int seconds, double rumble)
    {
        var (sky, samples) = (new SkyFrame(signal.Sky), new double[seconds * Rate]);
        var (sin, cos) = Math.SinCos(2 * signal.Psi);
        for (var second = 0; second < seconds; second++)
        {
            var state = new DetectorState(Detector.Named("H1"), start + second + 0.5, Ephemeris.De405);
            var ((delay, rate), (a, b)) = (state.Timing(sky), state.Antenna(sky));
            for (var i = 0; i < Rate; i++)
            {
                var t = start - signal.ReferenceTime + second + (double)i / Rate;
                var tau = t + delay + rate * ((double)i / Rate - 0.5);
                var phase = signal.Phi0 + Math.Tau * tau * (signal.F0 + signal.F1 * tau / 2);
                samples[second * Rate + i] = rumble * Math.Sin(11.3 * t) + signal.H0
                    * ((a * cos + b * sin) * (1 + signal.CosIota * signal.CosIota) / 2 * Math.Cos(phase) + (b * cos - a * sin) * signal.CosIota * Math.Sin(phase));
            }
        }

        return samples;
    }
}
