using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Figures.Plots;

/// <summary>Maps a quantity to an axis with short numbers: an offset from a round origin, in a unit to match.</summary>
/// <param name="Origin">The value at coordinate zero.</param>
/// <param name="Unit">The change in value for one step of the coordinate.</param>
/// <param name="Label">The axis label, which states both.</param>
/// <param name="Logarithmic">The coordinate is the logarithm of the value instead.</param>
internal sealed record Scale(double Origin, double Unit, string Label, bool Logarithmic = false)
{
    public const string TwoF = "2ℱ";

    private static readonly string[] Prefixes = ["", "m", "µ", "n"];

    /// <inheritdoc cref="Axis.Shorthand"/>
    public string? Shorthand { get; init; }

    /// <inheritdoc cref="Axis.PrefersShorthand"/>
    public bool PrefersShorthand { get; init; }

    /// <summary>Days since the start of the data.</summary>
    public static Scale Days(SftData data) =>
        new(data.StartTime, GpsTime.SecondsPerDay, Invariant($"Days since GPS {data.StartTime:0.###}"));

    /// <summary>The scale of a search parameter that runs between two values.</summary>
    public static Scale Of(Parameter parameter, SftData data, double low, double high, bool logarithmic = false)
    {
        var symbol = parameter.Symbol;
        var info = parameter.Info;
        var isEpoch = info.Quantity == ParameterQuantity.Epoch;
        if (InDays(parameter))
        {
            return new(isEpoch ? data.StartTime : 0, GpsTime.SecondsPerDay, $"{symbol} (days)", logarithmic);
        }

        var unit = isEpoch ? "s" : parameter.Unit;
        if (logarithmic)
        {
            return new(0, 1, unit.Length > 0 ? $"{symbol} ({unit})" : symbol, Logarithmic: true);
        }

        if (unit.Length == 0)
        {
            return Of(symbol, low, high);
        }

        // A jump is an offset already, and takes another only where its numbers would be long.
        var isJump = info is { OfGlitch: true, Quantity: ParameterQuantity.Frequency };
        var origin = isJump && Math.Abs(low) < 300 * (high - low) ? 0 : RoundOrigin(low, high);
        return About(origin, symbol, unit, low, high, isSmall: parameter.Order > 0 || isJump);
    }

    /// <summary>The scale of a quantity with a unit, about a round value.</summary>
    public static Scale Of(string symbol, string unit, double low, double high) => About(RoundOrigin(low, high), symbol, unit, low, high, false);

    /// <summary>The scale of a difference that reaches so far from zero.</summary>
    public static Scale Prefixed(string name, string unit, double reach) => About(0, name, unit, -reach, reach, false);

    /// <summary>True for the times of glitches and windows, which are shown in days. Those of an orbit are known to seconds.</summary>
    public static bool InDays(Parameter parameter) =>
        parameter.Info is { Quantity: ParameterQuantity.Epoch or ParameterQuantity.Duration } and ({ IsEdge: true } or { OfGlitch: true });

    /// <summary>The scale of a quantity of unknown unit.</summary>
    public static Scale Of(string label, double low, double high)
    {
        var origin = high - low < 1e-3 * Math.Abs(high) ? RoundOrigin(low, high) : 0;
        var reach = Math.Max(Math.Abs(low - origin), Math.Abs(high - origin));
        var exponent = reach is 0 or (>= 3e-3 and < 1e5) ? 0 : (int)Math.Floor(Math.Log10(reach));
        var originExponent = Math.Abs(origin) is 0 or (>= 1e-3 and < 1e12) ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(origin)));
        var offset = origin == 0 ? label : label + Minus(origin, originExponent) + (originExponent == 0 ? "" : $"×10{Lettering.Superscript(originExponent)}");
        return new(origin, Math.Pow(10, exponent), exponent == 0 ? offset : $"{(origin == 0 ? offset : $"({offset})")} / 10{Lettering.Superscript(exponent)}");
    }

    public double Map(double value) => Logarithmic ? Math.Log10(value / Unit) : (value - Origin) / Unit;

    public double[] Map(IEnumerable<double> values) => [.. values.Select(Map)];

    public Axis Between(double low, double high) =>
        new(Map(low), Map(high), Label, Logarithmic ? Ticking.Logarithmic : Ticking.Linear) { Shorthand = Shorthand, PrefersShorthand = PrefersShorthand };

    /// <summary>The axis of a map: half a cell beyond the first and the last centre.</summary>
    public Axis OverCells(double[] centres, double lonelyWidth)
    {
        var at = Map(centres);
        var (before, after) = at.Length > 1 ? (at[1] - at[0], at[^1] - at[^2]) : (lonelyWidth / Unit, lonelyWidth / Unit);
        return Between(centres[0], centres[^1]) with { Min = at[0] - before / 2, Max = at[^1] + after / 2 };
    }

    // An offset with a power of ten beside a unit with another is too much for one label, so a note defines it.
    private static Scale About(double origin, string symbol, string unit, double low, double high, bool isSmall)
    {
        var exponent = Math.Min(0, Thousands(Math.Max(Math.Abs(low - origin), Math.Abs(high - origin)) / 0.3));
        var originExponent = isSmall ? Math.Min(0, Thousands(origin)) : 0;
        var hasPower = !HasPrefix(unit, originExponent);
        originExponent = hasPower ? (int)Math.Floor(Math.Log10(Math.Abs(origin)) + 1e-12) : originExponent;
        var offset = origin == 0 ? "" : $"{Minus(origin, originExponent)}{(hasPower ? "×" : " ")}{Prefixed(unit, originExponent)}";
        return new(origin, Math.Pow(10, exponent), $"{symbol}{offset} ({Prefixed(unit, exponent)})")
        {
            Shorthand = origin == 0 ? null : $"Δ{symbol}",
            PrefersShorthand = hasPower,
        };
    }

    // The number with the fewest digits near the range; zero where the values are short enough as they are.
    private static double RoundOrigin(double low, double high)
    {
        var (span, middle) = (high - low, low + (high - low) / 2);
        if (span == 0 || Math.Abs(middle) < 15 * span)
        {
            return 0;
        }

        return Enumerable.Range(0, 17).Select(digits => Rounded(middle, digits)).First(origin => Math.Abs(origin - middle) <= span);
    }

    private static double Rounded(double value, int digits) =>
        double.Parse(value.ToString(Invariant($"E{digits}"), System.Globalization.CultureInfo.InvariantCulture), System.Globalization.CultureInfo.InvariantCulture);

    private static int Thousands(double value) => value == 0 ? 0 : 3 * (int)Math.Floor(Math.Log10(Math.Abs(value)) / 3 + 1e-12);

    private static string Minus(double origin, int exponent) =>
        Invariant($" {(origin > 0 ? '−' : '+')} {Math.Abs(origin) / Math.Pow(10, exponent):0.###############}");

    // The field gives spin-downs and light-seconds with a power of ten, and uses no prefix below nano.
    private static bool HasPrefix(string unit, int exponent) =>
        exponent == 0 || (exponent % 3 == 0 && -exponent / 3 < Prefixes.Length && unit.All(char.IsLetter));

    private static string Prefixed(string unit, int exponent) =>
        HasPrefix(unit, exponent) ? Prefixes[-exponent / 3] + unit : $"10{Lettering.Superscript(exponent)} {unit}";
}
