using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters that describe simulated detectors.</summary>
internal static class Simulations
{
    private const string TimesName = "Timestamps";

    public static SimulationSettings Read(NamedValues given, PathResolver paths, RunContext context)
    {
        var defaults = new SimulationSettings();
        var noise = given["SqrtSn"] is { } level ? Values.Noise(level, "SqrtSn") : defaults.SqrtSn;
        var names = given["Detector"] is { } list ? Values.Items(list).SelectMany(name => Values.Show(name).Split(','))
            : Values.Entries(given[TimesName])?.Select(entry => entry.Key).Order(StringComparer.OrdinalIgnoreCase)
            ?? (noise.Detectors.Count > 0 ? noise.Detectors : defaults.Detectors).Order(StringComparer.OrdinalIgnoreCase);
        string[] detectors = [.. names.Select(name => Detector.Named(name).Name)];
        var start = given.Read("StartTime", Values.Time);
        var duration = given.Read("Duration", Values.Duration);
        var sftDuration = given.Read("SftDuration", Values.Duration) ?? defaults.SftDuration;
        var times = Sources(given, detectors, paths)
            .ToDictionary(source => source.Key, source => Times(source.Key, source.Value, sftDuration, context));
        if (times.Count > 0 && duration is null && Array.Find(detectors, name => !times.ContainsKey(name)) is { } missing)
        {
            throw new InputException(
                $"{TimesName} has no times for {missing}. Add them to the table, or give -Duration for a span without gaps.");
        }

        return new()
        {
            Detectors = detectors,
            SqrtSn = noise.Detectors.Count == 0 && noise.Values.Count == detectors.Length ? noise with { Detectors = detectors } : noise,
            StartTime = start ?? (times.Count > 0 ? times.Values.Min(t => t.Min()) : defaults.StartTime),
            Duration = duration ?? defaults.Duration,
            SftDuration = sftDuration,
            Timestamps = Clip(times, start, duration, sftDuration),
            MinFrequency = given.Read("MinFrequency", Values.Frequency),
            MaxFrequency = given.Read("MaxFrequency", Values.Frequency),
            Ephemeris = EphemerisArgument.Read(given["Ephemeris"], paths, context),
        };
    }

    /// <summary>What -Timestamps gives each detector: GPS times as numbers, and files as full paths.</summary>
    public static Dictionary<string, object[]> Sources(NamedValues given, IReadOnlyList<string> detectors, PathResolver paths)
    {
        if (given[TimesName] is not { } value)
        {
            return [];
        }

        if (Values.Entries(value) is { } table)
        {
            return table.DistinctBy(entry => Detector.Named(entry.Key))
                .ToDictionary(entry => Detector.Named(entry.Key).Name, entry => Resolve(entry.Value));
        }

        var items = Resolve(value);
        if (detectors.Count == 1 || items.Length == 1 || !items.Any(item => item is string))
        {
            return detectors.Distinct().ToDictionary(name => name, _ => items);
        }

        if (items.Length != detectors.Count || !items.All(item => item is string))
        {
            throw new InputException($"{TimesName} has several files, but not one for each of {string.Join(", ", detectors)}. "
                + "Give a table such as @{ H1 = 'h1.txt'; L1 = 'l1.txt' }.");
        }

        return detectors.Zip(items).DistinctBy(pair => pair.First).ToDictionary(pair => pair.First, pair => new[] { pair.Second });

        object[] Resolve(object? list) => Values.Items(list) is { Length: > 0 } each
            ? [.. each.SelectMany(item => Values.Unwrap(item) switch
            {
                FileInfo file => [file.FullName],
                string text when !Values.IsTime(text) => paths.Existing(text),
                _ => new object[] { Values.Time(item, TimesName) },
            })]
            : throw new InputException($"{TimesName} is empty. Give the start of each SFT, or a file.");
    }

    private static double[] Times(string detector, object[] sources, double sftDuration, RunContext context) =>
        [.. sources.SelectMany(
            source => source is string file ? Timestamps.Read(file, sftDuration, detector, context) : [(double)source])];

    private static Dictionary<string, double[]> Clip(
        Dictionary<string, double[]> times, double? start, double? duration, double sftDuration)
    {
        if (times.Count == 0 || (start ?? duration) is null)
        {
            return times;
        }

        var first = start ?? times.Values.Min(t => t.Min());
        var last = first + (duration ?? double.PositiveInfinity) - sftDuration;
        return times.ToDictionary(pair => pair.Key, pair => Kept(pair.Key, pair.Value));

        double[] Kept(string detector, double[] all) => Array.FindAll(all, time => time >= first && time <= last) is { Length: > 0 } kept
            ? kept
            : throw new InputException($"{TimesName} has no SFT of {detector} within StartTime and Duration; "
                + Invariant($"its times run from GPS {all.Min()} to {all.Max()}. Change them, or leave them out."));
    }
}
