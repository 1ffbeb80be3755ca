using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Vetting.Outliers;

namespace GlitchSearch.Tests.Vetting;

/// <summary>Valid input at the edge of what a follow-up takes.</summary>
public class EdgeCaseTests
{
    private static readonly SimulationSettings Short = Network with { Duration = 5 * Paper.Day };
    private static readonly Template Star = new([30, -1e-10], Paper.Sky, Paper.Start + 2.5 * Paper.Day);
    private static readonly Amplitude Loud = new(1.4e-23);

    [Fact]
    public void A_signal_just_outside_the_given_spins_is_inconclusive()
    {
        var request = new SearchRequest { Candidate = Candidate.From(Star), Spins = [Prior.Fixed(30.00007), Prior.Fixed(-1e-10)] };
        var result = Vet(Simulate(Star, Loud, Short), request, new() { OffSourceCount = 0, MaxGlitchCount = 1 });
        Assert.Equal(Verdict.Inconclusive, result.Verdict);
        Assert.Contains(result.Reasons, reason => reason.Contains("outside the spins that were given", StringComparison.Ordinal));
    }

    [Fact]
    public void A_fixed_epoch_that_misses_the_glitch_is_inconclusive()
    {
        var signal = new Template(Star.Spins, Star.Sky, Star.ReferenceTime, [new(Paper.Start + 3.5 * Paper.Day, 4e-5)]);
        var request = new SearchRequest { Candidate = Candidate.From(Star) }
            .With(ParameterKind.GlitchTime, [Prior.Fixed(Paper.Start + Paper.Day)], 0);
        Assert.Equal(Verdict.Inconclusive, Vet(Simulate(signal, Loud, Short), request).Verdict);
    }

    [Fact]
    public void A_star_at_the_pole_that_does_not_spin_down_is_smooth()
    {
        var star = new Template([30, 0], new(0, Math.PI / 2), Star.ReferenceTime);
        var result = Vet(Simulate(star, Loud, Short), Candidate.From(star));
        Assert.Equal(Verdict.Smooth, result.Verdict);
        Assert.True(double.IsFinite(result.LnBayesFactor));
    }

    [Fact]
    public void Half_a_day_of_data_takes_the_most_glitches()
    {
        var data = Simulate(Star, new(5e-23), Short with { Duration = Paper.Day / 2 });
        var result = Vet(data, Candidate.From(Star), new() { OffSourceCount = 0, MaxGlitchCount = 10 });
        Assert.Equal(Verdict.Smooth, result.Verdict);
        Assert.Equal(1, result.GlitchCountProbability.Sum(), 1e-9);
    }

    [Fact]
    public void A_detector_that_holds_only_zeros_is_left_out()
    {
        var data = Simulate(Star, Loud, Short);
        var dead = new SftSeries("L1", data.Series[1].Times, new float[data.Series[1].Bins.Length]);
        var result = Vet(data.WithSeries([data.Series[0], dead], data.FirstBin), Candidate.From(Star));
        Assert.Equal(Verdict.Smooth, result.Verdict);
        Assert.Contains("There is no second detector to confirm it.", result.Reasons);
    }
}
