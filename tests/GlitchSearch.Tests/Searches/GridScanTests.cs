using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using GlitchSearch.Tests.Statistics;

namespace GlitchSearch.Tests.Searches;

/// <summary>Every way to scan a grid against evaluating it point by point.</summary>
public class GridScanTests
{
    private static readonly SftData Glitching = Paper.Simulate(Paper.Signal(5e-24, Paper.Glitch(25, 5e-6)));
    private static readonly SearchRequest Band =
        Paper.Priors with { Spins = [Prior.Uniform(29.9998, 30.0003), Paper.Priors.Spins[1]], GlitchCount = 0 };

    private static readonly Prior Alphas = Prior.Uniform(Paper.Sky.Alpha - 1e-3, Paper.Sky.Alpha + 1e-3);

    private static readonly Dictionary<string, (SearchRequest Request, int[] Steps, Type Scan)> Grids = new()
    {
        ["coherent"] = (Band, [9001, 7], typeof(FrequencyScan)),
        ["two stretches of one axis"] = (Band with { Spins = [Band.Spins[0], Prior.Fixed(-1e-10)] }, [70_001], typeof(FrequencyScan)),
        ["segments and sky"] = (Band with { Segments = 5, Alpha = Alphas }, [2001, 5, 2], typeof(FrequencyScan)),
        ["two glitches"] = (Band with { GlitchCount = 2, Jumps = [[Prior.Uniform(0, 5e-6)]] }, [4001, 1, 2, 3, 2, 3], typeof(FrequencyScan)),
        ["a known glitch, joined"] = (Joined(Prior.Fixed(Paper.Mid)), [9001, 5], typeof(FrequencyScan)),
        ["two known glitches, joined"] = (Joined(Prior.Fixed(Paper.Start + 9 * Paper.Day), Prior.Fixed(Paper.Mid)), [6001, 3], typeof(FrequencyScan)),
        ["timing noise"] = (Band with { Wander = new SpinWalk(3e-10).AddTo(Paper.Signal(), Paper.Start, 2 * Paper.Mid - Paper.Start, 1).Wander }, [9001, 3], typeof(FrequencyScan)),
        ["epochs"] = (Paper.Priors, [7, 3, 30, 9], typeof(EpochScan)),
        ["epochs, joined, and sky"] = (Paper.Priors with { Coherent = true, Alpha = Alphas }, [3, 3, 4, 21, 6], typeof(EpochScan)),
        ["epochs with spin-down jumps"] = (Paper.Priors with { Jumps = [[], [Prior.Uniform(-1e-12, 0)]] }, [4], typeof(PointScan)),
    };

    public static TheoryData<string> Names => [.. Grids.Keys];

    private static SearchRequest Joined(params Prior[] epochs) =>
        Band with { GlitchCount = epochs.Length, GlitchTime = epochs, Jumps = [[Prior.Fixed(5e-6 / epochs.Length)]], Coherent = true };

    [Theory]
    [MemberData(nameof(Names))]
    public void The_fastest_scan_finds_what_a_scan_of_points_finds_on_any_number_of_threads(string name)
    {
        var (request, steps, expectedScan) = Grids[name];
        var model = SearchModel.Prepare(Glitching, SearchSpace.Resolve(request, Glitching), RunContext.Default);
        var shape = new GridShape(model.Layout, model.Map, new() { Steps = steps });
        var scan = GridScan.Fastest(model, shape);
        Assert.IsType(expectedScan, scan);

        var expected = new PointScan(model, shape).Run(model, shape, RunContext.Default);
        var maxima = scan.Run(model, shape, new() { ThreadCount = 1 });
        double[] Flat(GridMaxima each) => [.. each.RegionTwoF, .. each.Planes.SelectMany(plane => plane)];
        foreach (var (wanted, found) in Flat(expected).Zip(Flat(maxima)).Where(pair => pair.First != pair.Second))
        {
            Assert.Equal(wanted, found, FastPath.Tolerance(found));
        }

        // Each region's point has the region's 2F.
        var (plain, values, positions) = (new PlainKernel(model.Whitened), model.Map.Medians(), new int[shape.Counts.Length]);
        var loudest = Enumerable.Range(0, maxima.RegionTwoF.Length).OrderByDescending(region => maxima.RegionTwoF[region]);
        foreach (var region in loudest.Take(model.PhaseCount > 0 ? 0 : 10))
        {
            shape.Locate(maxima.RegionPoint[region], positions);
            shape.Fill(positions, values);
            var twoF = maxima.RegionTwoF[region];
            Assert.Equal(plain.TwoF(model.Map.ToTemplate(values), model.Space.Segments), twoF, FastPath.Tolerance(twoF));
        }

        var shared = scan.Run(model, shape, new() { ThreadCount = 3 });
        Assert.True(Flat(maxima).SequenceEqual(Flat(shared)) && maxima.RegionPoint.SequenceEqual(shared.RegionPoint));
    }
}
