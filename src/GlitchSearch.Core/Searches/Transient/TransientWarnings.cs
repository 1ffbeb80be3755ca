using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>The reasons to doubt the loudest window of a search, or its posteriors.</summary>
internal static class TransientWarnings
{
    // The posteriors of noise press against any edge, so only a loud window earns warnings. The 2F stands in where there is no
    // significance: noise exceeds it in one window of 4e7.
    private const double Significant = 0.01, LoudTwoF = 41;

    // A signal that both detectors see gains from their sum; chance takes away this much 2F once in a few hundred.
    private const double DetectorExcess = 8;

    public static IEnumerable<string> For(TransientSearchResult result)
    {
        if (result.Settings.OffSourceCount > 0 && double.IsNaN(result.FalseAlarmProbability))
        {
            yield return Invariant($"The data has room for {result.OffSourceTwoF.Length} off-source searches, and a significance needs ")
                + Invariant($"{LoudestInNoise.LeastCount}. Load a wider band, or raise the least TransientDuration.");
        }

        if (double.IsNaN(result.FalseAlarmProbability) ? result.TwoF < LoudTwoF : result.FalseAlarmProbability > Significant)
        {
            yield break;
        }

        foreach (var (detector, twoF) in result.DetectorTwoF.Where(pair => pair.Value > result.TwoF + DetectorExcess))
        {
            yield return Invariant($"{detector} alone gives 2F {twoF:F1}, more than all detectors together, {result.TwoF:F1}. ")
                + $"That points to a disturbance in {detector}, not to a wave.";
        }

        foreach (var warning in Edges(result).Concat(Coarseness(result)))
        {
            yield return warning;
        }
    }

    private static IEnumerable<string> Edges(TransientSearchResult result)
    {
        var window = result.Best.Transient!;
        var data = result.Data;

        // Nothing starts before the data, and the user means a start at a glitch.
        var couldBeEarlier = result.Starts[0] > data.StartTime + data.SftDuration && !result.Best.GlitchTime.Contains(result.Starts[0]);
        if (result.Starts.Length > 1 && ((window.Start == result.Starts[0] && couldBeEarlier) || window.Start == result.Starts[^1]))
        {
            yield return Invariant($"The loudest window starts at an end of the range of TransientStart, GPS {window.Start}. Widen the range.");
        }

        var fadesAt = window.Start + window.Duration * (window.Window == TransientWindow.Rectangular ? 1.05 : 1);
        if (result.Durations.Length > 1 && fadesAt >= data.EndTime)
        {
            yield return "The signal is still on near the end of the data, so its duration may be only a lower limit. It may be continuous.";
        }
        else if (result.Durations.Length > 1 && (window.Duration == result.Durations[0] || window.Duration == result.Durations[^1]))
        {
            yield return Invariant($"The loudest window has a duration at an end of the range of TransientDuration, {window.Duration} s. ")
                + "Widen the range.";
        }
    }

    // A start between two points of the grid skews the duration too, and the intervals do not allow for that.
    private static IEnumerable<string> Coarseness(TransientSearchResult result)
    {
        bool IsUnresolved(double[] points, double[] posterior) =>
            points.Length > 1 && points[1] - points[0] > 2.5 * result.Data.SftDuration && posterior.Max() > 0.8;

        // A start at the very glitch is the one that was looked for, and lies on the grid.
        var isAtGlitch = result.Best.GlitchTime.Contains(result.Best.Transient!.Start);
        if ((!isAtGlitch && IsUnresolved(result.Starts, result.StartPosterior)) || IsUnresolved(result.Durations, result.DurationPosterior))
        {
            yield return "The posterior is narrower than the spacing of the windows, so its intervals are rough. "
                + Invariant($"Search about the loudest window with a Step down to {result.Data.SftDuration} s.");
        }
    }
}
