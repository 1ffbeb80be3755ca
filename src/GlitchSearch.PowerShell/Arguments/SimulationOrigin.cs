using GlitchSearch.Data;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Writes the New-SimulatedData command that gives simulated data again, bit for bit.</summary>
internal static class SimulationOrigin
{
    // More times than this would bury a report's command; the origin is then left unknown.
    private const int MostTimes = 1000;

    public static string Of(SftData data, SimulationSettings settings, NamedValues given, PathResolver paths, long seed)
    {
        var sources = Simulations.Sources(given, settings.Detectors, paths);
        if (sources.Values.Sum(items => items.Length) > MostTimes)
        {
            return "";
        }

        var times = sources.Count == 0 ? ""
            : $" -Timestamps @{{ {string.Join("; ", sources.Select(p => $"{p.Key} = {string.Join(", ", p.Value.Select(item => item is string file ? CommandText.Strings([file]) : List((double)item)))}"))} }}";
        times += sources.Count == 0 || given["StartTime"] is not null ? $" -StartTime {List(settings.StartTime)}" : "";
        times += sources.Count == 0 || given["Duration"] is not null ? $" -Duration {List(settings.Duration)}" : "";
        var band = data.Signal is null || (settings.MinFrequency ?? settings.MaxFrequency) is not null
            ? Invariant($" -MinFrequency {data.MinFrequency} -MaxFrequency {data.MaxFrequency}")
            : "";
        return Invariant(
            $"New-SimulatedData{Arguments(data.Signal)} -Detector {string.Join(", ", data.Detectors)} -SqrtSn {List(data.SqrtSn)}{times} -SftDuration {settings.SftDuration}{band}{EphemerisArgument.Text(data.Ephemeris)} -Seed {seed}");
    }

    public static string OfInjection(SftData data, Signal signal) => data.Origin.Length == 0 ? "" : $"{data.Origin} | New-SimulatedData{Arguments(signal)}";

    private static string Arguments(Signal? signal)
    {
        if (signal is null)
        {
            return "";
        }

        var jumps = Enumerable.Range(0, signal.Glitches.Select(g => g.Jumps.Count).Append(0).Max());
        (string Name, string Value, bool IsHigher)[] values =
        [
            .. signal.Spins.Select((spin, k) => (NamedValues.Spin(k), List(spin), k > 3)),
            ("Alpha", List(signal.Alpha), false),
            ("Delta", List(signal.Delta), false),
            ("ReferenceTime", List(signal.ReferenceTime), false),
            ("GlitchTime", List(signal.GlitchTime), false),
            .. jumps.Select(k => (NamedValues.Jump(k), List(signal.Glitches.Select(g => g.Jump(k))), k > 2)),
            ("H0", List(signal.H0), false),
            ("CosIota", List(signal.CosIota), false),
            ("Psi", List(signal.Psi), false),
            ("Phi0", List(Math.Abs(signal.Phi0) > 2 * Math.Tau ? signal.Phi0 % Math.Tau : signal.Phi0), false),
        ];
        var higher = string.Join("; ", values.Where(v => v.IsHigher).Select(v => $"{v.Name} = {v.Value}"));
        return string.Concat(values.Where(v => !v.IsHigher && v.Value.Length > 0).Select(v => $" -{v.Name} {v.Value}"))
            + (higher.Length > 0 ? $" -HigherOrder @{{ {higher} }}" : "");
    }

    private static string List(params IEnumerable<double> numbers) => string.Join(", ", numbers.Select(number => Invariant($"{number}")));
}
