using GlitchSearch.Formats;
using GlitchSearch.Signals;

namespace GlitchSearch.Tests.Formats;

/// <summary>The layouts of the pulsar catalogue, astropy and papers, with made-up stars.</summary>
public sealed class CandidateDialectTests : IDisposable
{
    private const double Degree = Math.PI / 180;

    internal const string Long = """
        ---------------------------------------------------------------------------------------------------------------------
        #     PSRJ                RAJ                     DECJ                   Gl     F0                    F1
                                  (hms)                   (dms)                  (deg)  (Hz)                  (s^-2)
        ---------------------------------------------------------------------------------------------------------------------
        1     J0600-0030  abc+01  06:00:00.00  3  abc+01   -00:30:00.0  4  de99   207.5     15.0000  12  abc+01  -5.0E-11  2  de99
        2     J0700+01    abc+01  07:00        2  abc+01   +01          0  de99   213.1     25        0  abc+01  *         0  *
        """;

    internal const string Csv = """
        #;PSRJ;;RAJ;;;DECJ;;;F0;;;F1;;;
         ; ; ;(hms); ; ;(dms); ; ;(Hz); ; ;(s^-2); ; ;
        1;J0600-0030;abc+01;06:00:00.00;3.0e-02;abc+01;-00:30:00.0;4.0e-01;de99;15.0000;1.2e-03;abc+01;-5.0E-11;2.0e-12;de99;
        """;

    private const string Published = """
        #     PSRJ        RAJ             DECJ            F0           F1           PSRJ    F0
                          (hms)           (dms)           (Hz)         (s^-2)       Ref.    Ref.
        1     J0600-0030  06:00:00.00(3)  -00:30:00.0(4)  15.0000(12)  -5.0E-11(2)  abc+01  [      *]
        """;

    internal const string Database = """
        PSRJ     J0600-0030     abc+01
        RAJ      06:00:00.00    3    abc+01
        DECJ     -00:30:00.0    4
        F0       15.0000        12   abc+01
        F1       -5.0E-11       2
        S400     2
        EDOT     3e34
        @-----------------------------------------------------------------
        """;

    internal const string Ecsv = """
        # %ECSV 1.0
        # ---
        # datatype:
        # - {name: name, datatype: string}
        # - {name: f0, datatype: float64, description: 'as found, unit: none', unit: mHz}
        # - name: f1
        #   unit: 1e-10 Hz / s
        # - {name: sky.ra, unit: hourangle, datatype: float64}
        # - {name: sky.dec, unit: deg, datatype: float64}
        # - {name: epoch, datatype: float64}
        # meta: !!omap
        # - __serialized_columns__:
        #     epoch:
        #       format: mjd
        #       scale: tt
        #     sky:
        #       frame: icrs
        # schema: astropy-2.0
        name f0 f1 sky.ra sky.dec epoch
        "Crab one" 30000.0 -1.0 6.0 -0.5 55818.074666481481481
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(Long)]
    [InlineData(Csv)]
    [InlineData(Published)]
    [InlineData(Database)]
    public void Each_style_of_the_catalogue_gives_the_wave_with_its_errors(string text)
    {
        var star = Read(text)[0];
        Assert.Equal("J0600-0030", star.Name);
        AssertTemplate(star);
        Assert.Equal(2.4e-3, star.Uncertainties["F0"], 1e-12);
        Assert.Equal(4e-12, star.Uncertainties["F1"], 1e-20);
        Assert.Equal(0.45 / 3600 * Degree, star.Uncertainties["Alpha"], 1e-15);
        Assert.Equal(0.4 / 3600 * Degree, star.Uncertainties["Delta"], 1e-15);
        Assert.All(star.Warnings, warning => Assert.Matches("UNITS|reference time", warning));
    }

    [Fact]
    public void A_rough_position_has_its_error_in_its_last_field()
    {
        var star = Read(Long)[1];
        Assert.Equal([50.0], star.Spins);
        Assert.Equal(Degree, star.Delta);
        Assert.Equal(0.5 * Degree, star.Uncertainties["Alpha"], 1e-15);
    }

    [Fact]
    public void The_short_style_says_that_it_rounds() =>
        Assert.Contains("rounds", CandidateFile.Read(TestFiles.Local("Formats/inputs/psrcat.csv"))[0].Warnings[^1]);

    [Fact]
    public void A_numbered_list_of_waves_is_no_catalogue() =>
        Assert.Equal(30, Read("#;Name;F0;RA;Dec\n;;(Hz);(rad);(rad)\n1;a;30;1;0.5")[0].F0);

    [Fact]
    public void Stars_that_cannot_be_read_are_left_out_only_on_request()
    {
        const string Text = Database + "\nPSRJ J1\nRAJ 01:00\n@---\nPSRJ J2\nF0 5\nPB 1.5";
        Assert.Matches("line 9, 'J1': there is no frequency.*-SkipInvalid", Assert.Throws<InputException>(() => Read(Text)).Message);
        List<string> skipped = [];
        Assert.Single(Read(Text, new() { OnInvalid = skipped.Add }));
        Assert.Equal(2, skipped.Count);
    }

    [Theory]
    [InlineData(Ecsv)]
    [InlineData("$f_0$ [Hz],$\\dot{f}$ [10^-10 Hz/s],$\\alpha$ [h],$\\delta$ [deg],$t_\\mathrm{ref}$\n30,-1,6,-0.5,1e9")]
    [InlineData("ν,ν̇,RAJ,DECJ,Epoch\n15,-5e-11,06:00:00,-00:30:00,1e9")]
    [InlineData("f;f';α (deg);δ (deg);tref\n30;-1e-10;90;-0.5;1e9")]
    [InlineData("# Freq (Hz)  df (Hz/s)  RA (deg)  Dec (deg)  tref\n30 -1e-10 90 -0.5 1e9")]
    [InlineData("# tref: 1e9\nfreq fdot ra dec\n# Hz Hz/s deg deg\n30 -1e-10 90 -0.5")]
    [InlineData("{Alpha=06:00:00; Delta=-00:30:00; Freq=30; f1dot=-1e-10; refTime=1000000000}")]
    [InlineData("F0=30 F1=-1e-10, Alpha=90deg; Delta=-0.5deg\ntref=1e9")]
    public void Names_and_units_of_other_tools_are_understood(string text)
    {
        var candidate = Assert.Single(Read(text));
        AssertTemplate(candidate);
        Assert.Equal(1e9, candidate.ReferenceTime!.Value, 1e-6);
        Assert.Empty(candidate.Warnings);
    }

    [Theory]
    [InlineData("scale: tt", "scale: tai", "in the format gps")]
    [InlineData("frame: icrs", "frame: fk4", "in ICRS")]
    [InlineData("unit: mHz", "unit: m", "unit 'm'")]
    public void What_an_ECSV_header_says_and_cannot_be_converted_is_refused(string before, string after, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Read(Ecsv.Replace(before, after))).Message);

    [Theory]
    [InlineData("7 30 90 -0.5 -1e-10 61.5 12")]
    [InlineData("Run 3 of May\n% no header\nn fr lon lat sd\n7 30 90 -0.5 -1e-10")]
    [InlineData("7,30,90,-0.5,-1e-10")]
    [InlineData("7;30,0;90;-0,5;-1e-10")]
    public void The_user_can_name_the_columns(string text) =>
        AssertTemplate(Assert.Single(Read(text, new() { Header = ["-", "F0", "RA (deg)", "dec_deg", "F1"] })));

    [Theory]
    [InlineData("30 1\n31", "line 2")]
    [InlineData("3x0 1\n31 1", "line 1")]
    [InlineData("30,5,1,5", "-Header has 2")]
    public void Rows_that_do_not_fit_the_named_columns_are_refused(string text, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Read(text, new() { Header = ["F0", "Alpha"] })).Message);

    private static void AssertTemplate(Candidate candidate)
    {
        Assert.Equal(30, candidate.F0);
        Assert.Equal(-1e-10, candidate.F1, 1e-24);
        Assert.Equal(90 * Degree, candidate.Alpha!.Value, 1e-14);
        Assert.Equal(-0.5 * Degree, candidate.Delta!.Value, 1e-14);
    }

    private IReadOnlyList<Candidate> Read(string text, CandidateOptions? options = null) =>
        CandidateFile.Read(_folder.Write("list.txt", text), options);
}
