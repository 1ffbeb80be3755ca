using GlitchSearch.Data;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters that describe simulated detectors.</summary>
internal static class Simulations
{
    /// <summary>Their names.</summary>
    public static IReadOnlyList<string> Names { get; } =
        ["Detector", "SqrtSn", "StartTime", "Duration", "SftDuration", "Timestamps", "MinFrequency", "MaxFrequency", "Ephemeris"];

    public static SimulationSettings Read(NamedValues given, PathResolver paths)
    {
        var defaults = new SimulationSettings();
        var noise = given["SqrtSn"] is { } level ? Values.Noise(level, "SqrtSn") : defaults.SqrtSn;
        return new()
        {
            Detectors = given["Detector"] is { } names ? [.. Values.Items(names).SelectMany(name => Values.Show(name).Split(','))]
                : noise.Detectors.Count > 0 ? noise.Detectors : defaults.Detectors,
            SqrtSn = noise,
            StartTime = given.Read("StartTime", Values.Time) ?? defaults.StartTime,
            Duration = given.Read("Duration", Values.Duration) ?? defaults.Duration,
            SftDuration = given.Read("SftDuration", Values.Duration) ?? defaults.SftDuration,
            MinFrequency = given.Read("MinFrequency", Values.Number),
            MaxFrequency = given.Read("MaxFrequency", Values.Number),
        };
    }
}
