using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Searches;

public class SearchWarningTests
{
    private static readonly Glitch Timed = new(Paper.Mid + 0.4537, 5e-6) { Decays = [new(1.50019e-6, 178854.38)] };
    private static readonly SftData Data = Paper.Simulate(Paper.Signal(5e-24, Timed));

    [Fact]
    public void A_grid_that_is_far_too_coarse_says_so()
    {
        var band = SearchSpace.Resolve(Paper.Priors with { Spins = [Prior.Uniform(29.9998, 30.0003), Paper.Priors.Spins[1]], GlitchCount = 0 }, Data);
        Assert.Matches("far too coarse: [0-9]+ times in F0\\.", Assert.Single(GridSearch.Run(Data, band).Warnings));
        Assert.Empty(GridSearch.Run(Data, band, new() { Mismatch = 1 }).Warnings);
        Assert.DoesNotContain("coarse", string.Concat(GridSearch.Run(Data, SearchSpace.Resolve(Paper.Priors, Data)).Warnings));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(Paper.Day, true)]
    public void A_glitch_lies_outside_the_prior_only_by_more_than_rounding(double offset, bool warns)
    {
        var request = Paper.Priors with { Candidate = Candidate.From(Data.Signal!), GlitchTime = [Prior.Fixed(Paper.Mid + offset)], Jumps = [[Prior.Fixed(5e-6)]] };
        request = request.With(ParameterKind.DecayF0, [Prior.Fixed(1.5e-6)]).With(ParameterKind.DecayTime, [Prior.Fixed(2.07 * Paper.Day)]);
        var warnings = GridSearch.Run(Data, SearchSpace.Resolve(request, Data)).Warnings;
        Assert.Equal(warns, warnings.Any(warning => warning.Contains("outside the prior", StringComparison.Ordinal)));
    }
}
