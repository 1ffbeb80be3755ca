using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Tests.UpperLimits;

public class UpperLimitTests
{
    private static readonly SftData Short = Noise(2);

    [Fact]
    public void The_limit_for_a_threshold_is_LALSuites()
    {
        // lalpulsar_ComputeFstatMCUpperLimit gives 1.959e-25. The formulas of the star are worked by hand, for 2 kpc and 1000 years.
        var study = Study(Noise(20), 8);
        study = study with { Signals = study.Signals.With(ParameterKind.Spin, [Prior.Fixed(-1e-10)], order: 1) };
        var limit = Limits(study, new() { Threshold = [60], Distance = 2, Age = 1000 * 365.25 * Paper.Day }).Single();
        Assert.Equal(1, limit.H0 / 1.959e-25, 0.03);
        Assert.Equal(1, limit.Depth * limit.H0 / 1e-23, 0.01);
        Assert.Equal(1, limit.Ellipticity!.Value / limit.H0 / 1.890e20, 0.002);
        Assert.Equal(1, limit.SpinDownLimit!.Value / 4.032e-25, 0.002);
        Assert.Equal(1, limit.AgeLimit!.Value / 1.135e-24, 0.002);
    }

    [Theory]
    [InlineData(1, 1, 40)]
    [InlineData(2, 4, 70)]
    public void Signals_at_the_limit_exceed_the_threshold_at_the_stated_rate(int window, int segments, double threshold)
    {
        const int Count = 300;
        var data = Short.WithSeries(Short.Series.Select(series => new SftSeries(series.Detector, series.Times, series.Bins, window)), Short.FirstBin);
        var study = Study(data, 8) with { Request = new() { Segments = segments } };
        var limit = Limits(study, new() { Threshold = [threshold], Confidence = 0.7 }).Single();
        var found = Enumerable.Range(0, Count).Count(index =>
        {
            var signal = SignalPopulation.Draw(study with { H0 = Prior.Fixed(limit.H0), Seed = 2 }, index).Signal;
            var band = InjectionBand.Load(study.Source!, new(signal.F0 - 0.05, signal.F0 + 0.05), RunContext.Default);
            return new FStatistic(Simulator.Inject(band, signal)).Compute(signal, segments).TwoF > threshold;
        });
        Assert.Equal(0.7, (double)found / Count, 3 * Math.Sqrt(0.7 * 0.3 / Count));
    }

    [Fact]
    public void Each_band_has_its_own_noise_and_threshold_on_any_number_of_threads()
    {
        var tripled = Short.WithSeries(
            Short.Series.Select(s => new SftSeries(s.Detector, s.Times, [.. s.Bins.Select((x, i) => i / 2 % s.BinCount > s.BinCount / 2 ? 3 * x : x)])),
            Short.FirstBin);
        var settings = new UpperLimitSettings { Threshold = [60, 60, 60, 60, 240], BandWidth = 0.1 };
        var study = Study(tripled, 3, 99.8, 100.3);
        var limits = Limits(study, settings, threads: 3);
        Assert.Equal([99.8, 99.9, 100, 100.1, 100.2], limits.Select(limit => limit.MinFrequency));
        Assert.Equal(3, limits[3].H0 / limits[0].H0, 0.15);
        Assert.InRange(limits[4].H0 / limits[3].H0, 1.8, 2.1);
        Assert.Equal(limits.Select(limit => limit.H0), Limits(study, settings, threads: 1).Select(limit => limit.H0));
    }

    [Fact]
    public void A_threshold_within_the_noise_gives_no_limit()
    {
        var limit = Limits(Study(Short, 2) with { Request = new() { Segments = 10 } }, new() { Threshold = [15] }).Single();
        Assert.Equal(double.NaN, limit.H0);
        Assert.Contains("Noise alone exceeds", Assert.Single(limit.Warnings));
    }

    [Theory]
    [InlineData(60, 4, 7)]
    [InlineData(4400, 4000, 22)]
    [InlineData(30_000, 4, 172)]
    public void The_tail_is_that_of_a_shifted_normal_and_a_central_chi_squared(double threshold, int freedom, double snr)
    {
        const int Steps = 4000;
        double Rest(int k) => threshold - Math.Pow(snr + Normal.InvCDF(0, 1, (k + 0.5) / Steps), 2);
        var expected = Enumerable.Range(0, Steps).Average(k => Rest(k) <= 0 ? 1 : 1 - ChiSquared.CDF(freedom - 1, Rest(k)));
        Assert.Equal(expected, NoncentralTail.Above(threshold, freedom)(snr), 0.002);
    }

    [Theory]
    [InlineData(8, 0.08, 0)]
    [InlineData(25, 0.2, 0.1)]
    public void The_fit_finds_the_curve_behind_the_verdicts(double halfSnr, double softness, double lost)
    {
        var (truth, posterior, random) = (new KeepCurve(halfSnr, softness, lost), new KeepPosterior(), new RandomStream(1));
        for (var k = 0; k < 400; k++)
        {
            var snr = halfSnr * Math.Exp(softness * (12 * random.NextDouble() - 3));
            posterior.Add(new(0, snr, random.NextDouble() < truth.At(snr)));
        }

        var sample = posterior.Sample(101);
        Assert.Equal(0, sample.Average(curve => Math.Log(curve.HalfSnr / halfSnr)), 0.7 * softness);
        Assert.Equal(lost, sample.Average(curve => curve.AlwaysLost), 0.01 + lost / 2);
    }

    [Theory]
    [InlineData(TransientWindow.Rectangular, 1)]
    [InlineData(TransientWindow.Exponential, 0.4988)]
    public void A_transient_at_its_limit_is_louder_than_the_search_at_the_stated_rate(TransientWindow shape, double energyShare)
    {
        const int Count = 200;
        const double Duration = 0.5 * Paper.Day;
        var star = new Template([100.05], new(1, 0.4), Paper.Start, [Paper.Glitch(0.25, 1e-4)]);
        var search = TransientSearch.Run(Short, Candidate.From(star), new() { Window = shape, OffSourceCount = 0 });
        List<UpperLimitResult> limits = [];
        var signals = TransientLimits.StudyOf(search, 4, 1);
        TransientLimits.Run(search, [Duration], signals, new() { Confidence = 0.7, Distance = 1 }, limits.Add, RunContext.Default);
        Assert.Equal(1, limits[0].EnergyLimit!.Value * Math.Sqrt(energyShare) / 3.880e-24, 0.002);

        var random = new RandomStream(2);
        var found = Enumerable.Range(0, Count).Count(trial =>
        {
            var window = new Transient(shape, Paper.Start + Paper.Day * (0.25 + 1.25 * random.NextDouble()), Duration);
            var signal = new Signal(new Template(star) { Transient = window }, new(limits[0].H0, 2 * random.NextDouble() - 1, Math.PI * random.NextDouble()));
            var data = Simulator.Simulate(Network(2) with { MinFrequency = 100, MaxFrequency = 100.1 }, signal, trial);
            return new FStatistic(data).Compute(signal, coherent: true).TwoF > search.TwoF;
        });
        Assert.Equal(0.7, (double)found / Count, 3 * Math.Sqrt(0.7 * 0.3 / Count));
    }

    private static SimulationSettings Network(double days) =>
        new() { Detectors = ["H1", "L1"], Duration = days * Paper.Day, SqrtSn = NoiseLevels.Of(1e-23), MinFrequency = 99.7, MaxFrequency = 100.4 };

    private static SftData Noise(double days) => Simulator.Simulate(Network(days), null, 1);

    private static StudySettings Study(SftData data, int count, double low = 100, double high = 100.1) => new StudySettings
    {
        Signals = new() { Spins = [Prior.Uniform(low, high)], Alpha = Prior.Fixed(1), Delta = Prior.Fixed(0.4), GlitchCount = 0 },
        H0 = Prior.Fixed(0),
        CosIota = Prior.Uniform(-1, 1),
        Psi = Prior.Uniform(0, Math.PI),
        Count = count,
        Seed = 1,
    }.Into(data);

    private static List<UpperLimitResult> Limits(StudySettings study, UpperLimitSettings settings, int threads = 2)
    {
        List<UpperLimitResult> limits = [];
        UpperLimit.Run(study, settings, limits.Add, new() { ThreadCount = threads });
        return limits;
    }
}
