using System.Globalization;
using GlitchSearch.Astronomy;

namespace GlitchSearch.Figures.Report;

/// <summary>The report's numbers, in forms that PowerShell reads back.</summary>
internal static class Numbers
{
    public const string Unknown = "–";

    public static string Count(long count) => Invariant($"{count}");

    public static string Fixed(double value) => double.IsNaN(value) ? Unknown : Invariant($"{value:F2}");

    public static string Short(double value) =>
        double.IsNaN(value) ? Unknown : Math.Abs(value) is >= 100 and < 1e6 ? Invariant($"{value:F0}") : Tidy(Invariant($"{value:G3}"));

    /// <summary>The shortest text that gives the same double again.</summary>
    public static string Exact(double value) => double.IsNaN(value) ? Unknown : Tidy(Invariant($"{value:R}"));

    public static string Days(double seconds) =>
        Invariant($"{seconds / GpsTime.SecondsPerDay:0.###}") is var days and not "1" ? $"{days} days" : "1 day";

    /// <summary>Hours below two days, else days.</summary>
    public static string Span(double seconds) =>
        seconds < 2 * GpsTime.SecondsPerDay ? $"{Short(seconds / 3600)} h" : $"{Short(seconds / GpsTime.SecondsPerDay)} days";

    public static string Date(double gps) => Invariant($"{GpsTime.ToUtc(gps):yyyy-MM-dd HH:mm} UTC");

    /// <summary>The MJD of a GPS time, in the dynamical time that timing solutions use.</summary>
    public static string Mjd(double gps) => Invariant($"{Times.GpsToMjd(gps):F3}");

    public static string Epoch(double gps) => $"{Date(gps)}, MJD {Mjd(gps)}";

    /// <summary>A fitted tail says nothing about how small a tiny probability is.</summary>
    public static string Probability(double value) => value <= 1e-12 ? "< 1e-12" : value is > 0.999 and <= 1 ? "> 0.999" : Short(value);

    /// <summary>A value to a hundredth of its uncertainty.</summary>
    public static string Within(double value, double uncertainty)
    {
        if (!(uncertainty > 0) || value == 0 || !double.IsFinite(value))
        {
            return Exact(value);
        }

        var (size, last) = ((int)Math.Floor(Math.Log10(Math.Abs(value))), (int)Math.Floor(Math.Log10(uncertainty)) - 2);
        var format = size >= -3 ? Invariant($"F{Math.Clamp(-last, 0, 17)}") : $"0.{new string('0', Math.Clamp(size - last, 1, 14))}e0";
        return value.ToString(format, CultureInfo.InvariantCulture);
    }

    private static string Tidy(string number) =>
        number.Replace("E-0", "e-", StringComparison.Ordinal).Replace("E+0", "e", StringComparison.Ordinal).Replace('E', 'e');
}
