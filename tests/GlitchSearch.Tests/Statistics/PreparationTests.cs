using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Startup;
using GlitchSearch.Statistics;

namespace GlitchSearch.Tests.Statistics;

public class PreparationTests
{
    [Theory]
    [InlineData(300)]
    [InlineData(1800)]
    [InlineData(7200)]
    public void Interpolated_sites_match_the_ephemeris(double length)
    {
        // The span holds the leap second that ended 2016.
        var settings = new SimulationSettings { StartTime = 1.1667e9, Duration = 30 * Paper.Day, SftDuration = length };
        var layout = new SftLayout(Simulator.Simulate(settings, Paper.Signal(0), 1), RunContext.Default);
        for (var slot = 0; slot < layout.SlotCount; slot += 7)
        {
            var site = new DetectorState(Detector.Named("H1"), layout.Times[slot], Ephemeris.De405).Site;
            Assert.InRange((layout.Position(slot) - site.Position).Length, 0, 5e-9);
            Assert.InRange((layout.Velocity(slot) - site.Velocity).Length, 0, 1e-11);
        }
    }

    [Fact]
    public void The_warm_up_rehearses_the_kernel_of_the_papers_search()
    {
        var rehearsal = Warmup.Run();
        var data = Paper.Simulate(Paper.Signal());

        Assert.NotNull(SearchModel.Prepare(rehearsal.Data, rehearsal.Space, RunContext.Default).Kernels.Blocks);
        Assert.NotNull(SearchModel.Prepare(data, SearchSpace.Resolve(Paper.Priors, data), RunContext.Default).Kernels.Blocks);
    }
}
