using CsCheck;
using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using static GlitchSearch.Tests.Source;

namespace GlitchSearch.Tests.Signals;

public class SignalModelTests
{
    private static readonly Template Everything = new(
        [30, -1e-10],
        Paper.Sky,
        Mid,
        [new(Start + Day, 1e-6, -1e-12) { Decays = [new(2e-6, Day), new(1e-6, 9 * Day)], PhaseJump = 0.7 }, new(Mid, 3e-6)])
    {
        Orbit = Binary,
        Transient = new(TransientWindow.Exponential, Start, 4 * Day),
        OngoingDecays = [new(Start - Day, new(4e-6, 2 * Day))],
    };

    [Fact]
    public void The_table_has_one_row_for_each_kind_and_finds_every_name()
    {
        Assert.Equal(Enum.GetValues<ParameterKind>(), ParameterTable.Rows.Select(row => row.Kind).Order());
        Assert.Distinct(ParameterTable.Rows.Select(row => row.StoredKey));
        Assert.All(Parameter.AllOf(Everything), parameter => Assert.Equal(parameter, ParameterTable.Find(parameter.Name.ToLowerInvariant())));
        Assert.All(["F", "F0_1", "DeltaF0_0", "Orbit", "DeltaF0_1_1", ""], name => Assert.Null(ParameterTable.Find(name)));
    }

    [Fact]
    public void Setting_one_parameter_changes_no_other()
    {
        var all = Parameter.AllOf(Everything);
        Assert.Equal(21, all.Length);
        foreach (var parameter in all)
        {
            var value = parameter.ValueIn(Everything) * 1.00001;
            var changed = parameter.With(Everything, value);
            Assert.Equal(all.Select(p => p == parameter ? value : p.ValueIn(Everything)), all.Select(p => p.ValueIn(changed)));
            Assert.Equal((Everything.TransientWindow, Everything.OngoingDecays), (changed.TransientWindow, changed.OngoingDecays));
        }
    }

    [Fact]
    public void No_way_of_copying_a_template_drops_anything()
    {
        var map = new ParameterMap(SearchSpace.Of(Everything));
        Template[] copies =
        [
            new Signal(Everything, new(1e-24)),
            new Peak(Everything, 1),
            new TemplateDraft(Everything).Build(),
            Candidate.From(Everything).ToTemplate(Start, Start + 10 * Day),
            map.ToTemplate(map.Medians()),
        ];
        Assert.All(copies, copy => Assert.Equal(Candidate.From(Everything), Candidate.From(copy) with { H0 = null, CosIota = null, Psi = null, Phi0 = null }));
    }

    [Fact]
    public void A_recovery_and_a_phase_jump_add_their_cycles()
    {
        var smooth = Signal();
        var glitching = Signal(glitches: new Glitch(Mid, 1e-6) { Decays = [new(3e-6, Day)], PhaseJump = Math.PI / 2 });
        double Gained(double time) => glitching.Phase(time).Cycles - smooth.Phase(time).Cycles;
        Assert.Equal(0, Gained(Mid - 1));
        Assert.Equal(0.25 + 1e-6 * 2 * Day + 3e-6 * Day * (1 - Math.Exp(-2)), Gained(Mid + 2 * Day), 1e-7);
    }

    [Fact]
    public void The_frequency_is_the_rate_of_the_phase()
    {
        for (var time = Start + 1000; time < Start + 10 * Day; time += 0.37 * Day)
        {
            Assert.Equal((Everything.Phase(time, 2).Cycles - Everything.Phase(time, -2).Cycles) / 4, Everything.Phase(time).Frequency, 1e-8);
        }
    }

    [Fact]
    public void Every_orbit_is_timed_as_Keplers_equation_says_by_both_solvers() => Gen.Int.Uniform.Check(300, seed =>
    {
        var random = new Random(seed);
        var e = random.Next(3) == 0 ? 0.9 : random.Next(3) == 0 ? 0 : 0.9 * random.NextDouble();
        var period = Math.Pow(10, 3 + 4 * random.NextDouble());
        var speed = Math.Pow(10, -1.001 - 4 * random.NextDouble());
        var orbit = new Orbit(speed * period / Math.Tau * Math.Sqrt((1 - e) / (1 + e)), period, Mid, e, 7 * random.NextDouble());

        // From the eccentric anomaly everything follows in closed form.
        double[] anomalies = [.. Enumerable.Range(0, 64).Select(_ => 40 * Math.Pow(2 * random.NextDouble() - 1, 5))];
        double Emission(double anomaly) => period / Math.Tau * (anomaly - e * Math.Sin(anomaly));
        double Delay(double anomaly) => orbit.Asini
            * (Math.Sin(orbit.Argp) * (Math.Cos(anomaly) - e) + Math.Cos(orbit.Argp) * Math.Sin(anomaly) * Math.Sqrt(1 - e * e));
        double[] arrivals = [.. anomalies.Select(anomaly => Emission(anomaly) + Delay(anomaly))];
        var emissions = new double[arrivals.Length];
        var rates = new double[arrivals.Length];
        OrbitProjection.Apply(orbit.Elements, Mid, arrivals, [.. arrivals.Select(_ => 1.0)], emissions, rates);
        foreach (var (i, anomaly) in anomalies.Index())
        {
            var (delay, rate) = orbit.Timing(arrivals[i], Mid);
            Assert.Equal(Delay(anomaly), delay, 1e-10 * orbit.Asini);
            Assert.Equal(Emission(anomaly), emissions[i], 1e-10 * orbit.Asini + 1e-7);
            Assert.Equal(rate, rates[i], 1e-10);
        }
    });

    [Fact]
    public void The_ascending_node_of_a_circular_orbit_is_where_the_star_starts_to_be_further_than_its_companion()
    {
        var orbit = Orbit.FromAscendingNode(2, Day, Mid, 0, 2.5);
        Assert.Equal(Mid, orbit.Tasc, 1e-6);
        Assert.Equal(0, orbit.Timing(0, Mid).Delay, 1e-9);
        Assert.Equal(2, orbit.Timing(Day / 4 + 2, Mid).Delay, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(600)]
    [InlineData(2 * Day)]
    public void A_signal_simulated_in_two_pieces_is_the_signal_simulated_whole(double decayTime)
    {
        var glitch = new Glitch(Start + Day, 7e-6, -1e-12) { PhaseJump = 1, Decays = decayTime > 0 ? [new(3e-5, decayTime)] : [] };
        var signal = Signal(Binary, glitches: glitch);
        var settings = new SimulationSettings { Duration = 3 * Day, SqrtSn = NoiseLevels.Of(0), MinFrequency = 29.98, MaxFrequency = 30.02 };
        var whole = Simulator.Simulate(settings, signal).Series[0].Bins;

        var late = Candidate.From(signal).ToTemplate(Start + 2 * Day, Start + 3 * Day);
        var piece = Simulator.Simulate(settings with { StartTime = Start + 2 * Day, Duration = Day }, new(late, signal.Amplitude)).Series[0].Bins;
        Assert.Empty(late.Glitches);
        Assert.Equal(decayTime > 600 ? 1 : 0, late.OngoingDecays.Count);
        var difference = piece.Zip(whole[^piece.Length..], (x, y) => Math.Pow((double)x - y, 2)).Sum();
        Assert.InRange(Math.Sqrt(difference / piece.Sum(x => Math.Pow(x, 2))), 0, 0.01);
    }

    [Fact]
    public void Equal_candidates_and_noise_levels_are_equal()
    {
        static Candidate Make(double error = 1e-6, double jump = 1e-6) => new()
        {
            Spins = [30, -1e-10],
            Glitches = [new(Mid, jump) { Decays = [new(1e-6, Day)] }],
            Uncertainties = new Dictionary<string, double> { ["F0"] = error },
            Warnings = ["a"],
        };
        Assert.True(Make() == Make() && Make().GetHashCode() == Make().GetHashCode());
        Assert.True(new Candidate() == new Candidate { Spins = [], Glitches = [], Extra = new Dictionary<string, string>() });
        Assert.True(Make() != Make(error: 2e-6) && Make() != Make(jump: 2e-6));
        Assert.True(NoiseLevels.Of(1, 2) == NoiseLevels.Of(1, 2) with { Detectors = [] });
        Assert.Equal(NoiseLevels.Of(1, 2).GetHashCode(), NoiseLevels.Of(1, 2).GetHashCode());
        Assert.True(NoiseLevels.Of(1, 2) != NoiseLevels.Of(2, 1));
    }
}
