using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using GlitchSearch.Formats;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Formats.CandidateSamples;

namespace GlitchSearch.Tests.Formats;

/// <summary>Orbits, recovery and transient windows in candidate files.</summary>
public sealed class CandidateModelTests : IDisposable
{
    private const double Day = 86400;
    private const double Year = 365.25 * Day;

    // MJD 55820 in TDB.
    private const double Epoch = 1000166348.816;
    internal const string Binary = Tempo + "\nBINARY DD\nA1 2.5 1 1e-4\nPB 0.5 1 1e-6\nT0 55820 1 1e-3\nECC 0.6\nOM 450";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("F0,OrbitAsini,OrbitPeriod,OrbitTp,OrbitEccentricity,OrbitArgp\n30,2.5,43200,1000166348.816,0.6,90deg")]
    [InlineData("F0,asini (lt-s),period (h),tasc,ecc,argp\n30,2.5,12,1000155548.816,0.6,1.5707963267948966")]
    [InlineData("F0,A1,PB,T0,ECC,OM\n30,2.5,0.5,55820,0.6,90")]
    [InlineData("F0,A1,PB,TASC,EPS1,EPS2\n30,2.5,0.5,55819.875,0.6,0")]
    [InlineData("Freq = 30\norbitasini = 2.5; orbitPeriod = 43200; orbitTp = 55820MJD\norbitEcc = 0.6\norbitArgp = 1.5707963267948966")]
    [InlineData("""{"F0": 30, "orbit": {"asini": 2.5, "period": "12h", "tp": 1000166348.816, "ecc": 0.6, "argp": "90deg"}}""")]
    [InlineData(Binary)]
    [InlineData(Tempo + "\nBINARY BTX\nA1 2.5\nFB0 2.3148148148148148e-5\nT0 55820\nE 0.6\nOM 90")]
    [InlineData(Tempo + "\nBINARY ELL1\nA1 2.5\nPB 0.5\nTASC 55819.875\nEPS1 0.6\nEPS2 0")]
    public void Every_way_to_state_an_orbit_gives_the_same(string text)
    {
        var orbit = Read(text).Orbit!;
        Assert.Equal(2.5, orbit.Asini);
        Assert.Equal(43200, orbit.Period, 1e-9);
        Assert.Equal(Epoch, orbit.Tp, 1e-6);
        Assert.Equal(0.6, orbit.Eccentricity, 1e-15);
        Assert.Equal(Math.PI / 2, orbit.Argp, 1e-15);
    }

    [Fact]
    public void An_ELL1_orbit_has_the_delay_of_that_model()
    {
        // Lange et al. 2001, eq. A6, which drops the constant -3/2 x eps1 and terms in e^2.
        var orbit = Read(Tempo + "\nBINARY ELL1\nA1 2\nPB 1\nTASC 55820\nEPS1 -3e-4\nEPS2 -2e-4").Orbit!;
        foreach (var phase in new[] { 0.0, 1, 2.5, 4, 5.5 })
        {
            var delay = 2 * (Math.Sin(phase) + (-2e-4 * Math.Sin(2 * phase) + 3e-4 * Math.Cos(2 * phase)) / 2 + 1.5 * 3e-4);
            Assert.Equal(delay, orbit.Timing(phase / Math.Tau * Day + delay, Epoch).Delay, 1e-6);
        }
    }

    [Fact]
    public void Errors_go_by_the_names_and_units_of_the_parameters()
    {
        var star = Read(Binary);
        Assert.Equal([1e-4, 0.0864, 86.4], Errors(star, "OrbitAsini", "OrbitPeriod", "OrbitTp"), (a, b) => Math.Abs(a / b - 1) < 1e-12);
        Assert.Contains("OrbitTp", star.Fitted);
        Assert.Empty(star.Warnings);

        var row = Read("""
            F0,RA (deg),RA_err,OrbitAsini,OrbitPeriod (d),OrbitTasc,OrbitPeriod_err,OrbitTasc_err,GlitchTime,DecayF0,DecayTime,e_DecayTime
            30.1234(5),90,1,1.5 ± 0.25,2,1e9,0.5,100,1e9,1e-6,10d,1h
            """);
        Assert.Equal(
            [5e-4, Math.PI / 180, 0.25, Day / 2, 100, 3600],
            Errors(row, "F0", "Alpha", "OrbitAsini", "OrbitPeriod", "OrbitTp", "DecayTime_1"),
            (a, b) => Math.Abs(a / b - 1) < 1e-12);
    }

    [Fact]
    public void An_orbit_of_no_size_is_none_and_a_vague_name_needs_an_orbit()
    {
        Assert.Null(Read("F0,asini,period,tp,ecc,argp\n30,0,0,0,0,0").Orbit);
        Assert.Equal("0.033", Read("F0,period\n30,0.033").Extra["period"]);
    }

    [Fact]
    public void TCB_shortens_the_orbit_and_the_decay()
    {
        const string Terms = "\nGLF0D_1 1e-7\nGLTD_1 10";
        var tdb = Read(Binary + Terms);
        var tcb = Read(Binary.Replace("TDB", "TCB") + Terms);
        double?[] ratios = [tcb.OrbitAsini / tdb.OrbitAsini, tcb.OrbitPeriod / tdb.OrbitPeriod, tcb.DecayTime[1] / tdb.DecayTime[1]];
        Assert.All(ratios, ratio => Assert.Equal(1 - 1.550519768e-8, ratio!.Value, 1e-15));
        Assert.Equal(-16.98, (tcb.OrbitTp - tdb.OrbitTp)!.Value, 0.01);
    }

    [Theory]
    [InlineData("PBDOT 2e-11", 2e-11, 0, 0, 0)]
    [InlineData("PBDOT -20", -2e-11, 0, 0, 0)]
    [InlineData("OMDOT 0.01", 0, 0.01, 0, 0)]
    [InlineData("XDOT 3e-12", 0, 0, 3e-12, 0)]
    [InlineData("EDOT 1e-12", 0, 0, 0, 1e-12)]
    public void The_warning_bounds_the_phase_that_a_drifting_orbit_loses(
        string line, double period, double argp, double size, double shape)
    {
        var star = Read($"{Binary}\n{line}");
        var stated = Regex.Match(Assert.Single(star.Warnings), line.Split(' ')[0] + " by up to (\\S+) rad one year").Groups[1].Value;

        // The orbit as it is a year later, against the one that was read.
        var read = star.Orbit!;
        var later = new Orbit(
            read.Asini + size * Year,
            read.Period,
            read.Tp + period * Year * Year / read.Period / 2,
            read.Eccentricity + shape * Year,
            read.Argp + argp * Math.PI / 180);
        var delays = Enumerable.Range(0, 2000).Select(i => Year + i * read.Period / 2000);
        var lost = Math.Tau * star.F0 * delays.Max(t => Math.Abs(later.Timing(t, Epoch).Delay - read.Timing(t, Epoch).Delay));
        Assert.InRange(double.Parse(stated, CultureInfo.InvariantCulture), 0.95 * lost, 4 * lost);
    }

    [Theory]
    [InlineData("GAMMA 0.001", "GAMMA by up to 0.15 rad")]
    [InlineData("M2 1\nSINI 0.6", "Shapiro delay (M2) by up to 0.0039 rad")]
    [InlineData("A1_2 0.01\nPB_2 100", "A1_2 by up to 1.5 rad")]
    [InlineData("ORBWAVEC0 0.1", "ORBWAVEC0 by an amount that was not estimated")]
    public void Periodic_terms_are_named_with_their_size(string lines, string phrase) =>
        Assert.Contains(phrase, Assert.Single(Read($"{Binary}\n{lines}").Warnings));

    [Fact]
    public void The_terms_at_one_epoch_are_one_glitch_with_the_phase_of_TEMPO()
    {
        var star = Read(Tempo + "\nGLPH_1 0.2\nGLF0D_1 1e-7\nGLTD_1 40 1 2\nGLEP_3 55830\nGLF0_3 1e-6\nGLF0D_3 2e-7\nGLTD_3 5 1 0.5");
        Assert.Equal(2, star.GlitchCount);
        Assert.Equal([new(2e-7, 40 * Day), new(4e-7, 5 * Day)], star.Glitches[1].Decays);
        Assert.Equal(Day / 2, star.Uncertainties["DecayTime_2"]);
        Assert.Empty(star.Warnings);

        const double After = 10 * Day;
        var turns = 0.2 + 2.1e-5 * After + 1e-7 * 40 * Day * (1 - Math.Exp(-0.25)) + 2e-7 * 5 * Day * (1 - Math.Exp(-2));
        Assert.Equal(2 * turns, star.Glitches[1].Cycles(After), 1e-12);
    }

    [Theory]
    [InlineData("F0,TransientWindow,TransientStart,TransientDuration\n30,Exponential,1000166348.816,1.5d")]
    [InlineData("Freq = 30\ntransientWindowType = exp\ntransientStartTime = 1000166348.816\ntransientTauDays = 1.5")]
    [InlineData(Tempo + "\nTRANSIENTWINDOWTYPE EXP\nTRANSIENTSTARTTIME 55820\nTRANSIENTTAU 1.5")]
    public void Every_way_to_state_a_window_gives_the_same(string text) =>
        Assert.Equal(new(TransientWindow.Exponential, Epoch, 1.5 * Day), Read(text).Transient);

    [Fact]
    public void A_candidate_comes_back_from_its_own_JSON()
    {
        var star = Read(Binary + "\nGLPH_1 0.2\nGLF0D_1 1e-7\nGLTD_1 40\nGLF0D2_1 2e-7\nGLTD2_1 5") with
        {
            Transient = new(TransientWindow.Exponential, 1e9, 1e5),
        };
        var back = Read(JsonSerializer.Serialize(star));
        Assert.Equal(star.Orbit, back.Orbit);
        Assert.Equal(star.Transient, back.Transient);
        Assert.Equal(star.Glitches.SelectMany(g => g.Decays), back.Glitches.SelectMany(g => g.Decays));
        Assert.Equal([0, 0.4 * Math.Tau], back.Glitches.Select(g => g.PhaseJump));
        Assert.Equal(star.Uncertainties, back.Uncertainties);
        Assert.Empty(back.Warnings);
    }

    private static IEnumerable<double> Errors(Candidate candidate, params string[] names) =>
        names.Select(name => candidate.Uncertainties[name]);

    private Candidate Read(string text) => Assert.Single(CandidateFile.Read(_folder.Write("list.txt", text)));
}
