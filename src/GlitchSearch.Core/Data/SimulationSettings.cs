using GlitchSearch.Astronomy;

namespace GlitchSearch.Data;

/// <summary>The detectors, times, band and noise of simulated data.</summary>
public sealed record SimulationSettings
{
    /// <summary>The detectors' names.</summary>
    public IReadOnlyList<string> Detectors { get; init => field = value.Freeze(); } = Lists.Freeze(["H1"]);

    /// <summary>The noise level; zero gives the signal alone.</summary>
    public NoiseLevels SqrtSn { get; init; } = NoiseLevels.Of(1e-22);

    /// <summary>The GPS start of the first SFT of a detector that has no <see cref="Timestamps"/>.</summary>
    public double StartTime { get; init; } = 1_000_000_000;

    /// <summary>The span in seconds for such a detector; only whole SFTs are made.</summary>
    public double Duration { get; init; } = 50 * GpsTime.SecondsPerDay;

    /// <summary>The length of one SFT in seconds.</summary>
    public double SftDuration { get; init; } = 1800;

    /// <summary>The GPS start of each SFT, by detector name.</summary>
    public IReadOnlyDictionary<string, double[]> Timestamps { get; init; } = new Dictionary<string, double[]>();

    /// <summary>The lowest frequency in Hz; null fits the band to the signal and the default searches.</summary>
    public double? MinFrequency { get; init; }

    /// <summary>The highest frequency in Hz; null fits the band likewise.</summary>
    public double? MaxFrequency { get; init; }

    /// <summary>The ephemeris of the simulation and of the data it gives.</summary>
    public Ephemeris Ephemeris { get; init; } = Ephemeris.De405;

    /// <summary>The GPS start of the first SFT and the end of the last.</summary>
    public (double StartTime, double EndTime) GetSpan()
    {
        var times = Observations().Select(o => o.Times).ToArray();
        return (times.Min(t => t[0]), times.Max(t => t[^1]) + SftDuration);
    }

    /// <summary>The detectors in name order, each with its increasing SFT start times.</summary>
    internal (Detector Detector, double[] Times)[] Observations()
    {
        InputException.RequirePositive(SftDuration, nameof(SftDuration));
        var detectors = Detectors.Select(Detector.Named).OrderBy(d => d.Name, StringComparer.Ordinal).ToArray();
        if (detectors.Length == 0 || detectors.Distinct().Count() < detectors.Length)
        {
            throw new InputException($"Detector is '{string.Join(", ", Detectors)}'. Name at least one detector, and each only once.");
        }

        if (Timestamps.Keys.FirstOrDefault(name => !detectors.Contains(Detector.Named(name))) is { } extra)
        {
            throw new InputException($"Timestamps has times for {extra}, which is not among the detectors. Add it to Detector.");
        }

        return [.. detectors.Select(d => (d, TimesOf(d)))];
    }

    private double[] TimesOf(Detector detector)
    {
        var given = Timestamps.FirstOrDefault(p => Detector.Named(p.Key) == detector).Value;
        if (given is null)
        {
            Ephemeris.Require(StartTime, nameof(StartTime));
            InputException.RequirePositive(Duration, nameof(Duration));
        }

        var count = given?.Length ?? Math.Floor(Duration / SftDuration + 1e-9);
        if (count is < 1 or > Limits.SftsPerDetector)
        {
            throw new InputException(Invariant(
                $"{(given is null ? $"Duration {Duration.ToString(System.Globalization.CultureInfo.InvariantCulture)} s" : nameof(Timestamps))} gives {count} SFTs of {SftDuration} s for {detector.Name}; 1 to {Limits.SftsPerDetector} are possible. Change it or SftDuration (a bare number is seconds; 50d is days)."));
        }

        double[] times = given is null ? [.. Enumerable.Range(0, (int)count).Select(i => StartTime + i * SftDuration)] : [.. given.Distinct().Order()];
        Ephemeris.Require(times[0], "The start of the data");
        Ephemeris.Require(times[^1] + SftDuration, "The end of the data");
        return times;
    }
}
