using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.UpperLimits;

public class NarrowBandSearchTests
{
    private const double Middle = Paper.Start + 5 * Paper.Day;

    private static readonly SimulationSettings Network =
        new() { Detectors = ["H1", "L1"], Duration = 10 * Paper.Day, MinFrequency = 29.93, MaxFrequency = 30.07 };

    private static readonly Glitch Recovering = new(Paper.Start + 4 * Paper.Day, 7e-5, -3e-12) { Decays = [new(2e-5, Paper.Day)] };
    private static readonly Candidate Pulsar = Candidate.From(new([30, -1e-9], Paper.Sky, Middle, [Recovering]), "J0534");

    [Fact]
    public void A_wave_off_the_timing_solution_is_found_whole_across_a_glitch_with_any_phase_jump()
    {
        var jumped = new Glitch(Recovering.Time, Recovering.Jumps) { Decays = Recovering.Decays, PhaseJump = 2.5 };
        var signal = new Signal(new([30 * 1.0007, -1e-9 * 0.9992], Paper.Sky, Middle, [jumped]), new(5e-24, 0.3));
        var data = Simulator.Simulate(Network, signal, 1);
        var result = NarrowBandSearch.Run(data, Pulsar, new() { Seed = 1, Limit = new() { Distance = 2 } });

        Assert.InRange(result.TwoF - new FStatistic(data).Compute(signal, coherent: true).TwoF, -1, 10);
        Assert.Equal(signal.F0, result.Best.F0, 3e-7);
        Assert.Equal(("J0534", 2e-5), (result.Name, result.Best.DecayF0[0]));
        Assert.InRange(result.FalseAlarmProbability, 0, 1e-12);
        Assert.InRange(result.UpperLimit!.Value / signal.H0, 1, 1.8);
        Assert.Equal(1, result.SpinDownLimit!.Value / 2.332e-24, 0.002);
        Assert.Contains(result.Warnings, warning => warning.Contains("significant", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(1e-5, true)]
    [InlineData(3e-4, false)]
    public void In_noise_the_false_alarm_probability_is_uniform(double width, bool glitches)
    {
        const int Count = 40;
        var network = Network with { Detectors = ["H1"], Duration = 6 * Paper.Day };
        var pulsar = glitches ? Pulsar : Pulsar with { Glitches = [] };
        var mean = Enumerable.Range(0, Count).Average(seed =>
            NarrowBandSearch.Run(Simulator.Simulate(network, null, seed), pulsar, new() { Width = width, Limit = null }).FalseAlarmProbability);
        Assert.Equal(0.5, mean, 3 / Math.Sqrt(12.0 * Count));
    }

    [Fact]
    public void A_wave_in_one_detector_is_called_a_line()
    {
        var noise = Simulator.Simulate(Network, null, 1);
        var loud = Simulator.Inject(noise, new(Pulsar.ToTemplate(noise.StartTime, noise.EndTime), new(1e-23)));
        var result = NarrowBandSearch.Run(noise.WithSeries([noise.Series[0], loud.Series[1]], noise.FirstBin), Pulsar, new() { Width = 1e-5, Limit = null });
        Assert.StartsWith("L1 alone", Assert.Single(result.Warnings));
    }
}
