namespace GlitchSearch.PowerShell;

internal static partial class Values
{
    // Lets a rounded pi/2 or 2 pi through.
    private const double Rounding = 1e-4;

    /// <summary>Right ascension in radians; sexagesimal text is hours.</summary>
    public static double Alpha(object? value, string name = "Alpha") => Angle(value, name, hours: true, Math.Tau, "0 to 2 pi");

    /// <summary>The upper end of a range of right ascension, which may lie past 2 pi.</summary>
    public static double UpperAlpha(object? value, string name) => Angle(value, name, hours: true, 2 * Math.Tau, "0 to 2 pi");

    /// <summary>Declination in radians.</summary>
    public static double Delta(object? value, string name = "Delta") => Angle(value, name, hours: false, Math.PI / 2, "-pi/2 to pi/2");

    /// <summary>A phase or polarisation angle in radians.</summary>
    public static double Angle(object? value, string name) => Angle(value, name, hours: false, 2 * Math.Tau, "-4 pi to 4 pi");

    private static double Angle(object? value, string name, bool hours, double most, string range)
    {
        value = One(value, name);
        var isDecimal = Unwrap(value) is decimal;
        if (isDecimal && Typed(value, "d") is null)
        {
            var shown = Show(value);
            throw new InputException($"{name} is the decimal {shown}, which could be degrees or radians. Write {shown}deg or {shown}rad.");
        }

        var bare = isDecimal ? null : Plain(value, name);
        var angle = bare ?? Parse(value, name, text => NumberStyle.Typed.Angle(text, "", hours));
        if (Math.Abs(angle) <= most + Rounding)
        {
            return angle;
        }

        var fix = "Give an angle in that range.";
        if (bare is { } number && Math.Abs(number) * Angles.Degree <= most)
        {
            fix = Invariant($"If it is in degrees, write {number}deg.");
        }
        else if (hours && Show(value).Contains(':'))
        {
            fix = "With colons it is hours:minutes:seconds; for degrees write, for example, 83.6292deg.";
        }

        throw new InputException($"{name} is {Show(value)}, outside {range} radians. {fix}");
    }
}
