using System.Text.RegularExpressions;

namespace GlitchSearch.PowerShell;

internal static partial class Values
{
    private const double Degree = Math.PI / 180;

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
        if (Unwrap(value) is decimal && Typed(value, "d") is null)
        {
            throw new InputException($"{name} is the decimal {Show(value)}, which could be degrees or radians. Write {Show(value)}deg or {Show(value)}rad.");
        }

        var bare = Unwrap(value) is decimal ? null : Plain(value, name);
        var angle = bare ?? AngleWithUnit(value) ?? WithUnit(value) switch
        {
            (var degrees, "d") => degrees * Degree,
            (var count, "h") when hours => count * 15 * Degree,
            _ => Sexagesimal(value, name, hours),
        };
        if (Math.Abs(angle) <= most + Rounding)
        {
            return angle;
        }

        var fix = bare is { } number && Math.Abs(number) * Degree <= most ? Invariant($"If it is in degrees, write {number}deg.")
            : hours && Show(value).Contains(':') ? "With colons it is hours:minutes:seconds; for degrees write, for example, 83.6292deg."
            : "Give an angle in that range.";
        throw new InputException($"{name} is {Show(value)}, outside {range} radians. {fix}");
    }

    private static double? AngleWithUnit(object? value) => WithUnit(value) switch
    {
        (var number, "deg" or "degree" or "degrees" or "°") => number * Degree,
        (var number, "arcmin") => number * Degree / 60,
        (var number, "arcsec") => number * Degree / 3600,
        (var number, "rad" or "radian" or "radians") => number,
        _ => null,
    };

    // Without a parameter to say so, colons could be hours or degrees; a sign or a letter tells.
    private static double? MarkedSexagesimal(object? value, string name) => SexagesimalText().Match(Tidy(Unwrap(value) as string ?? "")) switch
    {
        { Success: false } => null,
        var match when match.Groups["mark"].Value is "h" or "H" => Sexagesimal(value, name, hours: true),
        var match when match.Groups["mark"].Value is not (":" or " ") || match.Groups["sign"].Length > 0 => Sexagesimal(value, name, hours: false),
        _ => throw new InputException($"{name} is '{Show(value)}', which could be hours or degrees. Write hours as 5h34m31.97s, and degrees as 22d00m52s or with a sign."),
    };

    private static double Sexagesimal(object? value, string name, bool hours)
    {
        var match = SexagesimalText().Match(Tidy(Unwrap(value) as string ?? ""));
        var (minutes, seconds) = (Parse(match.Groups["m"]), Parse(match.Groups["s"]));
        var mark = match.Groups["mark"].Value.ToLowerInvariant();
        if (!match.Success || minutes >= 60 || seconds >= 60 || (mark == "h" && !hours))
        {
            throw Unreadable(value, name, hours
                ? "radians, degrees such as 83.6292deg, or hours:minutes:seconds such as 05:34:31.97"
                : "radians, degrees such as 22.0144deg, or degrees:minutes:seconds such as -33:26:11.8");
        }

        var size = (Parse(match.Groups["whole"]) + minutes / 60 + seconds / 3600) * (hours && mark is not ("d" or "°") ? 15 : 1) * Degree;
        return match.Groups["sign"].Value == "-" ? -size : size;
    }

    [GeneratedRegex(
        """^(?<sign>[-+]?)(?<whole>[0-9]{1,3})(?<mark>[:hd° ])\s*(?:(?<m>[0-9]{1,2})[:m'′ ]\s*(?<s>[0-9]{1,2}(?:\.[0-9]*)?)[s"″]?|(?<m>[0-9]{1,2}(?:\.[0-9]*)?)[m'′]?)$""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex SexagesimalText();
}
