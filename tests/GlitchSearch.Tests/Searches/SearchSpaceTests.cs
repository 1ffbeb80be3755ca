using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Searches;

public class SearchSpaceTests
{
    private static readonly SftData Data = Paper.Simulate(Paper.Signal(5e-24, Paper.Glitch(25, 5e-6, -1e-13)));

    [Fact]
    public void The_defaults_are_the_papers_priors_and_never_see_the_injected_glitch()
    {
        var space = SearchSpace.Resolve(new(), Data);
        Assert.Equal(8e-6, space.Spins[0].Width, 0.1e-6);
        Assert.Equal(3.6e-12, space.Spins[1].Width, 0.05e-12);
        Assert.Equal(Prior.Uniform(Paper.Start + 5 * Paper.Day, Paper.Start + 45 * Paper.Day), Assert.Single(space.Glitches).Time);
        Assert.Equal([Prior.Uniform(0, 5e-5)], space.Glitches[0].Jumps);
    }

    [Fact]
    public void An_old_timing_solution_is_carried_to_the_data_with_its_past_glitches()
    {
        var then = Paper.Mid - 1e8;
        var candidate = new Candidate { Spins = [30.01 - 2e-5, -1e-10], Alpha = 1, Delta = 0, ReferenceTime = then, Glitches = [new(then + 1e7, 2e-5), new(Paper.Mid, 1e-3)] };
        var space = SearchSpace.Resolve(new() { Candidate = candidate }, Data);
        Assert.Equal(Paper.Mid, space.ReferenceTime);
        Assert.Equal(30, space.Spins[0].Middle, 1e-12);
    }

    [Fact]
    public void A_normal_epoch_prior_ends_with_the_data_and_is_normalised_again()
    {
        var epoch = SearchSpace.Resolve(new() { GlitchTime = [Prior.Normal(Paper.Start, 5 * Paper.Day)] }, Data).Glitches[0].Time;
        Assert.Equal(Paper.Start, epoch.Minimum);
        Assert.Equal(0.6827, epoch.Cumulative(Paper.Start + 5 * Paper.Day), 1e-4);
    }

    [Fact]
    public void A_sky_prior_widens_the_band_that_is_needed()
    {
        var data = Simulator.Simulate(new() { Duration = Paper.Day, MinFrequency = 999.92, MaxFrequency = 1000.08 }, null, 1);
        var request = new SearchRequest { Candidate = new() { Spins = [1000], Alpha = 4.71, Delta = 1.16 }, TemplateCount = 1 };
        Assert.NotNull(SearchModel.Prepare(data, SearchSpace.Resolve(request, data), RunContext.Default));
        var wide = SearchSpace.Resolve(request with { Alpha = Prior.Uniform(0, 6.28), Delta = Prior.Uniform(-1.5, 1.5) }, data);
        Assert.Matches(@"need the band 999\.89\d+ to 1000\.10\d+ Hz.*covers 999\.92000 to 1000\.08000 Hz", Assert.Throws<InputException>(() => McmcSearch.Run(data, wide)).Message);
    }

    [Fact]
    public void Requests_that_make_no_sense_are_refused_by_name()
    {
        string Message(SearchRequest request) => Assert.Throws<InputException>(() => SearchSpace.Resolve(request, Data)).Message;
        Assert.Contains("GlitchCount", Message(new() { GlitchCount = 11 }));
        Assert.Contains("Segments", Message(new() { Coherent = true, Segments = 3 }));
        Assert.Contains("25d", Message(new() { GlitchTime = [Prior.Uniform(5, 45)] }));
        Assert.Contains("Unix", Message(new() { GlitchTime = [Prior.Fixed(Paper.Mid + 315964785)] }));
        Assert.Contains("time order", Message(new() { GlitchTime = [Prior.Fixed(Paper.Mid)], GlitchCount = 2 }));
        Assert.Contains("DeltaF0 has 2", Message(new() { GlitchCount = 3, Jumps = [[Prior.Fixed(0), Prior.Fixed(1e-6)]] }));
        Assert.Contains("Alpha", Message(new() { Candidate = new() { Spins = [30], Delta = 0 } }));
    }
}
