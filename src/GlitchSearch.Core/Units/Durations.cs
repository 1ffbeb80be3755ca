namespace GlitchSearch;

/// <summary>Reads durations, and distances in light-seconds. <see cref="Quantity"/> says how errors are worded.</summary>
internal static class Durations
{
    public const double Day = 86400;

    /// <summary>A duration in seconds, which is what a number without a unit is.</summary>
    public static double Duration(this NumberStyle style, string text, string unit)
    {
        var quantity = Quantity.Of(text, unit);
        var value = quantity.Value(style);
        var seconds = quantity.Unit.Length == 0 ? 1 : SecondsIn(quantity.Unit);
        return Quantity.Finite(value * seconds ?? throw quantity.UnknownUnit("s, min, h, d, w or yr"));
    }

    /// <summary>The size of an orbit in light-seconds, which is what a number without a unit is.</summary>
    public static double LightSeconds(this NumberStyle style, string text, string unit)
    {
        const double KilometresPerSecond = 299792.458;
        var quantity = Quantity.Of(text, unit);
        var value = quantity.Value(style);
        return string.Concat(quantity.UnitWord.Where(letter => letter is not (' ' or '-' or '_' or '.'))) switch
        {
            "" or "s" or "sec" or "ls" or "lts" or "lsec" or "ltsec" or "lightsecond" or "lightseconds" => value,
            "ltms" => value / 1e3,
            "km" => value / KilometresPerSecond,
            _ => throw quantity.UnknownUnit("light-seconds (lt-s) or km"),
        };
    }

    /// <summary>The length of a unit of time, or null for any other unit. A year is the Julian one.</summary>
    public static double? SecondsIn(string unit) => unit.ToLowerInvariant() switch
    {
        "s" or "sec" or "secs" or "second" or "seconds" => 1,
        "ks" => 1000,
        "m" or "min" or "mins" or "minute" or "minutes" => 60,
        "h" or "hr" or "hrs" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => Day,
        "w" or "week" or "weeks" => 7 * Day,
        "y" or "yr" or "yrs" or "year" or "years" => 365.25 * Day,
        _ => null,
    };
}
