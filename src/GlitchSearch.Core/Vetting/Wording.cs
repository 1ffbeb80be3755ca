using GlitchSearch.Astronomy;
using GlitchSearch.Ladder;

namespace GlitchSearch.Vetting;

/// <summary>Numbers as the reasons write them.</summary>
internal static class Wording
{
    public static string Chance(double probability) => probability < 1e-12 ? "below 1e-12" : Short(probability);

    public static string Percent(double probability) => probability > 0.999 ? "above 99.9 %" : Invariant($"{100 * probability:F1} %");

    /// <summary>Two figures, with an exponent where that is shorter.</summary>
    public static string Short(double value) => Math.Abs(value) switch
    {
        >= 10 and < 1000 => Invariant($"{value:F0}"),
        0 or (>= 0.01 and < 10) => Invariant($"{value:G2}"),
        _ => Invariant($"{value:0.#e0}"),
    };

    /// <summary>A GPS time as the day of the data.</summary>
    public static string Day(OutlierData data, double time) => Invariant($"day {(time - data.Prior.Start) / GpsTime.SecondsPerDay:F1}");

    public static string Days(double seconds) => Invariant($"{seconds / GpsTime.SecondsPerDay:0.##} days");

    /// <summary>The nodes that a fit covers, as days of the data.</summary>
    public static string Between(OutlierData data, Coverage cover) =>
        $"from {Day(data, data.Nodes.Edges[cover.From])} to {Day(data, data.Nodes.Edges[cover.To])}";

    /// <summary>A kind of explanation, as a noun.</summary>
    public static string Of(RivalKind kind)
    {
        var glitches = kind.GlitchCount switch
        {
            0 => "no glitch",
            1 => kind.Recoveries > 0 ? "one glitch that recovers" : "one glitch",
            _ => Invariant($"{kind.GlitchCount} glitches") + (kind.Recoveries > 0 ? " with recovery" : ""),
        };
        return kind switch
        {
            { Fades: true } => "a signal that fades",
            { IsTransient: true, GlitchCount: 0 } => "a signal that starts or stops",
            { IsTransient: true } => $"a signal that starts or stops, with {glitches}",
            { GlitchCount: 0 } => "a smooth signal",
            _ => $"a signal with {glitches}",
        };
    }
}
