using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Formats.TimingPrograms;

namespace GlitchSearch.Tests.Formats;

/// <summary>The terms of a par file beyond spins, glitches and the orbit: proper motion and timing noise, and bounds on the rest.</summary>
public sealed class ParPhaseTests : IDisposable
{
    private const double Day = 86400, Year = 365.25 * Day, Start = 1238166018, Mas = Math.PI / 648e6;
    private const string Spins = "PSRJ J1000-2000\nF0 300.123456789\nF1 -1e-15\nPEPOCH 58700\nEPHEM DE405\nUNITS TDB\nDM 0\n";
    private const string Star = Spins + "RAJ 10:00:00.0\nDECJ -20:00:00.0\n";
    private const string Waves = "WAVEEPOCH 58600\nWAVE_OM 0.01 0\nWAVE1 0.02 -0.01\nWAVE2 0 0.003\nWAVE4 1e-3 0\n";
    private const string Points = "IFUNC1 58500 0 0\nIFUNC2 58650 0.01 0\nIFUNC3 58800 -0.004 0\nIFUNC4 58950 0.002 0\n";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(20, -30, 0.1)]
    [InlineData(20, -30, 1)]
    [InlineData(20, -30, 1.2)]
    [InlineData(121, -71, 9)]
    [InlineData(-3000, 0, 3)]
    public void The_phase_follows_the_proper_motion_within_the_stated_bound(double east, double north, double years)
    {
        var star = Read(Star + FormattableString.Invariant($"PMRA {east}\nPMDEC {north}\nPOSEPOCH 58000"));
        var (start, end) = (Start - years * Year + Year, Start + Year);
        var template = star.ToTemplate(start, end);

        double Moving(double time)
        {
            var moved = (time - Times.MjdToGps(58000)) / Year * Mas;
            var sky = new SkyPosition(star.Alpha!.Value + east * moved / Math.Cos(star.Delta!.Value), star.Delta.Value + north * moved);
            return Cycles(new(star.Spins, sky, star.ReferenceTime!.Value), time);
        }

        var stray = Instants(start, end).Max(time => Math.Abs(Math.IEEERemainder(Cycles(template, time) - Moving(time), 1))) * Math.Tau;
        Assert.InRange(stray, 0, Bound(star));
        Assert.Equal(years > 1.1, template.Wander is not null);
    }

    [Fact]
    public void A_search_takes_the_position_of_the_data_s_time_unless_one_is_given()
    {
        var star = Read(Star + "PMRA 20\nPMDEC -30\nPOSEPOCH 55000");
        var years = (Start + 5 * Day - Times.MjdToGps(55000)) / Year;
        var data = Simulator.Simulate(new() { StartTime = Start, Duration = 10 * Day, MinFrequency = 600, MaxFrequency = 600.01 }, null, 1);

        var space = SearchSpace.Resolve(new() { Candidate = star }, data);
        var edited = new CandidateEdit { Values = [new(ParameterKind.Alpha, 0, [1]), new(ParameterKind.Delta, 0, [0.5])] }.ApplyTo(
            star, Start, Start + Day);

        Assert.Equal(star.Delta!.Value - 30 * Mas * years, space.Delta.Minimum, 1e-12);
        Assert.Equal(space.Delta.Minimum, SearchSpace.Resolve(space.ToRequest() with { Delta = null }, data).Delta.Minimum);
        Assert.Equal(0.5, edited.ToTemplate(Start, Start + Day).Delta);
        Assert.Null(CandidateMerge.Over(star, new() { Alpha = 1, Delta = 0.5 }).ProperMotion);
    }

    [Fact]
    public void A_candidate_that_holds_only_wander_gives_it_to_the_spins_that_it_meets()
    {
        Candidate wander = new() { Wander = new([1e9, 1.1e9], [0, 0.5]) }, spins = new() { Spins = [30] };
        Assert.Same(wander.Wander, CandidateMerge.Over(spins, wander).Wander);
        Assert.Same(wander.Wander, CandidateMerge.Over(wander, spins).Wander);
        Assert.Null(CandidateMerge.Over(spins with { Wander = wander.Wander }, spins).Wander);
    }

    [Theory]
    [InlineData(58400)]
    [InlineData(58700.25)]
    [InlineData(61000)]
    public void Harmonics_and_points_add_their_seconds_times_the_frequency(double mjd)
    {
        var star = Read(Star + Waves + "SIFUNC 2 0\n" + Points);
        var angle = 0.01 * (mjd - 58600);
        var harmonics = 0.02 * Math.Sin(angle) - 0.01 * Math.Cos(angle) + 0.003 * Math.Cos(2 * angle) + 1e-3 * Math.Sin(4 * angle);
        var points = mjd < 58500 ? 0 : mjd > 58950 ? 0.002 : 0.01 - 0.014 * (mjd - 58650) / 150;
        var time = Times.MjdToGps((decimal)mjd);

        Assert.Equal(star.F0 * (harmonics + points), star.ToTemplate(time - Day, time + Day).Wander!.At(time).Cycles, 1e-3);
        Assert.InRange(star.ToTemplate(time - Day, time + Day).Wander!.Times.Count, 2, 30);
        Assert.Empty(star.Warnings);
    }

    [Theory]
    [InlineData(Star + "PMRA 200\nPMDEC -300\nPOSEPOCH 55000")]
    [InlineData(Spins + "ELONG 40\nELAT 55\nPMELONG 200\nPMELAT -300")]
    [InlineData(Star + Waves)]
    [InlineData(Star + "SIFUNC 2 0\n" + Points)]
    [InlineData(Star + "SIFUNC 1 0\n" + Points)]
    public void The_phase_is_that_of_TEMPO2(string text) =>
        Assert.InRange(
            StrayFromTempo2(_folder, "star.par", Read(text + "\n").ToTemplate(Start, Start + Year), Start, Start + Year), 0, 0.03);

    [Theory]
    [InlineData(Star + "IFUNC1 58500 0.1 0\nIFUNC2 58600 0 0", "does not say how they are joined")]
    [InlineData(Star + "WAVE1 0.1 0.2", "no WAVE_OM")]
    [InlineData(Star + "WAVE_OM 30\nWAVE1 0.1 0.2", "change so fast")]
    [InlineData(Star + "WXSIN_0001 0.1", "WXSIN_0001")]
    [InlineData(Star + "PMRA 3\nPOSEPOCH 2000.0", "Give POSEPOCH as an MJD")]
    [InlineData(Star + "PX 3.5", "parallax (PX) is left out, which changes the wave's phase by up to 0.017 rad")]
    public void What_is_left_out_gets_a_warning(string text, string phrase) => Assert.Contains(phrase, Assert.Single(Read(text).Warnings));

    [Theory]
    [InlineData("WAVE_OM 0.01\nWAVE1 0.1", "line 11: WAVE1 has one number")]
    [InlineData("WAVE_OM 0.01\nWAVE1 0.1 x", "WAVE1 is 'x'")]
    [InlineData("WAVE_OM 0.01\nWAVE99999999999 0.1 0", "outside 1 to 300")]
    [InlineData("WAVE_OM 0.01\nWAVE1 0.1 0\nWAVE1 0.2 0", "already has other values")]
    [InlineData("WAVE_OM 0.01\nWAVE1 1e307 0", "not a finite number")]
    [InlineData("SIFUNC 2\nIFUNC1 58600 0.1 0\nIFUNC2 58500 0 0", "IFUNC2 is no later")]
    [InlineData("PMRA 1e9", "more than any star's")]
    public void A_bad_term_is_refused_by_name(string lines, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Read(Star + lines)).Message);

    [Theory]
    [InlineData(0.9999, 0, 0)]
    [InlineData(0.9999999, 0, 0)]
    [InlineData(0.3, 0, 0)]
    [InlineData(0.99, 0.6, 90)]
    [InlineData(0.99, 0.6, 270)]
    public void The_bound_on_the_Shapiro_delay_holds_from_any_zero_of_phase(double sine, double e, double degrees)
    {
        var star =
            Read(Star + FormattableString.Invariant($"BINARY DD\nA1 2\nPB 1.5\nT0 58600\nECC {e}\nOM {degrees}\nM2 1.3\nSINI {sine}"));
        var (sinW, cosW) = Math.SinCos(degrees * Math.PI / 180);

        // Damour and Deruelle (1986), eq. 26.
        double Delay(double anomaly) => -2 * 1.3 * 4.925490947e-6 * Math.Log(
            1 - e * Math.Cos(anomaly) - sine * (sinW * (Math.Cos(anomaly) - e) + Math.Sqrt(1 - e * e) * cosW * Math.Sin(anomaly)));
        double[] phases = [.. Enumerable.Range(0, 4000).Select(k => Math.Tau * star.F0 * Delay(Math.Tau * k / 4000))];
        Assert.InRange(Bound(star), phases.Max() - phases.Min(), 2 * (phases.Max() - phases.Min()));
    }

    [Fact]
    public void Damaged_terms_give_a_star_with_a_finite_phase_or_an_error_that_names_the_file() => Gen.Int.Check(150, seed =>
    {
        string[] odd = ["", "0", "-1", "1e300", "1e-300", "NaN", "x", "58650", "1", "1,5"];
        var random = new Random(seed);
        var words = Regex.Split("PMRA 20\nPMDEC -30\nPX 1\nPOSEPOCH 55000\nSIFUNC 2 0\n" + Waves + Points, @"(\s)");
        words[2 * random.Next(words.Length / 2)] = odd[random.Next(odd.Length)];
        try
        {
            Assert.True(double.IsFinite(Cycles(Read(Star + string.Concat(words)).ToTemplate(Start, Start + Year), Start + Day)));
        }
        catch (InputException e)
        {
            Assert.Contains("star.par", e.Message);
        }
    });

    [Fact]
    public void The_motion_and_the_wander_come_back_from_JSON()
    {
        var star = Read(Star + "PMRA 20\nPMDEC -30\nSIFUNC 2 0\n" + Points);
        var back = Read(JsonSerializer.Serialize(star));
        Assert.NotNull(star.ProperMotion);
        Assert.Equal((star.ProperMotion, star.Wander), (back.ProperMotion, back.Wander));
    }

    private static double Bound(Candidate star) =>
        double.Parse(Regex.Match(Assert.Single(star.Warnings), @"by up to (\S+) rad").Groups[1].Value, CultureInfo.InvariantCulture);

    private Candidate Read(string text) => Assert.Single(CandidateFile.Read(_folder.Write("star.par", text)));
}
