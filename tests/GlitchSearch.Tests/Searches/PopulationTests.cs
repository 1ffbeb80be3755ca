using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Tests.Searches;

public class PopulationTests
{
    private const int Count = 2000;

    private static readonly StudySettings Year = new()
    {
        Signals = new() { Spins = [Prior.Fixed(30)], Alpha = Prior.Uniform(0, Math.Tau), Delta = Prior.Uniform(-Math.PI / 2, Math.PI / 2) },
        H0 = Prior.Fixed(1e-23),
        Simulation = new() { Duration = 365.25 * Paper.Day, SftDuration = 365.25 * Paper.Day / 8 },
        Seed = 1,
    };

    [Fact]
    public void A_population_is_isotropic_and_glitches_as_the_pulsars_do()
    {
        DrawnSignal[] drawn = [.. Enumerable.Range(0, Count).Select(i => SignalPopulation.Draw(Year with { IsotropicSky = true, GlitchesPerYear = 2 }, i))];
        var counts = drawn.Select(each => (double)each.Signal.Glitches.Count).ToArray();
        Assert.Equal(0.5, drawn.Average(each => Math.Abs(each.Signal.Delta) < Math.PI / 6 ? 1.0 : 0), 0.035);
        Assert.Equal(2, counts.Mean(), 0.1);
        Assert.Equal(2, counts.Variance(), 0.25);
        Assert.Equal(0.5, drawn.SelectMany(each => each.Signal.DeltaF0).Average(Prior.GlitchPopulation().Cumulative), 0.02);
        Assert.Single(drawn.Select(each => string.Join(' ', each.Columns.Select(column => column.Name))).Distinct());
    }

    [Fact]
    public void A_candidate_has_the_longest_stretch_and_is_off_by_its_correlated_errors()
    {
        var signal = Paper.Signal(1e-23, Paper.Glitch(5, 1e-3));
        var errors = new Candidate
        {
            Uncertainties = new Dictionary<string, double> { ["F0"] = 1e-5, ["F1"] = 1e-12, ["Alpha"] = 0.01 },
            Correlations = new Dictionary<string, double> { ["F1,Alpha"] = -0.9 },
        };
        Candidate[] all =
            [.. Enumerable.Range(0, Count).Select(seed => ReportedCandidate.Of(signal, errors, (Paper.Start, Paper.Start + 50 * Paper.Day), true, seed))];
        Assert.Equal(30.001, all.Average(each => each.F0), 1e-6);
        Assert.Equal(1e-5, all.Select(each => each.F0).StandardDeviation(), 5e-7);
        Assert.Equal(-0.9, Correlation.Pearson(all.Select(each => each.F1), all.Select(each => each.Alpha!.Value)), 0.02);
        Assert.All(all, each => Assert.Equal((signal.Delta, 0, 0.01), (each.Delta, each.GlitchCount, each.Uncertainties["Alpha"])));
    }

    [Fact]
    public void Signals_go_into_the_given_data_with_their_timing_noise()
    {
        var data = Simulator.Simulate(new() { Duration = 5 * Paper.Day, SqrtSn = NoiseLevels.Of(3e-23), MinFrequency = 29, MaxFrequency = 31 }, null, 1);
        var study = Year.Into(data) with
        {
            Signals = Year.Signals with { GlitchCount = 0 },
            TimingNoise = Prior.Fixed(3e-7),
            Request = new() { GlitchCount = 0 },
            Search = StudySearch.Grid,
        };
        var row = InjectionStudy.RunOne(study, 0);
        var whole = new FStatistic(Simulator.Inject(data, row.Signal)).Compute(row.Signal).TwoF;
        Assert.Equal(whole, row.Number("InjectedTwoF"), 1e-3 * whole);

        // No smooth template follows so strong a walk.
        Assert.InRange(row.Number("TwoF"), 0, 0.7 * whole);
    }

    [Fact]
    public void A_rate_has_the_exact_interval()
    {
        // Clopper and Pearson's tables: 2 of 20 give 0.018 to 0.283, and none of 20 gives 1 - 0.05^(1/20).
        static FalseDismissalResult Rate(int lost) => FalseDismissalResult.Of("", [.. Enumerable.Range(0, 20).Select(k => (k >= lost, ""))]);
        double[] found = [Rate(2).FalseDismissal, Rate(2).Lower90, Rate(2).Upper90, Rate(0).Upper90];
        Assert.Equal([0.1, 0.018, 0.283, 0.139], found.Select(x => Math.Round(x, 3)));
    }
}
