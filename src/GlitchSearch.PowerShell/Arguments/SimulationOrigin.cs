using GlitchSearch.Data;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Writes the New-SimulatedData command that gives simulated data again, bit for bit.</summary>
internal static class SimulationOrigin
{
    // More times than this would bury a report's command; the origin is then left unknown.
    private const int MostTimes = 1000;

    public static string Of(SftData data, SimulationSettings settings, SpinWalk walk, NamedValues given, PathResolver paths, long seed)
    {
        var sources = Simulations.Sources(given, settings.Detectors, paths);
        if (sources.Values.Sum(items => items.Length) > MostTimes || IsLong(data.Signal))
        {
            return "";
        }

        var times = sources.Count == 0 ? "" : $" -Timestamps {CommandText.Table(sources.Select(each => (each.Key, TimesOf(each.Value))))}";
        times += sources.Count == 0 || given["StartTime"] is not null ? CommandText.Option("StartTime", settings.StartTime) : "";
        times += sources.Count == 0 || given["Duration"] is not null ? CommandText.Option("Duration", settings.Duration) : "";
        var band = data.Signal is null || (settings.MinFrequency ?? settings.MaxFrequency) is not null
            ? CommandText.Option("MinFrequency", data.MinFrequency) + CommandText.Option("MaxFrequency", data.MaxFrequency)
            : "";
        var signal = data.Signal is null ? "" : CandidateText.Arguments(data.Signal) + Arguments(walk);
        return $"New-SimulatedData{signal} -Detector {string.Join(", ", data.Detectors)} -SqrtSn {CommandText.List(data.SqrtSn)}{times}"
            + Invariant($" -SftDuration {settings.SftDuration}{band}{EphemerisArgument.Text(data.Ephemeris)} -Seed {seed}");
    }

    public static string OfInjection(SftData data, Signal signal, SpinWalk walk, long seed)
    {
        var wandering = walk == new SpinWalk() ? "" : Invariant($"{Arguments(walk)} -Seed {seed}");
        return data.Origin.Length == 0 || IsLong(signal) ? "" : $"{data.Origin} | New-SimulatedData{CandidateText.Arguments(signal)}{wandering}";
    }

    private static bool IsLong(Signal? signal) => signal?.Wander?.Times.Count > MostTimes;

    private static string Arguments(SpinWalk walk) =>
        (walk.TimingNoise == 0 ? "" : CommandText.Option(nameof(walk.TimingNoise), walk.TimingNoise))
        + (walk.SpinDownNoise == 0 ? "" : CommandText.Option(nameof(walk.SpinDownNoise), walk.SpinDownNoise));

    private static string? TimesOf(object[] sources) =>
        string.Join(
            ", ", sources.Select(source => source is string file ? CommandText.Strings([file]) : CommandText.Optional((double)source)));
}
