using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Tests.Vetting;

namespace GlitchSearch.Tests.KnownPulsars;

/// <summary>Where the plain posterior would be confident and wrong.</summary>
public class AmplitudeDoubtTests
{
    private static readonly SimulationSettings Network = Outliers.Network with { Duration = 10 * Paper.Day, MinFrequency = 29.9, MaxFrequency = 30.1 };
    private static readonly McmcSettings Lost = new() { Start = McmcStart.Prior, Walkers = 20, BurnIn = 20, Steps = 30, Seed = 1 };
    private static readonly SearchRequest Wide =
        new() { Candidate = Outliers.Outlier, Spins = [Prior.Uniform(29.97, 30.04), Prior.Uniform(-2e-10, 0)], GlitchCount = 0 };

    [Theory]
    [InlineData(0)]
    [InlineData(2 / 86164.0905)]
    public void A_peak_that_the_chain_only_touched_gives_its_amplitude(double offset)
    {
        var data = Outliers.Simulate(Outliers.Smooth, settings: Network);
        var search = McmcSearch.Run(data, SearchSpace.Resolve(Wide, data), Lost);
        var posterior = AmplitudeInference.Compute(search with { Best = new Template(Outliers.Smooth) { Spins = [30 + offset, -1e-10] } });
        Assert.Equal(1, posterior.H0 / AmplitudeInference.Compute(data, Outliers.Smooth).H0, 0.03);
    }

    [Fact]
    public void A_chain_that_found_nothing_in_a_prior_that_it_did_not_cover_gives_no_limit()
    {
        var data = Outliers.Noise(Network);
        var search = McmcSearch.Run(data, SearchSpace.Resolve(Wide, data), Lost);
        Assert.Contains("may have missed one", Assert.Throws<InputException>(() => AmplitudeInference.Compute(search)).Message);
    }

    [Theory]
    [InlineData(0, null)]
    [InlineData(Math.PI, "180")]
    [InlineData(Math.PI / 2, "90")]
    public void A_phase_offset_between_detectors_is_named(double offset, string? degrees)
    {
        SftData With(double phase) => Outliers.Simulate(Outliers.Smooth, new(1e-22, 0.5, 0, phase), Network with { Duration = Paper.Day });
        var data = With(0);
        var warnings = AmplitudeInference.Compute(data.WithSeries([data.Series[0], With(offset).Series[1]], data.FirstBin), Outliers.Smooth).Warnings;
        Assert.Equal(degrees is null ? [] : [$"L1 is out of phase with H1, by about {degrees} degrees"], warnings.Select(text => text.Split(':')[0]));
    }

    [Fact]
    public void The_amplitudes_of_a_follow_up_follow_its_timing_noise()
    {
        var network = Network with { Duration = 3 * Paper.Day };
        var steady = new Signal(new([30], Paper.Sky, Paper.Start + Paper.Day), new(3e-23));
        var wandering = new SpinWalk(1e-7).AddTo(steady, Paper.Start, Paper.Start + network.Duration, 1);
        var followUp = Outliers.Vet(Simulator.Simulate(network, steady, 1), Candidate.From(steady)) with
        {
            Data = Simulator.Simulate(network, wandering, 1),
            Best = new Template(steady),
            Wander = wandering.Wander,
        };
        Assert.Equal(1, AmplitudeInference.Compute(followUp).H0 / steady.H0, 0.1);
        Assert.InRange(AmplitudeInference.Compute(followUp.Data, steady).H0 / steady.H0, 0, 0.7);
    }
}
