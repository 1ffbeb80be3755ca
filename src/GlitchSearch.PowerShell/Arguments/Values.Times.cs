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
    private const string TimeForms = "GPS seconds, a DateTime, a date such as 2015-09-14T09:50:45Z, or an MJD such as 55819MJD";

    // Past every ephemeris.
    private const double LastTime = 4e9;

    /// <summary>A duration in seconds, from seconds, a TimeSpan or a number with a unit.</summary>
    public static double Duration(object? value, string name)
    {
        value = One(value, name);
        if (Unwrap(value) is TimeSpan span)
        {
            return span.TotalSeconds;
        }

        var bare = HasUnitOfTime(value) ? null : Plain(value, name);
        return bare ?? Parse(value, name, text => NumberStyle.Typed.Duration(text, ""));
    }

    /// <summary>A GPS time, from GPS seconds, a DateTime, an MJD or ISO 8601 text.</summary>
    public static double Time(object? value, string name)
    {
        value = One(value, name);
        if (IsOffset(value))
        {
            throw new InputException($"{name} is a duration, and only an epoch counts from the start of the data. Give {TimeForms}.");
        }

        var time = Plain(value, name) ?? Instant(value, name);

        // Smaller numbers are in the first weeks of 1980.
        return time is > 0 and < 2.5e6 or > LastTime && Times.OtherScale(time, 0, LastTime) is { } hint
            ? throw new InputException($"{name} is {Show(value)}, which is not a usable GPS time. {hint}")
            : time;
    }

    /// <summary>True for text that is a number, an MJD or a date, and so no file's name.</summary>
    public static bool IsTime(string text)
    {
        var quantity = Quantity.Of(text);
        var isCount = NumberStyle.Typed.Reads(quantity.Digits) && quantity.UnitWord is "" or "mjd" or "jd" or "gps";
        return isCount || Times.Date(text.Trim()) is not null;
    }

    /// <summary>A GPS time anywhere; a duration with a unit counts from the data's start.</summary>
    public static double TimeOrOffset(object? value, string name, TimeRange span) =>
        IsOffset(One(value, name)) ? span.Start + Duration(value, name) : Time(value, name);

    /// <summary>A GPS time within the data; a duration with a unit counts from the data's start.</summary>
    public static double Epoch(object? value, string name, TimeRange span)
    {
        value = One(value, name);
        var bare = IsOffset(value) ? null : Plain(value, name);
        var time = bare ?? (IsOffset(value) ? span.Start + Duration(value, name) : Instant(value, name));
        if (span.Contains(time))
        {
            return time;
        }

        var fix = (bare is null ? null : EpochHint(time, span)) ?? "Give a time within it.";
        var days = (span.End - span.Start) / Durations.Day;
        throw new InputException(Invariant(
            $"{name} is GPS {time}, outside the data, which runs for {days:0.###} days from GPS {span.Start} to {span.End}. {fix}"));
    }

    /// <summary>A number in the project's units from any form that says which they are, and whether it is a duration.</summary>
    public static (double Value, bool IsDuration) Any(object? value, string name)
    {
        if (IsOffset(value))
        {
            return (Duration(value, name), true);
        }

        var isDate = Unwrap(value) is DateTime or DateTimeOffset;
        return (Plain(value, name) ?? (isDate ? Instant(value, name) : Parse(value, name, ByOwnUnit)), false);
    }

    /// <summary>True for a number, or text that is only a number, other than zero.</summary>
    public static bool IsBare(object? value, string name) => !IsOffset(value) && Plain(value, name) is not (null or 0);

    private static string? EpochHint(double number, TimeRange span)
    {
        var length = span.End - span.Start;
        return Times.OtherScale(number, span.Start, span.End) ?? number switch
        {
            > 0 and < 1 =>
                Invariant($"For that fraction of the span, write {number * length / Durations.Day:0.####}d; for days, {number}d."),
            >= 0 when number <= length => Invariant($"To count from the start of the data, give a unit: {number}s or {number}d."),
            < 2.5e6 => Times.OtherScale(number, 0, LastTime),
            _ => null,
        };
    }

    // Without a parameter to say what the text is, its unit must.
    private static double ByOwnUnit(string text)
    {
        var style = NumberStyle.Typed;
        if (Angles.IsSexagesimal(style, text))
        {
            var hours = Angles.IsInHours(text) ?? throw new FormatException(
                "which could be hours or degrees. Write hours as 5h34m31.97s, and degrees as 22d00m52s or with a sign.");
            return style.Angle(text, "", hours);
        }

        var unit = Quantity.Of(text).Unit;
        return Angles.RadiansIn(unit) is not null ? style.Angle(text, "")
            : Frequencies.OrderOf(unit) is { } order ? style.Frequency(text, "", order)
            : IsTime(text) ? style.Time(text, "")
            : throw new FormatException(
                "which is not known. Give a number, a value with a unit such as 83.6292deg, 25d or 5uHz, or a date.");
    }

    // A decimal as large as a GPS time is one: no data lasts a million days.
    private static bool IsOffset(object? value) => Unwrap(value) is not (decimal and > 1e6m) && HasUnitOfTime(value);

    private static bool HasUnitOfTime(object? value) =>
        Unwrap(value) is TimeSpan || (AsTyped(value) is { } text && Durations.SecondsIn(Quantity.Of(text).Unit) is not null);

    private static double Instant(object? value, string name) => Unwrap(value) switch
    {
        DateTime date => GpsTime.FromUtc(date),
        DateTimeOffset date => GpsTime.FromUtc(date.UtcDateTime),
        string text when Quantity.IsValue(text.Trim()) => Parse(value, name, typed => NumberStyle.Typed.Time(typed, "")),
        _ => throw Unreadable(value, name, TimeForms),
    };
}
