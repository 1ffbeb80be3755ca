namespace GlitchSearch.Data;

/// <summary>Checks of times against the span of the data.</summary>
internal static class DataSpan
{
    /// <summary>Refuses a GPS time outside the data, with a hint where it looks like another kind of time.</summary>
    public static void RequireInside(double time, double start, double end, string name)
    {
        if (time >= start && time <= end)
        {
            return;
        }

        var fix = time switch
        {
            > 4e4 and < 7e4 => "If it is an MJD, give GPS seconds or a date instead.",
            >= 0 and < 1e8 => "A bare number is GPS seconds; to count from the start of the data, give a unit, as in 25d.",
            _ when time - 315964800 > start - 60 && time - 315964800 < end => "It looks like a Unix time; give GPS seconds or a date.",
            _ => "Give a time inside the data.",
        };
        throw new InputException(Invariant($"{name} is GPS {time}, outside the data, which runs from GPS {start} to {end}. {fix}"));
    }

    /// <summary>Refuses a transient window, between two GPS times, that holds none of the data.</summary>
    public static void RequireOverlap(double opens, double closes, double start, double end)
    {
        if (opens < end && closes > start)
        {
            return;
        }

        var fix = opens is >= 0 and < 1e8
            ? "A bare TransientStart is GPS seconds; to count from the start of the data, give a unit, as in 25d."
            : "Change TransientStart or TransientDuration.";
        throw new InputException(Invariant(
            $"The transient window, GPS {opens} to {closes}, is outside the data, which runs from GPS {start} to {end}. {fix}"));
    }

    /// <summary>Refuses data that its ephemeris does not cover.</summary>
    public static void RequireEphemeris(SftData data)
    {
        data.Ephemeris.Require(data.StartTime, "The start of the data");
        data.Ephemeris.Require(data.EndTime, "The end of the data");
    }
}
