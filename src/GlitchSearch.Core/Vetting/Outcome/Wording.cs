using GlitchSearch.Astronomy;

namespace GlitchSearch.Vetting;

/// <summary>Numbers as the reasons write them.</summary>
internal static class Wording
{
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

    /// <summary>An explanation, as a noun.</summary>
    public static string Of(Explanation explanation)
    {
        var kind = explanation.Kind;
        string?[] features =
        [
            kind.Glitches switch
            {
                0 => null,
                1 => kind.Recoveries > 0 ? "one glitch that recovers" : "one glitch",
                _ => Invariant($"{kind.Glitches} glitches") + (kind.Recoveries > 0 ? " with recovery" : ""),
            },
            kind.PhaseSteps > 0 ? "a step in phase" : null,
            explanation.Walks.IsSignificant ? "timing noise" : null,
        ];
        var with = string.Join(" and ", features.OfType<string>());
        var signal = kind.Fades ? "a signal that fades" : kind.IsTransient ? "a signal that starts or stops" : null;
        return with.Length == 0 ? signal ?? "a smooth signal" : signal is null ? $"a signal with {with}" : $"{signal}, with {with}";
    }

    /// <summary>The ranges of a level of the prior.</summary>
    public static string Of(PriorLevel level)
    {
        static string Range(Axis axis) => $"{axis.Parameter} ± {Short(axis.HalfWidth)} {axis.Parameter.Unit}".Trim();

        string[] free = [.. level.Axes.Where(axis => !axis.IsFixed).Select(Range)];
        return free.Length == 0 ? "the spins and sky position as given" : string.Join(", ", free);
    }
}
