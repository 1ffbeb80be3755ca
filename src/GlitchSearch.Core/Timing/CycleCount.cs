namespace GlitchSearch.Searches;

/// <summary>Adds to measured phases the whole turns that join them.</summary>
internal static class CycleCount
{
    // The count is doubtful where the phase that the frequencies predict has a larger error, in radians.
    private const double Doubtful = 1.2;

    /// <summary>Residuals in time order. Those that keep within a quarter turn of the model need no count, and stay as they are.</summary>
    public static TimingResidual[] Connect(TimingResidual[] points, List<string> warnings)
    {
        if (!points.Any(point => Math.Abs(Left(point)) - 2 * point.PhaseError > Math.PI / 2))
        {
            return points;
        }

        List<double> doubts = [];
        for (var k = 1; k < points.Length; k++)
        {
            var (before, point) = (points[k - 1], points[k]);
            var (frequency, error) = Slope(before, point);
            var turn = Math.Tau * (point.Time - before.Time);
            var predicted = Left(before) + turn * frequency;
            points[k] = point with { Phase = point.Phase + Math.Tau * Math.Round((predicted - Left(point)) / Math.Tau) };
            if (turn * error > Doubtful)
            {
                doubts.Add(point.StartTime);
            }
        }

        if (doubts.Count > 0)
        {
            warnings.Add(
                Invariant($"The wave leaves the template's phase, and the count of its cycles is uncertain at {doubts.Count} place(s), ")
                + Invariant($"first before GPS {doubts[0]:0}. The phases from there on may be off by whole turns."));
        }

        return points;
    }

    private static double Left(TimingResidual point) => point.Phase - point.FittedPhase;

    // The mean of two windows' frequencies beyond the fitted wandering, and its error. A single SFT has none.
    private static (double Frequency, double Error) Slope(params TimingResidual[] pair)
    {
        var known = Array.FindAll(pair, point => point.FrequencyError > 0);
        var weight = known.Sum(point => Math.Pow(point.FrequencyError, -2));
        var sum = known.Sum(point => (point.Frequency - point.FittedFrequency) * Math.Pow(point.FrequencyError, -2));
        return known.Length == 0 ? (0, 0) : (sum / weight, 1 / Math.Sqrt(weight));
    }
}
