using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Signals;

/// <summary>Timing noise in the simulator, and a tabulated phase in every analysis.</summary>
public class WanderTests
{
    private const double Day = Source.Day, Start = Source.Start, End = Start + 10 * Day;

    private static readonly Signal Wandering = new SpinWalk(3e-9, 1e-15).AddTo(Source.Signal(), Start, End, 1);

    [Theory]
    [InlineData(1e-10, 0)]
    [InlineData(0, 1e-16)]
    [InlineData(1e-10, 1e-15)]
    public void The_walks_have_the_covariance_of_Cordes_on_both_sides_of_the_reference_time(double sigma, double sigma1)
    {
        const int Draws = 2000;
        double Covariance(double s, double t) =>
            sigma * sigma * s * s * (3 * t - s) / 6 + sigma1 * sigma1 * s * s * s * (10 * t * t - 5 * t * s + s * s) / 120;
        PhaseTable[] walks =
            [.. Enumerable.Range(0, Draws).Select(seed => new SpinWalk(sigma, sigma1).AddTo(Source.Signal(), Start, End, seed).Wander!)];
        var step = walks[0].Times[1] - walks[0].Times[0];
        foreach (var (s, t) in new[] { (step, step), (step, 2 * step), (2 * step, 2 * step), (Day, 4 * Day), (-2 * Day, -5 * Day) })
        {
            var measured = walks.Average(walk => walk.At(Source.Mid + s).Cycles * walk.At(Source.Mid + t).Cycles);
            Assert.Equal(1, measured / Covariance(Math.Abs(s), Math.Abs(t)), 4 * Math.Sqrt(2.5 / Draws));
        }

        Assert.All(walks, walk => Assert.Equal(0, walk.At(Source.Mid).Cycles));
    }

    [Fact]
    public void A_table_that_rises_evenly_is_a_change_of_frequency()
    {
        const double Offset = 0.02;
        var steady = Source.Signal(Source.Binary);
        var table = new PhaseTable([Source.Mid - 6 * Day, Source.Mid + 6 * Day], [-6 * Day * Offset, 6 * Day * Offset]);
        var tabulated = new Signal(new Template(steady) { Spins = [30 - Offset, -1e-10], Wander = table }, steady.Amplitude);
        var expected = new FStatistic(Source.Simulate(steady, 0), Paper.Noise).Compute(steady);
        foreach (var (simulated, template) in new[] { (steady, tabulated), (tabulated, steady) })
        {
            var found = new FStatistic(Source.Simulate(simulated, 0), Paper.Noise).Compute(template);
            Assert.Equal(1, found.TwoF / expected.TwoF, 1e-3);
            Assert.Equal(expected.Amplitudes[0].Phi0, found.Amplitudes[0].Phi0, 1e-3);
        }
    }

    [Fact]
    public void A_wandering_signal_is_whole_only_with_its_table()
    {
        var statistic = new FStatistic(Source.Simulate(Wandering, 0), Paper.Noise);
        var whole = new FStatistic(Source.Simulate(Source.Signal(), 0), Paper.Noise).Compute(Source.Signal()).TwoF;
        Assert.Equal(1, statistic.Compute(Wandering).TwoF / whole, 2e-3);
        Assert.InRange(statistic.Compute(Source.Signal()).TwoF / whole, 0, 0.9);
    }

    [Fact]
    public void Searches_follow_the_table_of_their_candidate_but_not_that_of_the_simulation()
    {
        var data = Source.Simulate(Wandering);
        Assert.Null(SearchSpace.Resolve(new(), data).Wander);

        var statistic = new FStatistic(data);
        var space = SearchSpace.Resolve(new() { Candidate = Candidate.From(Wandering), TemplateCount = 30 }, data);
        SearchResult[] results =
        [
            GridSearch.Run(data, space.WithoutGlitches(1), new() { Steps = [301, 11] }),
            McmcSearch.Run(data, space, Source.Short),
        ];
        Assert.All(results, result =>
        {
            Assert.Equal(Wandering.Wander, result.Best.Wander);
            Assert.Equal(1, result.TwoF / statistic.Compute(result.Best).TwoF, 2e-3);
            Assert.True(result.TwoF > 0.98 * statistic.Compute(Wandering).TwoF);
        });
    }

    [Fact]
    public void A_study_draws_a_walk_for_each_signal_and_stores_it()
    {
        var study = new StudySettings
        {
            Signals = new() { Candidate = Candidate.From(Source.Signal()), GlitchCount = 0 },
            H0 = Prior.Fixed(2e-23),
            TimingNoise = Prior.LogUniform(1e-9, 1e-8),
            Simulation = new SimulationSettings { Duration = 10 * Day },
            Request = new() { GlitchCount = 0 },
            Search = StudySearch.Grid,
            Grid = new() { Steps = [3] },
            Seed = 1,
        };
        InjectionResult[] rows = [InjectionStudy.RunOne(study, 0), InjectionStudy.RunOne(study, 1)];
        Assert.NotEqual(rows[0].Signal.Wander, rows[1].Signal.Wander);
        Assert.Equal(rows[1].Signal.Wander, InjectionStudy.RunOne(study, 1).Signal.Wander);
        Assert.All(rows, row => Assert.InRange(row.Number("TimingNoise"), 1e-9, 1e-8));
        Assert.All(rows, row => Assert.Equal(1, row.Number("InjectedTwoF") / row.Number("PredictedTwoF"), 0.2));
        Assert.Equal(rows.Select(row => row.Signal.Wander), StudyLayout.ReadRows(StudyLayout.Write(rows)).Select(row => row.Signal.Wander));
    }

    [Fact]
    public void A_table_is_stored_in_a_version_that_older_readers_refuse()
    {
        var space = SearchSpace.Of(Wandering);
        Assert.Equal(Wandering.Wander, SignalLayout.ReadSignal(SignalLayout.Write(Wandering)).Wander);
        Assert.Equal(Wandering.Wander, SignalLayout.ReadCandidate(SignalLayout.Write(Candidate.From(Wandering))).Wander);
        Assert.Equal(space, PriorLayout.ReadSpace(PriorLayout.Write(space)));
        Assert.Equal(Wandering.Wander, PriorLayout.ReadRequest(PriorLayout.Write(space.ToRequest())).Wander);
        Assert.False(SecondVersion.Holds(SignalLayout.Write(Wandering)));
        Assert.True(SecondVersion.Holds(SignalLayout.Write(Source.Signal(Source.Binary, glitches: Source.Recovering))));
    }

    [Theory]
    [InlineData(-1e-11, 0, "TimingNoise")]
    [InlineData(1, 0, "TimingNoise")]
    [InlineData(0, double.NaN, "SpinDownNoise")]
    public void An_impossible_strength_is_refused(double sigma, double sigma1, string name) => Assert.StartsWith(
        name, Assert.Throws<InputException>(() => new SpinWalk(sigma, sigma1).AddTo(Source.Signal(), Start, End, 1)).Message);
}
