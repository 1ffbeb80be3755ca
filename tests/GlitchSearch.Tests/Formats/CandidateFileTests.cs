using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using GlitchSearch.Formats;
using GlitchSearch.Signals;
using static GlitchSearch.Tests.Formats.CandidateSamples;
using static System.FormattableString;

namespace GlitchSearch.Tests.Formats;

public sealed class CandidateFileTests : IDisposable
{
    private const double Degree = Math.PI / 180;
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Samples => [Table, Json, Tempo, Injection, Loudest, PyFstat];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_table_and_JSON_give_the_same_candidates()
    {
        Assert.Equal(Describe(Read(Table)), Describe(Read(Json)));
        var second = Read(Table)[1];
        Assert.Equal(("Véla", 1022.375, -3.1e-11, 2.2486, -0.7885, 1002160000.5, 88.25), (second.Name, second.F0, second.F1, second.Alpha, second.Delta, second.ReferenceTime, second.TwoF));
        Assert.Equal(_folder["list.txt"], second.Source);
    }

    [Theory]
    [MemberData(nameof(Samples))]
    public void Encodings_line_ends_letter_case_and_locale_change_nothing(string text)
    {
        var expected = Describe(Read(text));
        foreach (var encoding in new[] { Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32 })
        {
            Assert.Equal(expected, Describe(CandidateFile.Read(_folder.Write("list.txt", [.. encoding.Preamble, .. encoding.GetBytes(text)]))));
        }

        Assert.Equal(expected, Describe(Read("\r\n" + text.Replace("\n", " \r\n\r\n"))));
        Assert.Equal(expected, Describe(Read(text.Replace('\n', '\r'))));
        Assert.Equal(expected, Describe(Read($"```\n{text.Replace(" -", " \u2212")}\n```")));
        Assert.Equal(expected, Describe(Read(text.ToLowerInvariant())), ignoreCase: true);
        var before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new("de-DE");
        Assert.Equal(expected, Describe(Read(text)));
        CultureInfo.CurrentCulture = before;
    }

    [Theory]
    [InlineData(Tempo)]
    [InlineData(Injection)]
    [InlineData(PyFstat)]
    public void A_title_and_decimal_commas_change_nothing_in_a_parameter_file(string text) =>
        Assert.Equal(Describe(Read(text)), Describe(Read("Best fit of May, from the Freq and RA search\n" + text.Replace('.', ','))));

    [Fact]
    public void A_table_reads_alike_however_it_was_saved()
    {
        var quoted = Regex.Replace(Table, "[^,\n]+", "\"$0\"");
        string[] variants =
        [
            Table.Replace(',', ';').Replace('.', ','),
            Table.Replace(',', '\t').Replace('.', ','),
            "#TYPE System.Management.Automation.PSCustomObject\n" + quoted,
            quoted.Replace('.', ','),
            Table.Replace(',', ';').Replace('.', ',').Replace("3,1e", "3.1e"),
            "Outliers by Freq and RA,,\n\nExported: 2024-05-01\n" + Table.Replace("\n", "\n,,,,,,\n") + "\n",
            "sep=;\n" + Table.Replace(",", " ; "),
            Table.Replace("twoF\n", "twoF\n,Hz,Hz/s,rad,rad,GPS,\n"),
            Table.Replace("1022.375", "\"1,022.375\""),
            Table.Replace("\nVéla", "\n# gone,1,2\nName,Freq,f1dot,RA,Dec,refTime,twoF\nVe\u0301la"),
            "|" + Table.Replace("twoF\n", "twoF\n--,--,--,--,--,--,--\n").Replace(',', '|').Replace("\n", "|\n|") + "|",
        ];
        Assert.All(variants, variant => Assert.Equal(Describe(Read(Table)), Describe(Read(variant))));
    }

    [Fact]
    public void A_name_that_starts_like_a_comment_is_kept_when_quoted_or_numbered() =>
        Assert.Equal(["#tag", "#7", "<b>$(x)</b>"], Read("Name,F0\n\"#tag\",30\n#7,31\n#gone,32\n<b>$(x)</b>,33").Select(c => c.Name));

    [Fact]
    public void A_code_page_gets_a_warning_where_it_matters()
    {
        var candidates = CandidateFile.Read(_folder.Write("list.txt", Encoding.Latin1.GetBytes(Table)));
        Assert.Empty(candidates[0].Warnings);
        Assert.Equal("Véla", candidates[1].Name);
        Assert.Contains("UTF-8", Assert.Single(candidates[1].Warnings));
    }

    [Theory]
    [InlineData("Frequency (mHz),Spin-down [nHz/s],RA (deg),dec_deg,Epoch (MJD)\n30000,-0.1,90,-0.5,55818.074666481481481")]
    [InlineData("f0;fdot;RAJ;DECJ;ReferenceTime\n30 Hz;-1D-10;06:00:00,0;-00:30:00;2011-09-14T01:46:25")]
    [InlineData("F0,F1,Alpha,Delta,tref,F\n30,-1e-10,6h0m0s,-0°30′00″,1e9,165.2")]
    [InlineData("%% cmdline: --refTime=1000000000\n%% columns:\n%% freq alpha delta f1dot 2F\n30 90deg -0.5deg -1e-10 8\n%DONE")]
    [InlineData("""{"tref": 1e9, "run": "O3", "candidates": [{"freq": "30", "f1dot": -1e-10, "sky": {"ra": "90deg", "dec": "-00:30"}}]}""")]
    [InlineData("""{"F0": {"0": 30}, "F1": {"0": -1e-10}, "RAJD": {"0": 90}, "DECJD": {"0": -0.5}, "tref": {"0": 1e9}}""")]
    public void Units_and_layouts_are_understood(string text)
    {
        var candidate = Assert.Single(Read(text));
        Assert.Equal(30, candidate.F0);
        Assert.Equal(-1e-10, candidate.F1, 1e-24);
        Assert.Equal(90 * Degree, candidate.Alpha!.Value, 1e-14);
        Assert.Equal(-0.5 * Degree, candidate.Delta!.Value, 1e-14);
        Assert.Equal(1e9, candidate.ReferenceTime!.Value, 1e-6);
        Assert.Empty(candidate.Warnings);
    }

    [Fact]
    public void A_timing_solution_is_doubled_with_its_errors_and_flags()
    {
        var pulsar = Assert.Single(Read(Tempo));
        Assert.Equal(("J0000-0030", 22.5, -3e-11), (pulsar.Name, pulsar.F0, pulsar.F1));
        Assert.Equal(90 * Degree, pulsar.Alpha!.Value, 1e-15);
        Assert.Equal(-0.5 * Degree, pulsar.Delta!.Value, 1e-15);
        Assert.Equal(999_999_973.8, pulsar.ReferenceTime!.Value, 1.2e-7);
        Assert.Equal([1000166348.816, 1001030348.816], pulsar.GlitchTime);
        Assert.Equal([2e-6, 4e-5], pulsar.DeltaF0);
        Assert.Equal([-2e-13, 0], pulsar.DeltaF1);
        Assert.Equal(["Alpha", "F0", "DeltaF0_2"], pulsar.Fitted);
        Assert.Equal((8e-9, 1.2e-16, 2e-8), (pulsar.Uncertainties["F0"], pulsar.Uncertainties["F1"], pulsar.Uncertainties["DeltaF0_2"]));
        Assert.Equal(0.03 / 3600 * Degree, pulsar.Uncertainties["Alpha"], 1e-20);
        Assert.Equal("67.99", pulsar.Extra["dm"]);
        Assert.Empty(pulsar.Warnings);
    }

    [Theory]
    [InlineData("UNITS TCB")]
    [InlineData("EPHVER 5")]
    public void TCB_is_converted_to_TDB(string units)
    {
        var (tdb, tcb) = (Read(Tempo)[0], Read(Tempo.Replace("UNITS   TDB", units))[0]);
        Assert.Equal(1.550519792e-8, tcb.F0 / tdb.F0 - 1, 1e-15);
        Assert.Equal(2 * 1.5505198e-8, tcb.F1 / tdb.F1 - 1, 1e-14);

        // TCB has gained 0.489 s a year since 1977.
        Assert.Equal(-16.9789, (tcb.ReferenceTime - tdb.ReferenceTime)!.Value, 1e-4);
    }

    [Fact]
    public void A_period_and_ecliptic_coordinates_are_converted()
    {
        var pulsar = Read("PSR B1\nP0 0.1\nP1 2.0\nELONG 90\nELAT 0\nPEPOCH 55000\nUNITS TDB")[0];
        Assert.Equal(20, pulsar.F0);
        Assert.Equal(-4e-13, pulsar.F1, 1e-26);
        Assert.Equal(90, pulsar.Alpha!.Value / Degree, 1e-12);
        Assert.Equal(23.439279, pulsar.Delta!.Value / Degree, 1e-6);
    }

    [Fact]
    public void Consecutive_transients_are_one_candidate_with_a_glitch()
    {
        var signal = Assert.Single(Read(Injection));
        Assert.Equal((30, 5e-24, 0.5, 1.001e9), (signal.F0, signal.H0, signal.CosIota, Assert.Single(signal.GlitchTime)));
        Assert.Equal(5e-6, signal.DeltaF0[0], 1e-14);
        Assert.Equal(-1e-12, signal.DeltaF1[0], 1e-24);
        Assert.Null(signal.Transient);
        Assert.Empty(signal.Warnings);

        // Both sections start in phase, and the second gains 6e-6 Hz x 1e6 s - 1e-12 Hz/s x (1e6 s)^2 / 2 = 5.5 cycles by the epoch.
        Assert.Equal(Math.PI, Math.Abs(signal.Glitches[0].PhaseJump), 1e-6);

        var apart = Read(Injection.Replace("1001000000", "1001500000"));
        Assert.Equal(["TS0", "TS1"], apart.Select(c => c.Name));
        Assert.Equal([new(TransientWindow.Rectangular, 1e9, 1e6), new(TransientWindow.Rectangular, 1.0015e9, 1e6)], apart.Select(c => c.Transient));
    }

    [Fact]
    public void Loudest_candidates_and_PyFstat_files_are_not_doubled()
    {
        var (loudest, fit) = (Assert.Single(Read(Loudest)), Assert.Single(Read(PyFstat)));
        Assert.Equal(("list", 30.125, 1002160000, 5.1e-24, -0.02, 0.25, 1.5, 331.5), (loudest.Name, loudest.F0, loudest.ReferenceTime, loudest.H0, loudest.CosIota, loudest.Psi, loudest.Phi0, loudest.TwoF));
        Assert.Equal((30, null, 1e-8), (fit.F0, fit.Alpha, fit.Uncertainties["F0"]));
        Assert.Equal([1.001e9, 1.002e9, 5e-6, 1e-6, 0, -1e-12], [.. fit.GlitchTime, .. fit.DeltaF0, .. fit.DeltaF1]);
        Assert.Equal(30 - 5e-6, Read(PyFstat + "\ntheta0_index = 1")[0].F0, 1e-14);
    }

    [Fact]
    public void Options_supply_what_a_table_leaves_unsaid()
    {
        var candidate = Read("PSRJ,F0,RA,DEC,GLEP,GLF0\nJ1,10,180,-45,55820,1e-6", new() { Convention = FrequencyConvention.Spin, Degrees = true, ReferenceTime = 1e9 })[0];
        Assert.Equal((20, Math.PI, 1e9, 2e-6), (candidate.F0, candidate.Alpha, candidate.ReferenceTime, candidate.DeltaF0[0]));
        Assert.Equal([1e9, 1.1e9, 1e-6, 2e-6], Read("F0,GlitchTime,DeltaF0\n30,1e9 1.1e9,\"[1e-6, 2e-6]\"") is [var c] ? [.. c.GlitchTime, .. c.DeltaF0] : Array.Empty<double>());
    }

    [Theory]
    [InlineData(Tempo + "\nGLF0D_1 1e-7", "has no GLTD_1")]
    [InlineData(Tempo + "\nGLF1D_1 1e-14", "GLF1D_1 are not known")]
    [InlineData(Tempo + "\nEPHEM DE200", "EPHEM DE200")]
    [InlineData(Tempo + "\nPMRA -49", "Proper motion")]
    [InlineData(Tempo + "\nWAVE1 0.2 0.1", "timing-noise")]
    [InlineData(Tempo + "\nGLF0_3 1e-6", "no glitch epoch")]
    [InlineData("F0 10\nF1 0\nRAJ 01:00\nDECJ 01:00\nPEPOCH 55000", "UNITS")]
    [InlineData("F0,F1,RA,Dec,tref\n30,,1,1,1e9", "no F1")]
    [InlineData("F0,df,RA,Dec,tref,p\n30,-1e-10,1,1,1e9,0.1", "Not used: 'df', 'p'. If one of these holds it, rename it to F1")]
    [InlineData("F0,F1,lon,lat,tref\n30,0,1,1,1e9", "no sky position, so a search needs -Alpha and -Delta. Not used: 'lon', 'lat'")]
    [InlineData("F0,F1,RA,Dec,when\n30,0,1,1,1e9", "middle of the data. Give -ReferenceTime if they do not. Not used: 'when'")]
    [InlineData("F0,F1,RA,Dec,tref,fdot_best\n30,0,1,1,1e9,-1e-10", "fdot_best")]
    [InlineData("PSRJ,F0,F1,RA,Dec,tref\nJ1,30,0,1,1,1e9", "-Convention Spin")]
    [InlineData("F0,F1,RA,Dec,tref,RA_err\n30,0,05:00:00,1,1e9,0.1", "'RA_err' has no unit")]
    [InlineData("# Alpha = 1.2, Delta = 0.3\nF0,F1,tref\n30,0,1e9", "no column for Alpha, Delta")]
    [InlineData("F0,F1,RA,Dec,tref,TransientStart,TransientDuration\n30,0,1,1,1e9,1e9,5d", "rectangular")]
    [InlineData("F0,F1,RA,Dec,tref,GlitchCount,GlitchTime\n30,0,1,1,1e9,1,System.Double[]", "as JSON")]
    public void What_the_model_lacks_gets_a_warning(string text, string phrase) => Assert.Contains(phrase, Assert.Single(Read(text)[0].Warnings));

    [Theory]
    [InlineData(Tempo + "\nBINARY ELL1", "the binary orbit (BINARY 'ELL1') lacks OrbitAsini (A1), and OrbitPeriod")]
    [InlineData(Loudest + "\norbitasini = 1.4;", "lacks OrbitPeriod")]
    [InlineData("F0,asini\n30,0\n31,2", "line 3: the binary orbit lacks")]
    [InlineData("F0,OrbitPeriod,OrbitTp\n30,1e5,1e9", "lacks OrbitAsini")]
    [InlineData("F0,asini,period,tp,ecc\n30,1,1e5,1e9,1", "ecc is '1', which is outside 0 to 0.9")]
    [InlineData("F0,asini,period,tp\n30,1.4,0.78,1e9", "speed of light")]
    [InlineData("F0,asini,period,tp,tasc\n30,1,1e5,1e9,1.00003e9", "different orbits")]
    [InlineData("F0,GlitchTime,DecayF0\n30,1e9,1e-6", "no time scale")]
    [InlineData("F0,GlitchTime,DecayF0,DecayTime\n30,1e9,1e-6,-5d", "DecayTime is '-5d', which is negative")]
    [InlineData("F0,TransientWindow,TransientStart\n30,exp,1e9", "lacks TransientDuration")]
    [InlineData("# tref = 1000000000\n# refTime = 1100000000\nF0,F1\n30,0", "Keep one of the two")]
    [InlineData(Tempo + "\nCOORD B1950", "J2000")]
    [InlineData(Tempo + "\nF0 11.26", "already has another value")]
    [InlineData("F0 10\nRAJ 5.5\nPEPOCH 55000", "hh:mm:ss")]
    [InlineData("Freq = 30\ntransientWindowType = box", "none, rect or exp")]
    [InlineData("F0,RA,Dec\n30,83.6,22", "-Degrees")]
    [InlineData("F0,RA,Dec\n30,05:61:00,0", "above 60")]
    [InlineData("F0,refTime\n30,55818.5", "MJD")]
    [InlineData("F0,refTime\n30,1315964785000", "Unix")]
    [InlineData("F0,refTime\n30,01/02/2024", "day and month")]
    [InlineData("F0,PEPOCH\n30,55000", "-Convention")]
    [InlineData("F0,Alpha\n\"1,022\",1.5", "ambiguous")]
    [InlineData("F0;Alpha\n1.022;1,5", "ambiguous")]
    [InlineData("F0,Alpha\n30,5,1,5", "decimal commas")]
    [InlineData("F0,F1,Alpha\n30,0,1\n31,0", "line 3")]
    [InlineData("F0,Alpha,Note\n30,1,\"open\n31,1,x\n", "quotation mark")]
    [InlineData("F0,Alpha\n,1", "F0 is empty")]
    [InlineData("F0,Alpha\n#N/A,1", "not a number")]
    [InlineData("F0,F1\n30,NaN", "F1 is 'NaN'")]
    [InlineData("F0,F1\n30,n/a", "F1 is 'n/a'")]
    [InlineData("F0,Alpha\n-30,1", "above zero")]
    [InlineData("F0 (rpm),Alpha\n30,1", "rpm")]
    [InlineData("F0,Alpha\n", "no candidates")]
    [InlineData("30,1,0.5", "header line")]
    [InlineData("[{\"F0\": 30},\n{\"F0\": ]", "line 2: it is not valid JSON")]
    [InlineData("[{\"F0\": 30}, {\"Alpha\": 1}]", "candidate 2: there is no frequency")]
    [InlineData("PK\u0003\u0004", "CSV")]
    public void What_is_unclear_or_wrong_is_refused(string text, string phrase)
    {
        var message = Assert.Throws<InputException>(() => Read(text)).Message;
        Assert.Contains(phrase, message);
        Assert.Contains(_folder["list.txt"], message);
    }

    [Fact]
    public void The_public_par_files_give_their_known_values()
    {
        static Candidate Par(string name) => Assert.Single(CandidateFile.Read(TestFiles.Shared($"public/par/{name}.par")));
        var (three, five, prefix, vela) = (Par("O1-PULSAR03"), Par("O4-PULSAR05"), Par("prefixtest"), Par("vela_wave"));
        Assert.Equal(108.8571594, three.F0);
        Assert.Equal(3.113188712, three.Alpha!.Value, 1e-9);
        Assert.Equal(-0.583578803, three.Delta!.Value, 1e-9);
        Assert.Equal(751680013, three.ReferenceTime!.Value, 1e-6);
        Assert.Equal(-0.0807, three.CosIota!.Value, 1e-4);
        Assert.Equal((5.53, 52.80832436), (three.Phi0, five.F0));
        Assert.Equal([2 * 1.750217192449219455e-06, 2 * 3.9045839134111678392e-06, 2 * 3.9321198599395756901e-06], prefix.DeltaF0);
        Assert.Equal(2 * 1.1192247058577761286e-21, vela.F2);
        Assert.Equal([2 * 1.0245965999239426687e-07, 2 * 3.0459745387880408095e-07], vela.DecayF0);
        Assert.Equal(11.795398109347296034 * 86400, vela.DecayTime[0], 1e-6);

        // The file's days, MJD and degrees are round numbers in LALSuite's units.
        var orbit = Par("O4-PULSAR16").Orbit!;
        Assert.Equal(2.35, orbit.Asini);
        Assert.Equal(83941.2, orbit.Period, 1e-6);
        Assert.Equal(1230336018, orbit.Tp, 1e-5);
        Assert.Equal(1.23456, orbit.Argp, 1e-5);
    }

    [Fact]
    public void The_papers_signal_as_PyFstat_writes_it_has_one_glitch()
    {
        var signal = Assert.Single(CandidateFile.Read(TestFiles.Shared("reference/one-glitch/signal.cff")));
        Assert.Equal((30, -1e-10, 1002160000, 0), (signal.F0, signal.F1, Assert.Single(signal.GlitchTime), signal.DeltaF1[0]));
        Assert.Equal(5e-6, signal.DeltaF0[0], 1e-14);
        Assert.Empty(signal.Warnings);
    }

    private static string Describe(IEnumerable<Candidate> candidates) => string.Join('\n', candidates.Select(c =>
        Invariant($"{c.Name} {c.F0} {c.F1} {c.Alpha} {c.Delta} {c.ReferenceTime} {c.H0} {c.TwoF} {string.Join(' ', c.Glitches)} {c.Uncertainties.Values.Sum()} {c.Warnings.Count}")));

    private IReadOnlyList<Candidate> Read(string text, CandidateOptions? options = null) => CandidateFile.Read(_folder.Write("list.txt", text), options);
}
