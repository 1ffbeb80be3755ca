using System.Numerics;
using GlitchSearch.Data;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Formats;

/// <summary>Joins the files of one detector into one series in time order, without repeats or unusable samples.</summary>
internal static class HeterodynedJoin
{
    // The squares of samples must fit a double, and their transforms a float.
    private const double Smallest = 1e-36, Largest = 1e20;

    public static HeterodynedSamples Join(HeterodynedPart[] parts, List<string> warnings)
    {
        var detector = parts[0].Detector!;
        var hasSigmas = parts.All(part => part.Sigmas.Length > 0);
        if (!hasSigmas && parts.Any(part => part.Sigmas.Length > 0))
        {
            warnings.Add($"Only some files of {detector} have standard deviations, so the noise was measured in all.");
        }

        List<Sample> samples = [];
        foreach (var part in parts)
        {
            CheckTimes(part);
            samples.AddRange(part.Times
                .Select((time, i) => new Sample(time, part.Values[i], hasSigmas ? part.Sigmas[i] : 1, part.Path))
                .Where(sample => sample.Value.Magnitude is > Smallest and < Largest && sample.Sigma is > Smallest and < Largest));
        }

        var total = parts.Sum(part => part.Times.Length);
        if (samples.Count == 0)
        {
            throw new InputException($"Every sample of '{parts[0].Path}' is zero or not a number. Check that it is the file you meant.");
        }

        if (samples.Count < total)
        {
            warnings.Add(Invariant($"{total - samples.Count} of {total} samples of {detector} are zero or not a number and were left out."));
        }

        var interval = Interval(parts);
        var distinct = WithoutRepeats([.. samples.OrderBy(sample => sample.Time)], interval, detector);
        if (distinct.Length < samples.Count)
        {
            warnings.Add(Invariant($"{samples.Count - distinct.Length} samples of {detector} were given twice and were used once."));
        }

        // A standard deviation is that of one part; the variance is that of the complex number.
        double[] variances = hasSigmas ? Array.ConvertAll(distinct, sample => 2 * sample.Sigma * sample.Sigma) : [];
        return new(detector, interval, Array.ConvertAll(distinct, s => s.Time), Array.ConvertAll(distinct, s => s.Value), variances);
    }

    private static void CheckTimes(HeterodynedPart part)
    {
        foreach (var time in part.Times.Where(time => time is not (> 1e8 and < int.MaxValue)))
        {
            var hint = time is > 4e4 and < 1e5 ? "That looks like an MJD. " : "";
            throw new InputException(Invariant($"'{part.Path}' has a sample at the time {time}. {hint}Give GPS seconds in the first column."));
        }
    }

    private static double Interval(HeterodynedPart[] parts)
    {
        var known = parts.Select(part => (part.Path, Seconds: part.Interval ?? UsualStep(part.Times))).Where(p => p.Seconds > 0).ToArray();
        if (known.Length == 0)
        {
            throw new InputException($"'{parts[0].Path}' has only one time, so its sample interval is not known. Give more data.");
        }

        var (path, interval) = known.MinBy(part => part.Seconds);
        foreach (var other in known.Where(part => part.Seconds > 1.01 * interval))
        {
            throw new InputException(
                Invariant($"'{path}' has a sample every {interval} s, and '{other.Path}' of the same detector every {other.Seconds} s. ")
                + "Give files of one sampling rate.");
        }

        return interval <= HeterodynedSfts.LongestInterval ? interval : throw new InputException(
            Invariant($"'{path}' has a sample every {interval} s; beyond {HeterodynedSfts.LongestInterval} s the detector turns too far ")
            + "within one. Give data at a higher rate, such as one sample a minute.");
    }

    // Gaps only lengthen steps, so a low quantile is the interval even in data that is mostly gaps.
    private static double UsualStep(double[] times)
    {
        double[] sorted = [.. times.Distinct().Order()];
        double[] steps = [.. sorted.Skip(1).Select((time, i) => time - sorted[i])];
        return steps.Length == 0 ? 0 : Math.Round(ArrayStatistics.OrderStatisticInplace(steps, steps.Length / 4 + 1), 5);
    }

    private static Sample[] WithoutRepeats(Sample[] sorted, double interval, string detector)
    {
        List<Sample> kept = [sorted[0]];
        foreach (var sample in sorted.Skip(1))
        {
            var before = kept[^1];
            if (sample.Time - before.Time >= interval / 2)
            {
                kept.Add(sample);
            }
            else if (sample.Time != before.Time || (sample.Value - before.Value).Magnitude > 1e-5 * sample.Value.Magnitude)
            {
                var files = sample.Path == before.Path ? $"'{sample.Path}' has" : $"'{before.Path}' and '{sample.Path}' have";
                throw new InputException(
                    Invariant($"{files} two different samples of {detector} at GPS {sample.Time}. ")
                    + "Give one series for each detector and time, all of one star; check Detector and the wildcards.");
            }
        }

        return [.. kept];
    }

    private readonly record struct Sample(double Time, Complex Value, double Sigma, string Path);
}
