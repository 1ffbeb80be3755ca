using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Tests.Data;

public class SimulatorTests
{
    [Fact]
    public void Bins_match_LALSuite_without_noise()
    {
        var reference = new ReferenceCase("noise-free");
        var (expected, series) = (reference.Data, reference.Data.Series[0]);
        var data = Simulator.Simulate(
            new()
            {
                Detectors = [series.Detector],
                Timestamps = new Dictionary<string, double[]> { [series.Detector] = series.Times },
                SqrtSn = NoiseLevels.Of(0),
                MinFrequency = expected.MinFrequency,
                MaxFrequency = expected.MaxFrequency,
            },
            reference.Signal);
        Assert.Equal(series.Bins.Length, data.Series[0].Bins.Length);
        var error = series.Bins.Zip(data.Series[0].Bins, (x, y) => Math.Pow((double)x - y, 2)).Sum() / series.Bins.Sum(x => (double)x * x);
        TestContext.Current.SendDiagnosticMessage($"The rms difference is {Math.Sqrt(error):P2}.");
        Assert.InRange(Math.Sqrt(error), 0, 0.02);
    }

    [Fact]
    public void Noise_has_the_power_asked_for()
    {
        var data = Simulator.Simulate(new() { Duration = 5 * Paper.Day, MinFrequency = 30, MaxFrequency = 30.1 }, null, 1);
        var power = data.Series[0].Bins.Select(x => 2 * (double)x * x / (1800 * 1e-44 / 2)).ToArray();
        Assert.Equal(1, power.Mean(), 4 * Math.Sqrt(2.0 / power.Length));
    }

    [Fact]
    public void The_seed_alone_decides_the_data()
    {
        var (settings, signal) = (new SimulationSettings { Detectors = ["L1", "H1"], Duration = 10 * Paper.Day }, Paper.Signal(5e-24, Paper.Glitch(4, 1e-5)));
        string Run(long seed, int threads) => Simulator.Simulate(settings, signal, seed, new() { ThreadCount = threads }).Fingerprint;
        Assert.Equal(Run(1, 1), Run(1, 3));
        Assert.NotEqual(Run(1, 1), Run(2, 1));
    }

    [Fact]
    public void Injection_keeps_the_noise_and_leaves_its_input_alone()
    {
        var settings = new SimulationSettings { Duration = 2 * Paper.Day, MinFrequency = 29.95, MaxFrequency = 30.05 };
        var noise = Simulator.Simulate(settings, null, 5);
        var injected = Simulator.Inject(noise, Paper.Signal());
        Assert.Equal(Simulator.Simulate(settings, Paper.Signal(), 5).Fingerprint, injected.Fingerprint);
        Assert.Equal(Simulator.Simulate(settings, null, 5).Fingerprint, noise.Fingerprint);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(7501)]
    public void A_signal_under_any_window_gives_the_predicted_statistic(int window)
    {
        var times = Enumerable.Range(0, 96).Select(i => Paper.Start + 1800.0 * i).ToArray();
        var empty = new SftData([new("H1", times, new float[2 * 96 * 60], window)], 1800, 53970);
        var signal = new Signal(Paper.Signal(), new(1e-22, 0.3, 0.2, 1));
        var statistic = new FStatistic(Simulator.Inject(empty, signal), Paper.Noise);

        // The kernel's 16 bins hold at least 97.47 % of an unwindowed signal's amplitude, so 95 % of its power.
        Assert.InRange(statistic.Compute(signal).TwoF / (statistic.Predict(signal).TwoF - 4), 0.95, 1.005);
    }

    [Fact]
    public void Bad_settings_are_refused_by_name()
    {
        string Message(SimulationSettings settings, Signal? signal = null) =>
            Assert.Throws<InputException>(() => Simulator.Simulate(settings, signal ?? Paper.Signal(), 1)).Message;
        Assert.Contains("GlitchTime", Message(new(), Paper.Signal(1e-24, Paper.Glitch(51, 1e-6))));
        Assert.Contains("ephemeris", Message(new() { StartTime = 3e9 }));
        Assert.Contains("MJD", Message(new() { StartTime = 58000 }));
        Assert.Contains("Duration", Message(new() { Duration = 50 }));
        Assert.Contains("X9", Message(new() { Detectors = ["X9"] }));
        Assert.Contains("SqrtSn", Message(new() { SqrtSn = NoiseLevels.Of(1e-22, 1e-22) }));
        Assert.Contains("band", Message(new() { MinFrequency = 0, MaxFrequency = 2000 }));
        Assert.Contains("covers", Message(new() { MinFrequency = 40, MaxFrequency = 40.1 }));
    }
}
