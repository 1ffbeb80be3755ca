namespace GlitchSearch.Tests.Units;

public class UnitsTests
{
    // What holds for a typed value holds in a file.
    private static readonly NumberStyle[] Styles = [NumberStyle.Typed, new(["1.5"])];

    [Theory]
    [InlineData("30 Hz", "", 0, 30)]
    [InlineData("5uHz", "kHz", 0, 5e-6)]
    [InlineData("1.5", "kHz", 0, 1500)]
    [InlineData("−0.1", "nHz / s", 1, -1e-10)]
    [InlineData("-1", "1e-10 Hz/s", 1, -1e-10)]
    [InlineData("-1", "×10⁻¹⁰ Hz s⁻¹", 1, -1e-10)]
    [InlineData("-1", "10**-10 Hz.s-1", 1, -1e-10)]
    [InlineData("-1", "10-10Hz/s", 1, -1e-10)]
    [InlineData("-1", "10^{-10}", 1, -1e-10)]
    [InlineData("2", "s^-2", 1, 2)]
    [InlineData("2", "1/s", 0, 2)]
    [InlineData("86400 Hz/day", "", 1, 1)]
    [InlineData("3 Hz/s²", "", 2, 3)]
    public void Frequencies_are_read(string text, string unit, int order, double expected) =>
        Assert.All(Styles, style => Assert.Equal(expected, style.Frequency(text, unit, order)));

    [Theory]
    [InlineData("5.5hr", "", true, 82.5)]
    [InlineData("5.5", "hourangle", true, 82.5)]
    [InlineData("1320arcmin", "", false, 22)]
    [InlineData("7200", "arcsec", false, 2)]
    [InlineData("05:30:00", "hms", true, 82.5)]
    [InlineData("05:30:00", "dms", true, 5.5)]
    [InlineData("82d30m", "", true, 82.5)]
    [InlineData("-00 30 00", "", false, -0.5)]
    [InlineData("−22°30′", "", false, -22.5)]
    public void Angles_are_read(string text, string unit, bool hours, double degrees) =>
        Assert.All(Styles, style => Assert.Equal(degrees * Math.PI / 180, style.Angle(text, unit, hours), 1e-14));

    [Theory]
    [InlineData("5.5hr", "", 19800)]
    [InlineData("2", "days", 172800)]
    [InlineData("90", "", 90)]
    [InlineData("1yr", "", 31557600)]
    public void Durations_are_read(string text, string unit, double seconds) =>
        Assert.All(Styles, style => Assert.Equal(seconds, style.Duration(text, unit)));

    // MJD 55819 is 11575 days after the GPS epoch. TDB is 51.184 s ahead of GPS time, and UTC was 15 s behind it.
    [Theory]
    [InlineData("55819 MJD", "", 1000079948.816)]
    [InlineData("MJD 55819", "", 1000079948.816)]
    [InlineData("55819", "mjd", 1000079948.816)]
    [InlineData("2455819.5 JD", "", 1000079948.816)]
    [InlineData("55819", "MJD UTC", 1000080015)]
    [InlineData("2011-09-15 00:00:00 UTC", "", 1000080015)]
    [InlineData("2011-09-15T02:00:00+02:00", "", 1000080015)]
    [InlineData("GPS 1000000000", "MJD", 1e9)]
    public void Times_are_read(string text, string unit, double gps) =>
        Assert.All(Styles, style => Assert.Equal(gps, style.Time(text, unit)));

    [Fact]
    public void Orbit_sizes_and_scaled_numbers_are_read() => Assert.All(Styles, style =>
    {
        Assert.Equal(1.44, style.LightSeconds("1.44 lt-s", ""));
        Assert.Equal(2, style.LightSeconds("599584.916", "km"));
        Assert.Equal(2e-25, style.Number("2", "1e-25"));
    });

    [Fact]
    public void A_unit_of_something_else_is_refused_by_name() => Assert.All(Styles, style =>
    {
        Assert.Contains("'Hz'", Assert.Throws<FormatException>(() => style.Frequency("1 Hz", "", 1)).Message);
        Assert.Contains("'MHz'", Assert.Throws<FormatException>(() => style.Frequency("1 MHz", "", 0)).Message);
        Assert.Contains("'Hz'", Assert.Throws<FormatException>(() => style.Duration("1 Hz", "")).Message);
        Assert.Contains("'hr'", Assert.Throws<FormatException>(() => style.Angle("5hr", "")).Message);
        Assert.Contains("'d'", Assert.Throws<FormatException>(() => style.Time("5d", "")).Message);
        Assert.Contains("too large", Assert.Throws<FormatException>(() => style.Duration("1e308yr", "")).Message);
    });

    [Fact]
    public void A_typed_number_has_a_decimal_point_and_no_Fortran_exponent()
    {
        Assert.Throws<FormatException>(() => NumberStyle.Typed.Frequency("30,5 Hz", "", 0));
        Assert.Equal(30.5, new NumberStyle(["30,5"]).Frequency("30,5 Hz", "", 0));
        Assert.Equal(5.5 * Math.PI / 180, NumberStyle.Typed.Angle("5d30", ""), 1e-14);
        Assert.Equal(5e30, new NumberStyle([]).Angle("5d30", ""));
    }
}
