using System.Globalization;
using System.Text.RegularExpressions;
using GlitchSearch.Astronomy;

namespace GlitchSearch;

/// <summary>Reads times as GPS seconds. <see cref="Quantity"/> says how errors are worded.</summary>
internal static partial class Times
{
    private const double LastGps = 2.3e9;
    private const double UnixMjd = 40587;
    private const double JulianMinusMjd = 2400000.5;

    /// <summary>
    /// GPS seconds, from those, an MJD or Julian date (TDB unless it says UTC) or an ISO 8601 date (UTC unless it says otherwise).
    /// </summary>
    public static double Time(this NumberStyle style, string text, string unit)
    {
        if (IsDate(text))
        {
            return Date(text) ?? throw new FormatException("which is not a date. Write it like 2015-09-14T09:50:45.");
        }

        var quantity = Quantity.Of(text, unit);
        if (quantity.Factor == 1 && IsDayCount(quantity.Unit))
        {
            var mjd = quantity.UnitWord[0] == 'm' ? style.Mjd(quantity.Digits) : JulianToMjd(style, quantity.Digits);
            return quantity.UnitWord.Contains("utc", StringComparison.Ordinal) ? UtcMjdToGps((double)mjd) : MjdToGps(mjd);
        }

        if (quantity.UnitWord is not ("" or "s" or "sec" or "seconds" or "gps" or "gps s" or "gps seconds"))
        {
            throw quantity.UnknownUnit("GPS seconds, MJD or dates");
        }

        if (!NumberStyle.IsNumber(quantity.Digits) && quantity.Digits.Count(c => c is '/' or '.' or '-') == 2)
        {
            throw new FormatException(
                "a date whose day and month may be either way round. Write it like 2015-09-14T09:50:45, or in GPS seconds.");
        }

        var gps = quantity.Value(style);
        return Doubt(gps) is { } doubt ? throw new FormatException(doubt) : gps;
    }

    /// <summary>A Modified Julian Date with more digits than a double holds.</summary>
    public static decimal Mjd(this NumberStyle style, string text) => style.Parse(text) is > 1.5e4 and < 1e5
        ? Exact(style, text)
        : throw new FormatException("which is not a Modified Julian Date. Give a number of days from 15000 to 100000.");

    /// <summary>The barycentric GPS time of an MJD in TDB, as LALSuite counts it.</summary>
    public static double MjdToGps(decimal mjd)
    {
        var seconds = (mjd - (decimal)GpsTime.EpochMjd) * 86400 - (decimal)GpsTime.TtMinusGps;

        // A cast from decimal can be off by a bit; text rounds correctly.
        return double.Parse(seconds.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    /// <summary>The inverse of <see cref="MjdToGps"/>.</summary>
    public static double GpsToMjd(double gps) => GpsTime.EpochMjd + (gps + GpsTime.TtMinusGps) / Durations.Day;

    /// <summary>Whether the text starts as an ISO 8601 date does.</summary>
    public static bool IsDate(string text) => IsoDate().IsMatch(text);

    /// <summary>Whether a unit is MJD or JD, perhaps with its time scale.</summary>
    public static bool IsDayCount(string unit) =>
        unit.StartsWith("mjd", StringComparison.OrdinalIgnoreCase) || unit.StartsWith("jd", StringComparison.OrdinalIgnoreCase);

    /// <summary>The GPS time of an ISO 8601 date, or null where the text is none.</summary>
    public static double? Date(string text)
    {
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        var bare = text.Replace("UTC", "", StringComparison.OrdinalIgnoreCase);
        return IsDate(text) && DateTime.TryParse(bare, CultureInfo.InvariantCulture, Utc, out var date) ? GpsTime.FromUtc(date) : null;
    }

    /// <summary>A hint where a number, read as an MJD, a Julian date or Unix time, falls between two GPS times; else null.</summary>
    public static string? OtherScale(double number, double start, double end)
    {
        (string Name, double UnixTime)? scale = number switch
        {
            > GpsTime.EpochMjd and < 1e5 => ("an MJD", (number - UnixMjd) * Durations.Day),
            > JulianMinusMjd + GpsTime.EpochMjd and < 2.5e6 => ("a Julian date", (number - JulianMinusMjd - UnixMjd) * Durations.Day),
            > 3.2e8 and < 5e9 => ("Unix time", number),
            > 3.2e11 and < 5e12 => ("Unix time in milliseconds", number / 1000),
            _ => null,
        };
        if (scale is not { } known)
        {
            return null;
        }

        var date = DateTime.UnixEpoch.AddSeconds(known.UnixTime);
        var gps = GpsTime.FromUtc(date);
        var withUnit = number < 1e5 ? Invariant($"{number}MJD, ") : "";
        return gps >= start && gps <= end
            ? Invariant($"It looks like {known.Name}; if so, write {withUnit}{date:yyyy-MM-ddTHH:mm:ss.FFF}Z or GPS {gps:0.###}.")
            : null;
    }

    private static string? Doubt(double gps) => gps switch
    {
        > 1.5e4 and < 1e5 => "which looks like an MJD, not GPS seconds. Write MJD after the number, or (MJD) after the column's name.",
        > 2.4e6 and < 2.5e6 => "which looks like a Julian date, not GPS seconds. Write JD after the number, or give an MJD or a date.",
        > 1e11 => "which looks like Unix time or milliseconds, not GPS seconds. Give GPS seconds or a date.",
        < -LastGps or > LastGps => "which as GPS seconds is not between 1907 and 2052. If it is Unix time, give GPS seconds or a date.",
        _ => null,
    };

    private static decimal JulianToMjd(NumberStyle style, string text) => style.Parse(text) is > 2.415e6 and < 2.5e6
        ? Exact(style, text) - (decimal)JulianMinusMjd
        : throw new FormatException("which is not a Julian date. Give a number of days from 2415000 to 2500000.");

    private static double UtcMjdToGps(double mjd) => GpsTime.FromUtc(DateTime.UnixEpoch.AddDays(mjd - UnixMjd));

    private static decimal Exact(NumberStyle style, string text) =>
        decimal.Parse(style.Digits(text), NumberStyles.Float, CultureInfo.InvariantCulture);

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2}")]
    private static partial Regex IsoDate();
}
