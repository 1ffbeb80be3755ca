using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Tests.Searches;

public class GridSearchTests
{
    private static readonly SftData Data = Simulator.Simulate(new() { Duration = 10 * Paper.Day }, new(new([30, -1e-10], Paper.Sky, Paper.Start, [Paper.Glitch(4, 2e-5)]), new(1e-23)), 1);

    [Fact]
    public void The_best_point_and_the_projections_are_those_of_single_templates()
    {
        var request = new SearchRequest { TemplateCount = 3, Alpha = Prior.Uniform(1.459, 1.460), Spins = [null, Prior.Fixed(-1e-10)], AssumeSqrtSn = Paper.Noise };
        var grid = GridSearch.Run(Data, SearchSpace.Resolve(request, Data), new() { Steps = [3, 2, 4, 6] });
        var statistic = new FStatistic(Data, Paper.Noise);
        var points = (from f0 in grid.Axes[0].Values
                      from alpha in grid.Axes[1].Values
                      from time in grid.Axes[2].Values
                      from jump in grid.Axes[3].Values
                      select (Values: new[] { f0, alpha, time, jump }, statistic.Compute(new([f0, -1e-10], new(alpha, Paper.Sky.Delta), Paper.Start, [new(time, jump)])).TwoF)).ToArray();
        Assert.Equal((144, 0, 5e-5), (grid.PointCount, grid.Axes[3].Values[0], grid.Axes[3].Values[^1]));
        Assert.Equal(points.Max(p => p.TwoF), grid.TwoF, 0.02);
        Assert.Equal(6, grid.Projections.Length);
        foreach (var projection in grid.Projections)
        {
            var (x, y) = (Array.FindIndex(grid.Axes, a => a.Name == projection.X), Array.FindIndex(grid.Axes, a => a.Name == projection.Y));
            foreach (var cell in points.GroupBy(p => (X: Array.IndexOf(grid.Axes[x].Values, p.Values[x]), Y: Array.IndexOf(grid.Axes[y].Values, p.Values[y]))))
            {
                Assert.Equal(cell.Max(p => p.TwoF), projection.TwoF[cell.Key.X, cell.Key.Y], 0.02);
            }

            Assert.All(points.GroupBy(p => p.Values[y]).Zip(grid.Axes[y].TwoF), pair => Assert.Equal(pair.First.Max(p => p.TwoF), pair.Second, 0.02));
        }
    }

    [Fact]
    public void A_standard_grid_shows_a_large_glitch_as_two_distinct_peaks()
    {
        var request = new SearchRequest { GlitchCount = 0, Spins = [Prior.Uniform(30 - 1e-5, 30 + 3e-5), Prior.Fixed(-1e-10)] };
        var grid = GridSearch.Run(Data, SearchSpace.Resolve(request, Data), new() { Steps = [5000] });
        Assert.Equal(30 + 2e-5, grid.Top[0].F0, 5e-7);
        Assert.Contains(grid.Top[1..4], peak => Math.Abs(peak.F0 - 30) < 1e-6);
        Assert.All(grid.Top[1..], peak => Assert.True(Math.Abs(peak.F0 - grid.Top[0].F0) > 1e-6));
        Assert.Equal(512, grid.Axes[0].Values.Length);
    }

    [Fact]
    public void A_sky_grid_with_tables_for_each_position_is_the_same_on_any_threads()
    {
        var space = SearchSpace.Resolve(new() { Delta = Prior.Uniform(0.38, 0.39), TemplateCount = 10 }, Data);
        var (one, three) = (Run(1), Run(3));
        Assert.Equal(one.Projections.Select(p => p.TwoF), three.Projections.Select(p => p.TwoF));
        Assert.Equal(one.Top.Select(p => p.ToString()), three.Top.Select(p => p.ToString()));
        Assert.Equal(new FStatistic(Data).Compute(one.Best).TwoF, one.TwoF, 0.1);
        GridResult Run(int threads) => GridSearch.Run(Data, space, new() { Steps = [9] }, new() { ThreadCount = threads });
    }

    [Fact]
    public void A_grid_spaced_by_the_metric_loses_no_more_than_asked()
    {
        var priors = Paper.Priors with
        {
            Spins = [Prior.Uniform(30 - 2e-7, 30 + 2e-7), Prior.Uniform(-1e-10 - 2e-13, -1e-10 + 2e-13)],
            Jumps = [[Prior.Uniform(4e-6, 5e-6)]],
        };
        var study = new StudySettings
        {
            Signals = priors,
            Request = priors,
            H0 = Prior.Fixed(5e-24),
            Simulation = new() { SqrtSn = NoiseLevels.Of(0) },
            Search = StudySearch.Grid,
            Grid = new() { Mismatch = 0.2 },
            Count = 10,
            Seed = 1,
        };
        InjectionStudy.Run(study, row => Assert.InRange(1 - row.Number("TwoF") / row.Number("InjectedTwoF"), 0, 0.2));
    }

    [Theory]
    [InlineData(40, 40, 40, 40)]
    [InlineData(4000, 4, 40, 4)]
    public void An_interrupted_grid_resumes_to_the_same_result(int frequencies, int spinDowns, int epochs, int jumps)
    {
        var space = SearchSpace.Resolve(new() { Spins = [Prior.Uniform(30 - 1e-7 * frequencies, 30 + 1e-7 * frequencies)] }, Data);
        var settings = new GridSettings { Steps = [frequencies, spinDowns, epochs, jumps] };
        var resumed = Interruption.Run("Searching the grid", context => GridSearch.Run(Data, space, settings, context));
        Assert.Equal(GridSearch.Run(Data, space, settings).Projections.Select(p => p.TwoF), resumed.Projections.Select(p => p.TwoF));
    }

    [Fact]
    public void An_absurd_grid_is_refused_with_its_size() =>
        Assert.Contains("1e16 points", Assert.Throws<InputException>(() => GridSearch.Run(Data, SearchSpace.Resolve(new(), Data), new() { Steps = [10000] })).Message);
}
