using System.Globalization;
using CsCheck;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Formats.TimingPrograms;

namespace GlitchSearch.Tests.Formats;

public sealed class CandidateWriterTests : IDisposable
{
    private const double Day = 86400, Start = 1238166018;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("star.par", 2e-3)]
    [InlineData("star.csv", 1e-9)]
    [InlineData("star.tsv", 1e-9)]
    [InlineData("star.cff", 0.06)]
    public void Any_star_comes_back_with_its_phase(string file, double radians) => Gen.Int.Check(12, seed =>
    {
        var star = Drawn(seed, 300 * Day);

        var back = Assert.Single(RoundTrip(file, star));

        Signal Wave(Candidate c) =>
            new(c.ToTemplate(Start, Start + 300 * Day), new(c.H0!.Value, c.CosIota!.Value, c.Psi!.Value, c.Phi0!.Value));
        var (before, after) = (Wave(star), Wave(back));
        double Phase(Signal wave, double time) => Math.Tau * Cycles(wave, time) + wave.Phi0;
        Assert.InRange(Instants(Start, Start + 300 * Day)
            .Max(t => Math.Abs(Math.IEEERemainder(Phase(after, t) - Phase(before, t), Math.Tau))), 0, radians);
        Assert.Equal((star.H0, star.CosIota, star.Psi), (back.H0, back.CosIota, back.Psi));
        Assert.Equal(before.GlitchTime, after.GlitchTime, (a, b) => Math.Abs(a - b) <= 0.5);
        Assert.Equal(before.DeltaF0, after.DeltaF0, (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Empty(back.Warnings);
    });

    [Theory]
    [InlineData("star.par")]
    [InlineData("star.csv")]
    public void Errors_recoveries_motion_and_the_window_come_back(string file)
    {
        string[] names = ["F0", "F1", "Alpha", "Delta", "GlitchTime_1", "DeltaF0_1", "DeltaF1_1", "DecayF0_1", "DecayTime_1", "DeltaF0_2",
            "OrbitAsini", "OrbitTp"];
        var star = Plain("J0537-6910") with
        {
            Glitches = [new(Start + Day, 3e-5, -1e-13) { Decays = [new(1e-7, Day), new(2e-6, 9 * Day)], PhaseJump = 1 },
                new(Start + 9 * Day, 1e-5)],
            Orbit = new(1.8, 68023.86, Start, 0.1, 2),
            Transient = new(TransientWindow.Exponential, Start, 5 * Day),
            ProperMotion = new(1e-15, -2e-15, 1e9),
            Uncertainties = names.Index().ToDictionary(each => each.Item, each => 1e-7 * (each.Index + 1)),
        };

        var back = RoundTrip(file, star)[0];

        var model = star.ToTemplate(Start, Start + 10 * Day);
        Assert.Equal(Parameter.AllOf(model), Parameter.AllOf(back.ToTemplate(Start, Start + 10 * Day)));
        Assert.All(Parameter.AllOf(model), each =>
            Assert.Equal(1, (each.ValueIn(back.ToTemplate(Start, Start + 10 * Day)) + 1e-300) / (each.ValueIn(model) + 1e-300), 1e-13));
        Assert.Equal(names.Order(), back.Uncertainties.Keys.Order());
        Assert.All(names, name => Assert.Equal(star.Uncertainties[name], back.Uncertainties[name], 1e-20));
        Assert.Equal((star.Name, star.TransientWindow), (back.Name, back.TransientWindow));
    }

    [Theory]
    [InlineData("list.csv")]
    [InlineData("list.txt")]
    public void A_table_holds_unlike_candidates_and_what_is_known_of_their_search(string file)
    {
        var cluster = Plain("a, \"b\" #1") with
        {
            ClusterSize = 7,
            Search =
                new() { Trials = 1e9, CoherenceTime = 9e4, Mismatch = 0.2, Segments = 30, StartTime = Start, EndTime = Start + 40 * Day },
            Correlations = new Dictionary<string, double> { ["F1,Alpha"] = -0.5, ["F0,F1"] = 0.25 },
        };

        var back =
            RoundTrip(file, cluster, Drawn(3, 30 * Day) with { Name = "=1+1" }, Plain("12") with { ReferenceTime = null, Alpha = null });

        Assert.Equal([cluster.Name, "'=1+1", "12"], back.Select(each => each.Name));
        Assert.Equal(
            (cluster.ClusterSize, cluster.Search, cluster.Correlations), (back[0].ClusterSize, back[0].Search, back[0].Correlations));
        Assert.Equal((null, null, null, 0), (back[2].ReferenceTime, back[2].Alpha, back[2].Wander, back[2].GlitchCount));
    }

    [Fact]
    public void A_cff_file_holds_several_signals_whose_names_stay_names()
    {
        var back = RoundTrip("list.cff", Drawn(1, 30 * Day) with { Name = "a]\nFreq = 1" }, Plain("b.wander"), Plain("b.wander"));
        Assert.Equal(["a__Freq___1", "b_wander", "b_wander.2"], back.Select(each => each.Name));
    }

    [Fact]
    public void What_a_format_cannot_hold_is_refused_and_leaves_no_file()
    {
        string Refusal(string file, params Candidate[] candidates) =>
            Assert.Throws<InputException>(() => RoundTrip(file, candidates)).Message;

        Assert.Contains("one star", Refusal("a.par", Plain("a"), Plain("b")));
        Assert.Contains("no sky position", Refusal("a.par", Plain("a") with { Alpha = null }));
        Assert.Contains("no ReferenceTime", Refusal("a.cff", Plain("a") with { ReferenceTime = null }));
        Assert.Contains("above DeltaF2", Refusal("a.par", Plain("a") with { Glitches = [new(Start, 1e-6, 0, 0, 1e-30)] }));
        Assert.Contains("exponential", Refusal(
            "a.cff", Plain("a") with { Glitches = [new(Start + Day, 1e-6)], Transient = new(TransientWindow.Exponential, Start, Day) }));
        Assert.Contains(".par for TEMPO2", Refusal("a.xml", Plain("a")));
        Assert.Empty(Directory.GetFiles(_folder.Path));
    }

    [Fact]
    public void A_wander_that_is_too_long_for_TEMPO2_is_thinned_with_a_true_bound()
    {
        var wave = new SpinWalk(3e-8).AddTo(new(Plain("").ToTemplate(Start, Start), new(1e-24)), Start, Start + 300 * Day, 1);

        var warning = Assert.Single(CandidateWriter.Write(_folder["a.par"], [new(Candidate.From(wave))], false, RunContext.Default));

        var back = CandidateFile.Read(_folder["a.par"])[0].Wander!;
        var stray = Math.Tau * wave.Wander!.Times.Max(time => Math.Abs(back.At(time).Cycles - wave.Wander.At(time).Cycles));
        Assert.Equal(1000, back.Times.Count);
        Assert.Contains(string.Create(CultureInfo.InvariantCulture, $"by up to {stray:G2} rad"), warning);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(6)]
    public void TEMPO2_reads_the_par_file_and_gives_the_same_phase(int seed)
    {
        var star = Drawn(seed, 300 * Day);
        RoundTrip("star.par", star);
        Assert.InRange(StrayFromTempo2(_folder, "star.par", star.ToTemplate(Start, Start + 300 * Day), Start, Start + 300 * Day), 0, 0.05);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void LALSuite_injects_the_same_wave_from_the_cff_file(int seed)
    {
        const double Span = 6 * Day;
        var star = Drawn(seed, Span) with { Spins = [30.5, -1e-10] };
        RoundTrip("star.cff", star);

        Run("lalpulsar_Makefakedata_v5", _folder.Path, "--IFOs=H1", "--injectionSources=star.cff", "--startTime=1238166018",
            "--duration=518400",
            "--fmin=30", "--Band=1", "--Tsft=900", "--outSingleSFT=TRUE", "--outSFTdir=.", "--sqrtSX=0");

        var data = SftFile.Read(Directory.GetFiles(_folder.Path, "*.sft"));
        var wave =
            new Signal(star.ToTemplate(Start, Start + Span), new(star.H0!.Value, star.CosIota!.Value, star.Psi!.Value, star.Phi0!.Value));
        var own = Simulator.Simulate(new() { StartTime = Start, Duration = Span, SftDuration = 900, SqrtSn = NoiseLevels.Of(0) }, wave, 1);
        FStatisticResult Fit(SftData sfts) => new FStatistic(sfts, NoiseLevels.Of(1e-25)).Compute(wave, coherent: true);
        var (expected, found) = (Fit(own), Fit(data));
        Assert.Equal(1, found.TwoF / expected.TwoF, 0.005);
        Assert.Equal(wave.DeltaPhi, found.DeltaPhi, (a, b) => Math.Abs(a - b) < 0.03);
        var (wanted, fitted) = (expected.Amplitudes[0].Coefficients(), found.Amplitudes[0].Coefficients());
        var turn = System.Numerics.Complex.FromPolarCoordinates(1, found.Amplitudes[0].Phi0 - expected.Amplitudes[0].Phi0);
        Assert.InRange((wanted.OfA - turn * fitted.OfA).Magnitude + (wanted.OfB - turn * fitted.OfB).Magnitude, 0, 0.03 * wave.H0);
    }

    private static Candidate Plain(string name) =>
        new() { Name = name, Spins = [120.5, -1e-10], Alpha = 5.5, Delta = -0.004, ReferenceTime = Start };

    // Glitches with up to two recoveries, a recovery from before the data and timing noise; an orbit for even seeds, circular for some.
    private static Candidate Drawn(int seed, double span)
    {
        var random = new Random(seed);
        double Between(double low, double high) => low + (high - low) * random.NextDouble();
        Decay[] Decays(int count) =>
            [.. Enumerable.Range(0, count).Select(_ => new Decay(Between(1e-7, 3e-6), Between(0.003, 0.1) * span))];
        var glitches = Enumerable.Range(0, 3).Select(k =>
            new Glitch(Start + (k + Between(0.4, 0.9)) * span / 3.5, Between(-1e-6, 3e-5), Between(-1e-13, 0))
            {
                Decays = Decays(k),
                PhaseJump = Between(-3, 3)
            });
        var template = new Template([Between(20, 300), Between(-1e-9, 0), 1e-20], new SkyPosition(Between(0, 6.28), Between(-1.5, 1.5)),
            Start + Between(-1, 2) * span, [.. glitches])
        {
            Orbit = seed % 2 == 0 ? new(Between(0.1, 2), Between(1, 5) * Day, Start + Between(0, Day), seed % 3 == 0
                ? 0 : Between(0, 0.5), Between(0, 6)) : null,
            OngoingDecays = [new(Start - 0.05 * span, Decays(1)[0])],
        };
        var signal = new Signal(template, new(1e-24, Between(-1, 1), Between(-0.7, 0.7), Between(0, 6)));
        return Candidate.From(new SpinWalk(1e-10 * Math.Pow(300 * Day / span, 1.5)).AddTo(signal, Start, Start + span, seed), "star");
    }

    private IReadOnlyList<Candidate> RoundTrip(string file, params Candidate[] candidates)
    {
        CandidateWriter.Write(_folder[file], [.. candidates.Select(each => new WrittenCandidate(each))], true, RunContext.Default);
        return CandidateFile.Read(_folder[file]);
    }
}
