using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Searches;

public class FollowUpTests
{
    private static readonly SimulationSettings Network = new() { Detectors = ["H1", "L1"], Duration = 10 * Paper.Day, MinFrequency = 29.95, MaxFrequency = 30.05 };
    private static readonly Template Smooth = new([30, -1e-10], Paper.Sky, Paper.Start + 5 * Paper.Day);
    private static readonly SearchRequest Request = new() { Candidate = Candidate.From(Smooth), TemplateCount = 100 };

    [Theory]
    [InlineData("one-glitch", Verdict.Glitch, 1)]
    [InlineData("small-glitch", Verdict.Glitch, 1)]
    [InlineData("no-glitch", Verdict.Smooth, 0)]
    [InlineData("network", Verdict.Glitch, 2)]
    [InlineData("o1-pulsar03", Verdict.Glitch, 1)]
    public void The_reference_cases_get_their_verdicts(string name, Verdict verdict, int count)
    {
        var reference = new ReferenceCase(name);
        var result = FollowUp.Run(reference.Data, new() { Candidate = Candidate.From(reference.Signal) }, new() { Seed = 1, MaxGlitchCount = name == "o1-pulsar03" ? 1 : 2 });
        Assert.Equal((verdict, count), (result.Verdict, result.GlitchCount));
        Assert.Equal(name == "network", result.Warnings.Any(w => w.Contains("out of phase")));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    public void Simulated_glitches_are_counted(int count)
    {
        var signal = Paper.Signal(3.5e-24, [.. new[] { Paper.Glitch(15, 3e-5), Paper.Glitch(35, 1.5e-5) }.Take(count)]);
        var result = FollowUp.Run(Paper.Simulate(signal, 1, "H1", "L1"), new() { TemplateCount = 100 }, new() { Seed = 1, OffSourceCount = 8 });
        Assert.Equal((count == 0 ? Verdict.Smooth : Verdict.Glitch, count), (result.Verdict, result.GlitchCount));
        Assert.Contains(result.Reasons, r => r.StartsWith("The detectors agree", StringComparison.Ordinal));
    }

    [Fact]
    public void A_pulsar_of_known_spins_and_epoch_is_followed_up()
    {
        var data = Simulator.Simulate(Network, new(new(Smooth.Spins, Smooth.Sky, Smooth.ReferenceTime, [Paper.Glitch(4, 2e-5)]), new(8e-24)), 1);
        var result = FollowUp.Run(data, new() { Spins = [Prior.Fixed(30), Prior.Fixed(-1e-10)], GlitchTime = [Prior.Fixed(Paper.Start + 4 * Paper.Day)] }, new() { Seed = 1 });
        Assert.Equal((Verdict.Glitch, 2), (result.Verdict, result.Searches.Length));
        Assert.Equal(new FStatistic(data).Compute(Smooth).TwoF, result.Searches[0].TwoF, 0.2);
    }

    [Fact]
    public void Detectors_out_of_phase_with_unequal_spans_keep_the_reference_time()
    {
        double[] Times(int first) => [.. Enumerable.Range(first, 480 - first).Select(i => Paper.Start + 1800.0 * i)];
        SftData Alone(string detector, int first, Amplitude amplitude) =>
            Simulator.Simulate(Network with { Detectors = [detector], Timestamps = new Dictionary<string, double[]> { [detector] = Times(first) } }, new(Smooth, amplitude), 1);
        var (h1, l1) = (Alone("H1", 40, new(1.4e-23)), Alone("L1", 0, new(0.9e-23, Phi0: Math.PI)));
        var request = Request with { Candidate = Request.Candidate! with { ReferenceTime = null }, TemplateCount = 10 };
        var result = FollowUp.Run(h1.WithSeries([h1.Series[0], l1.Series[0]], h1.FirstBin), request, new() { Seed = 1, MaxGlitchCount = 1 });
        Assert.Equal((Verdict.Smooth, Smooth.ReferenceTime), (result.Verdict, result.Best.ReferenceTime));
        Assert.Contains(result.Warnings, w => w.Contains("only H1"));
    }

    [Fact]
    public void One_SFT_is_refused_and_not_called_noise() =>
        Assert.Contains("too few", Assert.Throws<InputException>(() => FollowUp.Run(Simulator.Simulate(new() { Duration = 1800 }, Paper.Signal(1e-21), 1), new() { ReferenceTime = Paper.Start })).Message);

    [Fact]
    public void Noise_is_noise()
    {
        var result = FollowUp.Run(Simulator.Simulate(Network, null, 1), Request, new() { Seed = 1 });
        Assert.Equal((Verdict.Noise, 24), (result.Verdict, result.Significance.OffSourceTwoF.Length));
    }

    [Theory]
    [InlineData(3e-23, 1)]
    [InlineData(1e-21, 1)]
    [InlineData(1e-22, 2)]
    public void A_steady_line_is_instrumental(double amplitude, int detectors)
    {
        // At the candidate's frequency in the detector, halfway through the data.
        var noise = Simulator.Simulate(Network, null, 1);
        var frequency = 30 * (1 + new GlitchSearch.Astronomy.DetectorState(GlitchSearch.Astronomy.Detector.Named("H1"), noise.MidTime, noise.Ephemeris).Timing(new(Paper.Sky)).Rate);
        SftSeries WithLine(SftSeries series, int d) => new(series.Detector, series.Times, [.. series.Bins.Select((x, i) =>
        {
            var offset = frequency * 1800 - noise.FirstBin - i / 2 % noise.BinCount;
            var line = System.Numerics.Complex.FromPolarCoordinates(1, Math.Tau * frequency * (series.Times[i / 2 / noise.BinCount] - Paper.Start) + Math.PI * offset + 2 * d)
                * amplitude * 900 * MathNet.Numerics.Trig.Sinc(offset);
            return x + (float)(i % 2 == 0 ? line.Real : line.Imaginary);
        })]);
        var data = noise.WithSeries(noise.Series.Select((s, d) => d < detectors ? WithLine(s, d) : s), noise.FirstBin);
        var result = FollowUp.Run(data, Request, new() { Seed = 1, MaxGlitchCount = 1 });
        Assert.Equal(Verdict.Instrumental, result.Verdict);
        Assert.Contains(result.Reasons, r => r.Contains(FormattableString.Invariant($"line at {frequency:F6}")));
    }

    [Fact]
    public void A_signal_that_stops_is_not_called_smooth()
    {
        var (noise, whole) = (Simulator.Simulate(Network, null, 1), Simulator.Simulate(Network, new(Smooth, new(1.2e-23)), 1));
        var half = whole.Series.Zip(noise.Series, (on, off) => new SftSeries(on.Detector, on.Times, [.. on.Bins[..(on.Bins.Length / 2)], .. off.Bins[(on.Bins.Length / 2)..]]));
        var result = FollowUp.Run(noise.WithSeries(half, noise.FirstBin), Request, new() { Seed = 1, MaxGlitchCount = 1 });
        Assert.NotEqual(Verdict.Smooth, result.Verdict);
        Assert.Contains(result.Reasons, r => r.Contains("explains the data poorly"));
    }

    [Fact]
    public void A_study_is_the_same_on_any_threads_alone_and_resumed()
    {
        var study = new StudySettings
        {
            Signals = Request with { Jumps = [[Prior.GlitchPopulation(1e-14, 5e-5)]] },
            H0 = Prior.LogUniform(5e-24, 2e-23),
            Simulation = Network,
            Request = new() { TemplateCount = 10 },
            Search = StudySearch.BayesFactor,
            Count = 4,
            Seed = 1,
        };
        List<InjectionResult> Run(RunContext context)
        {
            List<InjectionResult> rows = [];
            InjectionStudy.Run(study, rows.Add, context);
            return rows;
        }

        var rows = Run(new() { ThreadCount = 3 });
        Assert.Equal([0, 1, 2, 3], rows.Select(r => r.Index));
        Assert.Equal(4, rows.Select(r => r.Signal.DeltaF0[0]).Distinct().Count());
        Assert.Equal(rows.Select(r => r.Columns), Interruption.Run("Running injections", context => Run(context with
        {
            Progress = (activity, fraction) => context.Progress?.Invoke(activity, fraction + 0.3),
        })).Select(r => r.Columns));
        Assert.Equal(rows[2].Columns, InjectionStudy.RunOne(study, 2).Columns);
    }
}
