using System.Text.Json;
using CsCheck;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Tests.Searches;

public class TransientSearchTests
{
    private const double Start = 1e9, Day = 86400;

    private static readonly Template Steady = new([30, -1e-10], new SkyPosition(1.46, 0.38), Start);
    private static readonly SftData Fading = Simulate(new(Steady) { Transient = new(TransientWindow.Exponential, Start + 3 * Day, Day) });

    private static RunContext Context => new() { Cancellation = TestContext.Current.CancellationToken };

    [Theory]
    [InlineData(0), InlineData(1), InlineData(2), InlineData(3)]
    public void The_maps_are_those_of_lalsuite(int index)
    {
        var folder = TestFiles.Reference("transient");
        var json = JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "case.json")));
        var signal = json.GetProperty("Signal");
        var map = json.GetProperty("Maps")[index];
        double Number(string name) => ReferenceCase.Number(map.TryGetProperty(name, out _) ? map : signal, name);
        Prior Range(string name) => Prior.Uniform(map.GetProperty(name)[0].GetDouble(), map.GetProperty(name)[1].GetDouble());
        var template = new Template([Number("F0"), Number("F1")], new SkyPosition(Number("Alpha"), Number("Delta")), Number("ReferenceTime"));

        var result = Run(SftFile.Read(Directory.GetFiles(folder, "*.sft")), template, new()
        {
            Window = Enum.Parse<TransientWindow>(map.GetProperty("TransientWindow").GetString()!),
            Start = Range("Starts"),
            Duration = Range("Durations"),
            Step = 21600,
            AssumeSqrtSn = NoiseLevels.Of(1e-23),
        });

        var tolerance = 0.005 * Number("TwoF") + 0.2;
        Assert.Equal((41, 33), (result.Starts.Length, result.Durations.Length));
        Assert.Equal(Number("TwoF"), result.TwoF, tolerance);
        Assert.Equal(Number("LnBtSG"), result.LnBtSG, tolerance / 2);
        Assert.Equal((Number("TransientStart"), Number("TransientDuration")), (result.Best.TransientStart, result.Best.TransientDuration));
        Assert.Equal(Number("F0") == 22.37, result.FalseAlarmProbability < 0.01);
    }

    [Theory]
    [InlineData(128), InlineData(256), InlineData(512)]
    public void Every_window_is_within_the_tolerance_of_the_plain_sum(int bits)
    {
        // Loud, with gaps, detectors that are out of step, an orbit and a recovering glitch.
        var glitch = new Glitch(Start + 2 * Day, 2e-5) { Decays = [new(1e-5, Day)], PhaseJump = 1 };
        var template = new Template([30, -1e-10], Steady.Sky, Start, [glitch]) { Orbit = new(0.5, 5 * Day, Start, 0.2, 1) };
        double[] Times(double offset, int gap) => [.. Enumerable.Range(0, 288).Where(i => i / 30 != gap).Select(i => Start + offset + 1800.0 * i)];
        var timestamps = new Dictionary<string, double[]> { ["H1"] = Times(0, 3), ["L1"] = Times(700, 4) };
        var data = Simulator.Simulate(new() { Detectors = ["H1", "L1"], Timestamps = timestamps }, new Signal(template, new(3e-22, 0.3)), 1);
        var whitened = new FStatistic(data, NoiseLevels.Of(1e-22)).Whitened(template);
        var plain = new PlainKernel(whitened);
        var demodulator = Kernel.Create(whitened, bits: bits);
        demodulator.DemodulateInPhase(template);

        Gen.Select(Gen.Enum<TransientWindow>(), Gen.Double[0, 5.9], Gen.Double[3.3, 6], Gen.Int[0, 15]).Check(8, draw =>
        {
            var (shape, firstDay, logDuration, lane) = draw;
            var settings = new TransientSettings
            {
                Window = shape,
                Start = Prior.Uniform(Start + firstDay * Day, Start + 6 * Day),
                Duration = Prior.Uniform(Math.Pow(10, logDuration), Math.Pow(10, logDuration) + 3 * Day),
                Step = 0.61 * Day,
            };
            var grid = WindowGrid.Resolve(settings, template, data, isBand: false);
            var kernel = VectorWidth.Create(bits, new WindowKernelFactory(new(demodulator), grid));
            kernel.Load(lane % kernel.Lanes, demodulator);
            var map = MapKernel.Map(demodulator, new(demodulator), grid, Context);
            for (var duration = 0; duration < grid.Durations.Length; duration++)
            {
                var row = kernel.Row(duration);
                for (var start = 0; start < grid.Starts.Length; start++)
                {
                    var expected = plain.Sums(new(template) { Transient = grid.At(start, duration) }).Aggregate((x, y) => x + y).TwoF;
                    Assert.Equal(expected, 2 * row[start * kernel.Lanes + lane % kernel.Lanes], 0.001 * expected + 0.02);
                    Assert.Equal(expected, map[start, duration], 0.001 * expected + 0.02);
                }
            }
        });
    }

    [Fact]
    public void The_bayes_factor_and_the_posteriors_are_the_sums_over_the_map()
    {
        var result = Run(Fading, Steady, new() { Duration = Prior.LogUniform(3600, 5 * Day), Step = 7000, OffSourceCount = 0 });

        var weights = new double[result.Starts.Length, result.Durations.Length];
        var normalisation = result.Starts.Length * result.Durations.Sum(duration => 1 / duration);
        foreach (var (i, k) in result.Starts.Index().SelectMany(start => result.Durations.Index(), (start, duration) => (start.Index, duration.Index)))
        {
            weights[i, k] = Math.Exp(result.Map[i, k] / 2) / result.Durations[k] / normalisation;
        }

        var total = weights.Cast<double>().Sum();
        Assert.Equal(Math.Log(70 * total), result.LnBtSG, 1e-3);
        Assert.All(result.StartPosterior.Index(), p => Assert.Equal(result.Durations.Select((_, k) => weights[p.Index, k]).Sum() / total, p.Item, 1e-4));
        Assert.All(result.DurationPosterior.Index(), p => Assert.Equal(result.Starts.Select((_, i) => weights[i, p.Index]).Sum() / total, p.Item, 1e-4));
        Assert.Equal(5 * Day, result.Durations[^1]);
        Assert.True(double.IsNaN(result.FalseAlarmProbability));
    }

    [Fact]
    public void A_band_finds_the_spins_and_the_window_at_any_thread_count()
    {
        var settings = new TransientSettings
        {
            Window = TransientWindow.Exponential,
            Spins = [Prior.Uniform(29.99993, 30.00004), Prior.Uniform(-1.3e-10, -0.6e-10)],
            Duration = Prior.Uniform(0.25 * Day, 2 * Day),
            Step = Day / 8,
            OffSourceCount = 8,
        };
        var off = new Template([30.001], Steady.Sky, Start);

        var result = Run(Fading, off, settings);

        var atTruth = Run(Fading, Steady, settings with { Spins = [] });
        Assert.InRange(result.TwoF, atTruth.TwoF - 0.1, atTruth.TwoF + 10);
        Assert.InRange(result.OnSourceTwoF, 0.75 * result.TwoF, result.TwoF);
        Assert.Equal(Steady.Phase(Start + 3.5 * Day).Frequency, result.Best.Phase(Start + 3.5 * Day).Frequency, 1e-6);
        Assert.Equal(Start + 3 * Day, result.Best.TransientStart!.Value, Day / 4);
        Assert.InRange(Day, result.Summary[1].Lower90 - Day / 8, result.Summary[1].Upper90 + Day / 8);
        Assert.InRange(result.FalseAlarmProbability, 0, 1e-9);
        Assert.Equal(result.TwoF, new FStatistic(Fading).Compute(result.Best).TwoF, 0.005 * result.TwoF + 0.2);
        Formats.Results.State.AssertSame(result, TransientSearch.Run(Fading, Candidate.From(off), settings, Context with { ThreadCount = 1 }));
    }

    [Fact]
    public void The_stated_errors_of_a_candidate_set_the_band_where_one_template_does_not_cover_them()
    {
        var candidate = Candidate.From(Steady) with { Spins = [30.00002, -1e-10], Uncertainties = new Dictionary<string, double> { ["F0"] = 1e-5, ["F1"] = 1e-18 } };

        var result = TransientSearch.Run(Fading, candidate, new() { Step = Day / 2, OffSourceCount = 0 }, Context);

        Assert.Equal(30, result.Best.F0, 2e-6);
        Assert.Equal(6e-5, result.Space.Spins[0].Width, 1e-12);
        Assert.Equal(Prior.Fixed(-1e-10), result.Space.Spins[1]);
    }

    [Fact]
    public void By_default_the_windows_start_at_the_glitch_and_follow_its_jumps()
    {
        var star = new Template(Steady.Spins, Steady.Sky, Start, [new Glitch(Start + 4 * Day + 100, 3e-4, -2e-11) { Decays = [new(1e-4, 2 * Day)] }]);
        var data = Simulate(new(star) { Transient = new(TransientWindow.Rectangular, Start + 4 * Day + 100, 2 * Day) });

        var result = Run(data, star, new());

        Assert.Equal(Start + 4 * Day + 100, result.Starts[0]);
        Assert.InRange(result.TwoF, new FStatistic(data).Compute(data.Signal!, coherent: true).TwoF - 1, double.MaxValue);
        Assert.Equal(2 * Day, result.Best.TransientDuration!.Value, Day / 6);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Noise_is_significant_no_more_often_than_its_false_alarm_probability_says()
    {
        var noise = Simulator.Simulate(new() { Duration = 4 * Day, MinFrequency = 29.9, MaxFrequency = 30.1 }, null, 1);
        var settings = new TransientSettings { Step = Day / 4, AssumeSqrtSn = NoiseLevels.Of(1e-22) };

        double[] chances = [.. Enumerable.Range(-100, 200).Select(k => Run(noise, new(Steady) { Spins = [30 + k * 7e-4] }, settings).FalseAlarmProbability)];

        // Three binomial standard deviations.
        Assert.InRange(chances.Count(chance => chance < 0.5), 79, 121);
        Assert.InRange(chances.Count(chance => chance < 0.1), 7, 33);
    }

    [Fact]
    public void A_burst_in_one_detector_and_a_range_that_cuts_the_peak_get_warnings()
    {
        var quiet = Simulate(null);
        var oneSided = Fading.WithSeries([Fading.Series[0], quiet.Series[1]], Fading.FirstBin);

        Assert.Contains(Run(oneSided, Steady, new()).Warnings, warning => warning.StartsWith("H1 alone", StringComparison.Ordinal));
        Assert.Contains("range of TransientStart", Assert.Single(Run(Fading, Steady, new() { Start = Prior.Uniform(Start + 3.3 * Day, Start + 5 * Day) }).Warnings));
        Assert.Empty(Run(quiet, Steady, new()).Warnings);
    }

    [Fact]
    public void Bad_input_is_refused_with_its_cause()
    {
        string Refusal(TransientSettings settings, SftData? data = null) => Assert.Throws<InputException>(() => Run(data ?? Fading, Steady, settings)).Message;
        var gapped = Simulator.Simulate(new() { Timestamps = new Dictionary<string, double[]> { ["H1"] = [Start, Start + 1800, Start + 5 * Day] } }, Fading.Signal, 1);

        Assert.Contains("latest TransientStart is GPS 1002000000, outside the data", Refusal(new() { Start = Prior.Uniform(Start, Start + 2e6) }));
        Assert.Contains("TransientDuration is -1", Refusal(new() { Duration = Prior.Uniform(-1, Day) }));
        Assert.Contains("3d is days", Refusal(new() { Duration = Prior.Fixed(3) }));
        Assert.Contains("Step is 0", Refusal(new() { Step = 0 }));
        Assert.Contains("Give a longer Step", Refusal(new() { Step = 6 }));
        Assert.Contains("Narrow or fix F0", Refusal(new() { Spins = [Prior.Uniform(20, 1000), Prior.Uniform(-1e-7, 0)] }));
        Assert.Contains("Load a wider band", Refusal(new() { Spins = [Prior.Fixed(31)] }));
        Assert.Contains("OffSourceCount", Refusal(new() { OffSourceCount = 3 }));
        Assert.Contains("outside the gaps", Refusal(new() { Start = Prior.Fixed(Start + Day), Duration = Prior.Fixed(Day) }, gapped));
    }

    private static SftData Simulate(Template? template) => Simulator.Simulate(
        new() { Detectors = ["H1", "L1"], Duration = 8 * Day, MinFrequency = 29.95, MaxFrequency = 30.05 },
        template is null ? null : new Signal(template, new(3e-23, 0.3)),
        1);

    private static TransientSearchResult Run(SftData data, Template template, TransientSettings settings) =>
        TransientSearch.Run(data, Candidate.From(template), settings, Context);
}
