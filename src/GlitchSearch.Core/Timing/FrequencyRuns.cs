namespace GlitchSearch.Searches;

/// <summary>
/// Joins neighbouring residuals to measure the frequency better. Its error falls as the 3/2 power of the time, so a loud signal's many
/// short windows say less to the eye than a few long ones.
/// </summary>
internal static class FrequencyRuns
{
    private const int MostRuns = 20;

    /// <summary>About 20 runs of each detector's points at most, each as one point. No run spans a glitch or a long gap.</summary>
    public static TimingResidual[] Of(TimingResidualResult result)
    {
        // What a gap leaves of a run would only stretch the axis of a figure.
        const double MostErrors = 6;
        var runs = All(result).Where(run => run.FrequencyError > 0).GroupBy(run => run.Detector);
        static double Usual(IEnumerable<TimingResidual> own) =>
            MathNet.Numerics.Statistics.Statistics.Median(own.Select(run => run.FrequencyError));
        return [.. runs.SelectMany(own => own.Where(run => run.FrequencyError <= MostErrors * Usual(own)))];
    }

    private static IEnumerable<TimingResidual> All(TimingResidualResult result)
    {
        foreach (var own in result.Points.GroupBy(point => (point.Detector, result.Template.GlitchesBy(point.Time))))
        {
            var size = Math.Ceiling(result.Points.Count(point => point.Detector == own.Key.Detector) / (double)MostRuns);
            size = own.Count() / Math.Max(1, Math.Round(own.Count() / size));
            List<TimingResidual> run = [];
            foreach (var (index, point) in own.Index())
            {
                var isFull = run.Count > 0 && (int)(index / size) > (int)((index - 1) / size);
                if (isFull || (run.Count > 0 && point.StartTime - run[^1].EndTime > result.Data.Duration / MostRuns))
                {
                    yield return Join(run);
                    run.Clear();
                }

                run.Add(point);
            }

            yield return Join(run);
        }
    }

    // The least-squares line through the phases, which the slope within each window measures too.
    private static TimingResidual Join(List<TimingResidual> run)
    {
        static double Weight(double error) => error > 0 ? 1 / (error * error) : 0;
        var weight = run.Sum(point => Weight(point.PhaseError));
        double Mean(Func<TimingResidual, double> value) => run.Sum(point => Weight(point.PhaseError) * value(point)) / weight;

        var time = run[0].Time + Mean(point => point.Time - run[0].Time);
        var slopes = run.FindAll(point => point.FrequencyError > 0);
        var information =
            weight * Mean(point => Math.Pow(Math.Tau * (point.Time - time), 2)) + slopes.Sum(point => Weight(point.FrequencyError));
        double Slope(Func<TimingResidual, double> phase, Func<TimingResidual, double> frequency) => run.Count == 1
            ? frequency(run[0])
            : (weight * Mean(point => Math.Tau * (point.Time - time) * phase(point))
                + slopes.Sum(point => Weight(point.FrequencyError) * frequency(point))) / information;

        return run[0] with
        {
            Time = time,
            EndTime = run[^1].EndTime,
            Phase = Mean(point => point.Phase),
            PhaseError = 1 / Math.Sqrt(weight),
            Frequency = Slope(point => point.Phase, point => point.Frequency),
            FrequencyError = run.Count == 1 ? run[0].FrequencyError : 1 / Math.Sqrt(information),
            FittedPhase = Mean(point => point.FittedPhase),
            FittedFrequency = Slope(point => point.FittedPhase, point => point.FittedFrequency),
        };
    }
}
