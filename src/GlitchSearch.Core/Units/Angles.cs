using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch;

/// <summary>Reads angles. <see cref="Quantity"/> says how errors are worded.</summary>
internal static partial class Angles
{
    public const double Degree = Math.PI / 180;

    private const double Hour = 15 * Degree;

    /// <summary>An angle in radians. Only a right ascension is in <paramref name="hours"/>, as 05:34:31 or 5.5hr are.</summary>
    public static double Angle(this NumberStyle style, string text, string unit, bool hours = false)
    {
        if (IsSexagesimal(style, text))
        {
            return Sexagesimal(Quantity.Tidy(text), hours && unit.ToLowerInvariant() is not ("dms" or "d:m:s"));
        }

        var quantity = Quantity.Of(text, unit);
        var value = quantity.Value(style);
        return quantity.UnitWord switch
        {
            "" => value,
            "d" => value * Degree,
            "h" or "hr" or "hrs" or "hour" or "hours" or "hourangle" when hours => value * Hour,
            var word =>
                value * RadiansIn(word) ?? throw quantity.UnknownUnit($"rad, deg, arcmin{(hours ? ", arcsec or hours" : " or arcsec")}"),
        };
    }

    /// <summary>The size of a unit that can only be one of angle, or null: d and h are also days and hours.</summary>
    public static double? RadiansIn(string unit) => unit.ToLowerInvariant() switch
    {
        "rad" or "radian" or "radians" => 1,
        "mrad" => 1e-3,
        "deg" or "degree" or "degrees" or "°" => Degree,
        "arcmin" => Degree / 60,
        "arcsec" => Degree / 3600,
        "mas" => Degree / 3.6e6,
        _ => null,
    };

    /// <summary>Whether the text has the form of 05:34:31.97, 5h34m32s or 22°00'52".</summary>
    public static bool IsSexagesimal(NumberStyle style, string text)
    {
        text = Quantity.Tidy(text);
        return SexagesimalText().IsMatch(text) && !style.Reads(text);
    }

    /// <summary>Whether sexagesimal text is in hours, where a letter or a sign tells; null where it may be hours or degrees.</summary>
    public static bool? IsInHours(string text)
    {
        text = Quantity.Tidy(text);
        return SexagesimalText().Match(text).Groups["mark"].Value switch
        {
            "h" or "H" => true,
            "d" or "D" or "°" => false,
            _ => text is ['+' or '-', ..] ? false : null,
        };
    }

    private static double Sexagesimal(string text, bool hours)
    {
        var parts = SexagesimalText().Match(text);
        var minutes = Number(parts.Groups["minutes"]);
        var seconds = Number(parts.Groups["seconds"]);

        // Rounding can leave exactly 60 seconds.
        if (minutes >= 60 || seconds > 60)
        {
            throw new FormatException("whose minutes or seconds are above 60. Correct it.");
        }

        var mark = parts.Groups["mark"].Value.ToLowerInvariant();
        if (mark == "h" && !hours)
        {
            throw new FormatException("which is in hours, as only a right ascension is. Give degrees, as in -33:26:11.8.");
        }

        var size = Number(parts.Groups["whole"]) + minutes / 60 + seconds / 3600;
        var degrees = hours && mark is not ("d" or "°") ? size * 15 : size;
        return (text[0] == '-' ? -degrees : degrees) * Degree;
    }

    private static double Number(Group digits) =>
        digits.Success ? double.Parse(digits.Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;

    [GeneratedRegex("""
        ^[+-]? (?<whole>[0-9]{1,3}) (?<mark>[:hHdD°\ ]) \s*
        (?: (?<minutes>[0-9]{1,2}) [:mM'′\ ] \s* (?<seconds>[0-9]{1,2}(?:[.,][0-9]{0,30})?) [sS"″]?
          | (?<minutes>[0-9]{1,2}(?:[.,][0-9]{0,30})?) [mM'′]? )\z
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex SexagesimalText();
}
