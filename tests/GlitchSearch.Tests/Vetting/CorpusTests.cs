using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Vetting.Outliers;
using static System.FormattableString;

namespace GlitchSearch.Tests.Vetting;

/// <summary>A seeded corpus of stars, whose verdicts and numbers are held to the truth.</summary>
public class CorpusTests(ITestOutputHelper output)
{
    private const int Seeds = 3;

    private static readonly SimulationSettings Long = Network with { Detectors = ["H1"], Duration = 120 * Paper.Day };
    private static readonly Template Star = new(Smooth.Spins, Paper.Sky, Paper.Start + 60 * Paper.Day);

    private static readonly Dictionary<string, (Verdict Verdict, SimulationSettings Settings, Template Star, SpinWalk Walk)> Kinds = new()
    {
        ["noise"] = (Verdict.Noise, During((6, 14)), Smooth, new()),
        ["smooth"] = (Verdict.Smooth, Network, Smooth, new()),
        ["wandering frequency"] = (Verdict.Wandering, Long, Star, new(4e-10)),
        ["wandering spin-down"] = (Verdict.Wandering, Long, Star, new(0, 7e-16)),
        ["wandering in an orbit"] = (Verdict.Wandering, Long, new(Star) { Orbit = new(2, 9 * Paper.Day, Paper.Start + 58 * Paper.Day, 0.2, 1) }, new(4e-10)),
        ["wandering across a gap"] = (Verdict.Wandering, During((0, 35), (85, 120)), Star, new(5e-10)),
        ["glitch beside timing noise"] = (Verdict.Glitch, Long, Glitching(Paper.Glitch(70, 1e-5, -5e-13)), new(3e-10)),
        ["five glitches"] = (Verdict.Glitch, Long, Glitching([.. new[] { 18.0, 41, 57, 80, 103 }.Select((day, k) => Paper.Glitch(day, 3e-5 - k * 5e-6, -2e-13))]), new()),
    };

    private static readonly Dictionary<(string Kind, int Seed), Lazy<(Signal Truth, FollowUpResult Result)>> Corpus = Kinds.Keys
        .SelectMany(kind => Enumerable.Range(1, Seeds).Select(seed => (kind, seed)))
        .ToDictionary(key => key, key => new Lazy<(Signal, FollowUpResult)>(() => Run(key.kind, key.seed)));

    public static TheoryData<string, int> Cases => [.. Corpus.Keys.Select(key => new TheoryDataRow<string, int>(key.Kind, key.Seed))];

    [Fact]
    public void Nine_in_ten_get_a_verdict() =>
        Assert.InRange(Corpus.Values.Count(each => each.Value.Result.Verdict == Verdict.Inconclusive), 0, Corpus.Count / 10);

    [Theory]
    [MemberData(nameof(Cases))]
    public void No_verdict_is_wrong_and_the_numbers_are_true(string kind, int seed)
    {
        var ((truth, result), (verdict, _, _, walk)) = (Corpus[(kind, seed)].Value, Kinds[kind]);
        output.WriteLine(result.Told());
        Assert.Contains(result.Verdict, new[] { verdict, Verdict.Inconclusive });
        if (verdict == Verdict.Noise)
        {
            Assert.All(new object?[] { result.TimingNoise, result.H0, result.SmallestGlitch, result.Wander }, Assert.Null);
            return;
        }

        // A fit gains by its freedom, and loses the fastest wandering. Its own phase must give what it claims.
        var statistic = new FStatistic(result.Data);
        var (ofTruth, track) = (statistic.Compute(truth, coherent: true).TwoF, result.TrackTwoF!.Value);
        var ofFit = statistic.Compute(new(result.Best) { Wander = result.Wander }, coherent: true).TwoF;
        output.WriteLine(Invariant($"2F {track:F0}, {ofFit:F0} along its phase, {ofTruth:F0} along the truth; H0 {result.H0:G3} ± {result.H0Error:G2}"));
        Assert.InRange(track, 0.97 * ofTruth, ofTruth + 50);
        Assert.Equal(track, ofFit, 0.02 * track);
        Assert.Equal(truth.H0, result.H0!.Value, 3.5 * result.H0Error!.Value);
        Assert.InRange(result.H0Error.Value, 0.01 * truth.H0, 0.2 * truth.H0);
        if (result.Verdict == Verdict.Inconclusive)
        {
            return;
        }

        Assert.Equal(truth.Glitches.Count, result.GlitchCount);
        Assert.All(truth.Glitches.Zip(result.Best.Glitches), pair => Assert.Equal(pair.First.Time, pair.Second.Time, 1.5 * Paper.Day));
        Assert.All(truth.Glitches.Zip(result.Best.Glitches), pair => Assert.Equal(pair.First.Jump(0), pair.Second.Jump(0), 2e-6));
        Assert.InRange(result.SmallestGlitch!.Value, 1e-8, 1e-5);
        if (walk == new SpinWalk())
        {
            Assert.Null(result.Wander);
            Assert.Equal(0, result.TimingNoiseInterval[0]);
        }
        else if (verdict == Verdict.Wandering)
        {
            Assert.NotNull(result.Wander);
            Assert.InRange(walk.TimingNoise > 0 ? result.TimingNoise!.Value / walk.TimingNoise : result.SpinDownNoise!.Value / walk.SpinDownNoise, 1.0 / 3, 3);
        }
    }

    [Theory]
    [InlineData(16, 9e-6)]
    [InlineData(19, 1.3e-5)]
    [InlineData(25, 3e-6)]
    [InlineData(27, 4e-6)]
    [InlineData(29, 9e-6)]
    [InlineData(38, 9e-6)]
    public void A_glitch_that_strong_timing_noise_could_carry_a_weak_signal_over_is_found(int day, double jump)
    {
        var result = Vet(Paper.Simulate(Paper.Signal(5e-24, Paper.Glitch(day, jump)), day), Paper.Priors);
        output.WriteLine(result.Told());
        Assert.Equal((Verdict.Glitch, 1), (result.Verdict, result.GlitchCount));
    }

    [Fact]
    public void Most_intervals_of_the_timing_noise_hold_the_truth()
    {
        // True 90 % intervals miss more than four of twelve less than once in two hundred.
        var walking = Corpus.Where(each => Kinds[each.Key.Kind].Walk.TimingNoise > 0).ToList();
        var misses = walking.Count(each => each.Value.Value.Result.TimingNoiseInterval is not [var low, var high]
            || Kinds[each.Key.Kind].Walk.TimingNoise is var truth && (truth < low || truth > high));
        output.WriteLine(Invariant($"{misses} of {walking.Count} miss"));
        Assert.InRange(misses, 0, 4);
    }

    [Fact]
    public void The_smallest_glitch_is_seen_and_one_of_a_third_of_its_size_is_not()
    {
        // Nine in ten give fewer than seven in ten once in eighty.
        var jump = Corpus[("smooth", 1)].Value.Result.SmallestGlitch!.Value;
        int Seen(double size, int count) => Enumerable.Range(0, count).Count(k =>
            Vet(Simulator.Simulate(Network, new(With(Paper.Glitch(2 + 16 * (k + 0.5) / count, size)), Amplitude(1)), 10 + k)).Verdict == Verdict.Glitch);

        var (full, third) = (Seen(jump, 10), Seen(jump / 3, 5));
        output.WriteLine(Invariant($"{jump:G2} Hz is seen {full} times in 10, and a third of it {third} times in 5"));
        Assert.InRange(full, 7, 10);
        Assert.InRange(third, 0, 3);
    }

    private static Template Glitching(params Glitch[] glitches) => new(Star.Spins, Star.Sky, Star.ReferenceTime, glitches);

    private static Amplitude Amplitude(int seed) => new(5e-24, 0.9 - 0.4 * seed, 0.2 * seed, seed);

    private static (Signal, FollowUpResult) Run(string kind, int seed)
    {
        // Each kind has noise and a walk of its own.
        var (verdict, settings, star, walk) = Kinds[kind];
        var own = 100 * Kinds.Keys.ToList().IndexOf(kind) + seed;
        var (start, end) = settings.GetSpan();
        var truth = walk.AddTo(new(star, Amplitude(seed)), start, end, own);
        return (truth, Vet(Simulator.Simulate(settings, verdict == Verdict.Noise ? null : truth, own), Candidate.From(star) with { Glitches = [] }));
    }
}
