namespace GlitchSearch.Astronomy;

/// <summary>Conversions to and from GPS seconds, the one time scale of every property and parameter.</summary>
public static class GpsTime
{
    internal const double SecondsPerDay = 86400;
    internal const double EpochMjd = 44244;
    internal const double TtMinusGps = 51.184;

    /// <summary>J2000, 2000-01-01 12:00, counted in days of 86400 s from the GPS epoch.</summary>
    internal const double J2000 = (51544.5 - EpochMjd) * SecondsPerDay;

    private static readonly DateTime Epoch = new(1980, 1, 6, 0, 0, 0, DateTimeKind.Utc);

    // The UTC midnights that followed each leap second (IERS Bulletin C), in days of 86400 s from the epoch.
    private static readonly double[] LeapMidnights =
    [
        .. new[]
        {
            (1981, 7), (1982, 7), (1983, 7), (1985, 7), (1988, 1), (1990, 1), (1991, 1), (1992, 7), (1993, 7),
            (1994, 7), (1996, 1), (1997, 7), (1999, 1), (2006, 1), (2009, 1), (2012, 7), (2015, 7), (2017, 1),
        }.Select(d => (new DateTime(d.Item1, d.Item2, 1) - Epoch).TotalSeconds),
    ];

    /// <summary>GPS seconds of a date. A date of unspecified kind is UTC.</summary>
    public static double FromUtc(DateTime date)
    {
        var seconds = ((date.Kind == DateTimeKind.Local ? date.ToUniversalTime() : date) - Epoch).TotalSeconds;
        return seconds + LeapMidnights.Count(midnight => seconds >= midnight);
    }

    /// <summary>The UTC date of a GPS time. A leap second reads as the second after it.</summary>
    public static DateTime ToUtc(double gps) => Epoch.AddSeconds(gps - LeapSeconds(gps));

    /// <summary>GPS minus UTC, in seconds.</summary>
    internal static int LeapSeconds(double gps)
    {
        var count = LeapMidnights.Length;
        while (count > 0 && gps < LeapMidnights[count - 1] + count)
        {
            count--;
        }

        return count;
    }
}
