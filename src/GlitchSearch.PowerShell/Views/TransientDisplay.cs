using GlitchSearch.Astronomy;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>The text of the view of a search for a transient.</summary>
public static class TransientDisplay
{
    /// <summary>The medians and 90 % intervals of start and duration, in days.</summary>
    public static string Intervals(TransientSearchResult result) => string.Join(Environment.NewLine, result.Summary.Select(row =>
    {
        var isStart = row.Name == nameof(result.Best.TransientStart);
        double Days(double value) => (value - (isStart ? result.Data.StartTime : 0)) / GpsTime.SecondsPerDay;
        var unit = isStart ? "days in" : "days";
        return Invariant($"{(isStart ? "Start" : "Duration")} {Days(row.Median):F2} {unit} (90 %: {Days(row.Lower90):F2} to {Days(row.Upper90):F2})");
    }));
}
