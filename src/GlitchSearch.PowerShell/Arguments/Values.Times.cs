using System.Globalization;
using System.Text.RegularExpressions;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.PowerShell;

/// <summary>The GPS times between which there is data.</summary>
internal readonly record struct TimeRange(double Start, double End)
{
    public static TimeRange Of(SftData data) => new(data.StartTime, data.EndTime);

    public static TimeRange Of(SimulationSettings settings) => settings.GetSpan() is var (start, end) ? new(start, end) : default;

    public bool Contains(double time) => time >= Start && time <= End;
}

internal static partial class Values
{
    private const double Day = GpsTime.SecondsPerDay;
    private const string TimeForms = "GPS seconds, a DateTime, or a date such as 2015-09-14T09:50:45Z";

    /// <summary>A duration in seconds, from seconds, a TimeSpan or a number with a unit.</summary>
    public static double Duration(object? value, string name) =>
        DurationWithUnit(One(value, name)) ?? Plain(One(value, name), name)
        ?? throw Unreadable(value, name, "seconds, a TimeSpan, or a number with one of the units s, min, h, d, w and y, such as 50d");

    /// <summary>A GPS time, from GPS seconds, a DateTime or ISO 8601 text.</summary>
    public static double Time(object? value, string name)
    {
        value = One(value, name);
        var time = Date(value) ?? (IsOffset(value) ? throw new InputException($"{name} is a duration, and only a glitch epoch counts from the start of the data. Give {TimeForms}.")
            : Plain(value, name)) ?? throw Unreadable(value, name, TimeForms);

        // Smaller numbers are in the first weeks of 1980, and larger ones are past every ephemeris.
        return time is > 0 and < 2.5e6 or > 4e9 && OtherScale(time, new(0, 4e9)) is { } hint
            ? throw new InputException($"{name} is {Show(value)}, which is not a usable GPS time. {hint}")
            : time;
    }

    /// <summary>True for text that is a number or a date, and so no file's name.</summary>
    public static bool IsTime(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) || Date(text) is not null;

    /// <summary>A GPS time within the data; a duration with a unit counts from the data's start.</summary>
    public static double Epoch(object? value, string name, TimeRange span)
    {
        value = One(value, name);
        var bare = IsOffset(value) ? null : Plain(value, name);
        var time = bare ?? Date(value) ?? span.Start + DurationWithUnit(value)
            ?? throw Unreadable(value, name, $"a time from the start of the data such as 25d, {TimeForms}");
        if (span.Contains(time))
        {
            return time;
        }

        var fix = bare is null ? null
            : OtherScale(time, span)
                ?? (time is > 0 and < 1 ? Invariant($"For that fraction of the span, write {time * (span.End - span.Start) / Day:0.####}d; for days, {time}d.") : null)
                ?? (time >= 0 && time <= span.End - span.Start ? Invariant($"To count from the start of the data, give a unit: {time}s or {time}d.") : null)
                ?? (time < 2.5e6 ? OtherScale(time, new(0, 4e9)) : null);
        throw new InputException(Invariant(
            $"{name} is GPS {time}, outside the data, which runs for {(span.End - span.Start) / Day:0.###} days from GPS {span.Start} to {span.End}. {fix ?? "Give a time within it."}"));
    }

    /// <summary>A hint where a number, read as an MJD, a Julian date or Unix time, falls within a span; else null.</summary>
    public static string? OtherScale(double number, TimeRange span)
    {
        const double UnixMjd = 40587, JulianMinusMjd = 2400000.5;
        var (scale, unix) = number switch
        {
            > GpsTime.EpochMjd and < 1e5 => ("an MJD", (number - UnixMjd) * Day),
            > JulianMinusMjd + GpsTime.EpochMjd and < 2.5e6 => ("a Julian date", (number - JulianMinusMjd - UnixMjd) * Day),
            > 3.2e8 and < 5e9 => ("Unix time", number),
            > 3.2e11 and < 5e12 => ("Unix time in milliseconds", number / 1000),
            _ => (null, 0),
        };
        var date = DateTime.UnixEpoch.AddSeconds(unix);
        return scale is not null && span.Contains(GpsTime.FromUtc(date))
            ? Invariant($"It looks like {scale}; if so, write {date:yyyy-MM-ddTHH:mm:ss.FFF}Z or GPS {GpsTime.FromUtc(date):0.###}.")
            : null;
    }

    /// <summary>A number in seconds, radians or GPS seconds from any form that says which it is, and whether it is a duration.</summary>
    public static (double Value, bool IsDuration) Any(object? value, string name) => IsOffset(value)
        ? (Duration(value, name), true)
        : (Plain(value, name) ?? AngleWithUnit(value) ?? Date(value) ?? MarkedSexagesimal(value, name)
            ?? throw Unreadable(value, name, "a number, an angle such as 83.6292deg, a duration such as 25d, or a date"), false);

    /// <summary>True for a number, or text that is only a number, other than zero.</summary>
    public static bool IsBare(object? value, string name) => !IsOffset(value) && Plain(value, name) is not (null or 0);

    // A decimal as large as a GPS time is one: no data lasts a million days.
    private static bool IsOffset(object? value) => Unwrap(value) is not (decimal and > 1e6m) && DurationWithUnit(value) is not null;

    private static double? DurationWithUnit(object? value) => Unwrap(value) is TimeSpan span ? span.TotalSeconds : WithUnit(value) switch
    {
        (var number, "s" or "sec" or "secs" or "second" or "seconds") => number,
        (var number, "m" or "min" or "mins" or "minute" or "minutes") => number * 60,
        (var number, "h" or "hr" or "hrs" or "hour" or "hours") => number * 3600,
        (var number, "d" or "day" or "days") => number * Day,
        (var number, "w" or "week" or "weeks") => number * 7 * Day,
        (var number, "y" or "yr" or "year" or "years") => number * 365.25 * Day,
        _ => null,
    };

    private static double? Date(object? value) => Unwrap(value) switch
    {
        DateTime date => GpsTime.FromUtc(date),
        DateTimeOffset date => GpsTime.FromUtc(date.UtcDateTime),
        string text when IsoDate().Match(text.Trim()) is { Success: true } match
            && DateTimeOffset.TryParse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date)
            => GpsTime.FromUtc(date.UtcDateTime),
        _ => null,
    };

    [GeneratedRegex(@"^([0-9]{4}-[0-9]{2}-[0-9]{2}(?:[T ][-+0-9:.Z]+)?)(?: ?UTC)?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex IsoDate();
}
