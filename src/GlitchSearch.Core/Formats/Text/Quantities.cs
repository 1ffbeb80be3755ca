using System.Globalization;
using System.Text.RegularExpressions;
using GlitchSearch.Astronomy;

namespace GlitchSearch.Formats;

/// <summary>
/// Frequencies, angles and times as files spell them. The unit comes from the value, else from its column. A
/// <see cref="FormatException"/> continues a sentence whose subject is the text.
/// </summary>
internal static partial class Quantities
{
    private const double Degree = Math.PI / 180, LastGps = 2.3e9;

    /// <summary>A frequency or one of its derivatives, in Hz/s^<paramref name="order"/>.</summary>
    public static double Frequency(this NumberStyle style, string text, string unit, int order)
    {
        (text, unit) = SplitUnit(text, unit);
        var value = style.Parse(text);
        var match = FrequencyUnit().Match(unit.Replace(" ", "", StringComparison.Ordinal).Replace('²', '2').Replace('³', '3'));
        var power = !match.Groups["s"].Success ? 0 : match.Groups["power"].Success ? match.Groups["power"].Value[0] - '0' : 1;
        if (unit.Length > 0 && (!match.Success || power + (match.Groups["hz"].Success ? 1 : 0) != order + 1))
        {
            throw UnknownUnit(unit, order == 0 ? "Hz" : order == 1 ? "Hz/s" : Invariant($"Hz/s^{order}"));
        }

        return match.Groups["prefix"].Value switch
        {
            "" => value,
            "k" or "K" => value * 1e3,
            "m" => value / 1e3,
            "n" or "N" => value / 1e9,
            "p" or "P" => value / 1e12,
            "M" => throw UnknownUnit(unit, "Hz"),
            _ => value / 1e6,
        };
    }

    /// <summary>An angle in radians; <paramref name="hours"/> says that 05:34:31 means hours.</summary>
    public static double Angle(this NumberStyle style, string text, string unit, bool hours = false)
    {
        if (Sexagesimal().Match(text) is { Success: true } parts && !NumberStyle.IsNumber(text))
        {
            double Part(string name) => parts.Groups[name].Success ? double.Parse(parts.Groups[name].Value.Replace(',', '.'), CultureInfo.InvariantCulture) : 0;
            if (Part("minutes") >= 60 || Part("seconds") > 60)
            {
                throw new FormatException("whose minutes or seconds are above 60. Correct it.");
            }

            hours = parts.Groups["mark"].Value switch { "h" or "H" => true, "d" or "D" or "°" => false, _ => hours };
            return (text[0] == '-' ? -1 : 1) * (Part("whole") + Part("minutes") / 60 + Part("seconds") / 3600) * (hours ? 15 : 1) * Degree;
        }

        (text, unit) = SplitUnit(text, unit);
        return style.Parse(text) * unit.ToLowerInvariant() switch
        {
            "" or "rad" or "radian" or "radians" => 1,
            "deg" or "degree" or "degrees" or "°" or "d" => Degree,
            "h" or "hr" or "hour" or "hours" => 15 * Degree,
            _ => throw UnknownUnit(unit, "rad, deg or hours"),
        };
    }

    /// <summary>GPS seconds, from those, an MJD in TDB or an ISO 8601 date (UTC unless it says otherwise).</summary>
    public static double Time(this NumberStyle style, string text, string unit)
    {
        if (IsDate(text))
        {
            return DateTime.TryParse(text.Replace(" UTC", "", StringComparison.OrdinalIgnoreCase), CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal, out var date)
                ? GpsTime.FromUtc(date)
                : throw new FormatException("which is not a date. Write it like 2015-09-14T09:50:45.");
        }

        (text, unit) = SplitUnit(text, unit);
        if (unit.StartsWith("mjd", StringComparison.OrdinalIgnoreCase))
        {
            return MjdToGps(style.Mjd(text));
        }

        if (unit.ToLowerInvariant() is not ("" or "s" or "sec" or "seconds" or "gps" or "gps s" or "gps seconds"))
        {
            throw UnknownUnit(unit, "GPS seconds, MJD or dates");
        }

        if (!NumberStyle.IsNumber(text) && text.Count(c => c is '/' or '.' or '-') == 2)
        {
            throw new FormatException("a date whose day and month may be either way round. Write it like 2015-09-14T09:50:45, or in GPS seconds.");
        }

        return style.Parse(text) switch
        {
            > 1.5e4 and < 1e5 => throw new FormatException("which looks like an MJD, not GPS seconds. Write MJD after the number, or (MJD) after the column's name."),
            > 2.4e6 and < 2.5e6 => throw new FormatException("which looks like a Julian date, not GPS seconds. Give GPS seconds, an MJD or a date."),
            > 1e11 => throw new FormatException("which looks like Unix time or milliseconds, not GPS seconds. Give GPS seconds or a date."),
            < -LastGps or > LastGps => throw new FormatException("which as GPS seconds is not between 1907 and 2052. If it is Unix time, give GPS seconds or a date."),
            var gps => gps,
        };
    }

    /// <summary>A Modified Julian Date with more digits than a double holds.</summary>
    public static decimal Mjd(this NumberStyle style, string text) =>
        style.Parse(text) is > 1.5e4 and < 1e5 ? decimal.Parse(style.Digits(text), NumberStyles.Float, CultureInfo.InvariantCulture)
        : throw new FormatException("which is not a Modified Julian Date. Give a number of days from 15000 to 100000.");

    /// <summary>The barycentric GPS time of an MJD in TDB, as LALSuite counts it.</summary>
    public static double MjdToGps(decimal mjd) =>
        double.Parse(((mjd - (decimal)GpsTime.EpochMjd) * 86400 - (decimal)GpsTime.TtMinusGps).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static bool IsDate(string text) => IsoDate().IsMatch(text);

    /// <summary>Whether the text is a number, perhaps with a unit, or a date.</summary>
    public static bool IsValue(string text) => IsDate(text) || NumberStyle.IsNumber(SplitUnit(text, "").Number);

    private static (string Number, string Unit) SplitUnit(string text, string unit) =>
        text.Length < 100 && WithUnit().Match(text) is { Success: true } match && !NumberStyle.IsNumber(text) ? (match.Groups[1].Value, match.Groups[2].Value) : (text, unit);

    private static FormatException UnknownUnit(string unit, string known) => new($"in the unit {TextFile.Quote(unit)}, which is not known for it. Use {known}.");

    [GeneratedRegex(@"^([+-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?) *((?![eEdD][+-]?[0-9])[\p{L}°].*)\z")]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"^(?:(?<prefix>[kmuµμnp]?)(?<hz>hz)|1)?(?:[/_*]?(?<s>s)(?:\^?-?(?<power>[1-9]))?)?\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex FrequencyUnit();

    [GeneratedRegex("""^[+-]?(?<whole>[0-9]{1,3})(?<mark>[:hHdD° ]) ?(?<minutes>[0-9]{1,2}(?:[.,][0-9]{1,30}(?=[mM'′]?\z))?)(?:[:mM'′ ] ?(?<seconds>[0-9]{1,2}(?:[.,][0-9]{0,30})?)[sS"″]?|[mM'′])?\z""")]
    private static partial Regex Sexagesimal();

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2}")]
    private static partial Regex IsoDate();
}
