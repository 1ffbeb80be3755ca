using System.Text.RegularExpressions;

namespace GlitchSearch;

/// <summary>Reads frequencies and their derivatives. <see cref="Quantity"/> says how errors are worded.</summary>
internal static partial class Frequencies
{
    /// <summary>A frequency or one of its derivatives, in Hz/s^<paramref name="order"/>.</summary>
    public static double Frequency(this NumberStyle style, string text, string unit, int order)
    {
        var quantity = Quantity.Of(text, unit);
        var value = quantity.Value(style);
        if (quantity.Unit.Length == 0)
        {
            return value;
        }

        if (OrderOf(quantity.Unit) != order)
        {
            throw quantity.UnknownUnit(UnitOf(order));
        }

        var parts = Parts(quantity.Unit);
        var seconds = parts.Groups["time"].Success ? Durations.SecondsIn(parts.Groups["time"].Value)!.Value : 1;
        value /= Math.Pow(seconds, Power(parts));

        // Dividing by an exact power of ten rounds once, so 5 uHz is the same double as 5e-6.
        return parts.Groups["prefix"].Value switch
        {
            "" => value,
            "k" or "K" => Quantity.Finite(value * 1e3),
            "m" => value / 1e3,
            "n" or "N" => value / 1e9,
            "p" or "P" => value / 1e12,
            "M" => throw quantity.UnknownUnit(UnitOf(order)),
            _ => value / 1e6,
        };
    }

    /// <summary>The derivative that a unit belongs to: 0 for Hz, 1 for Hz/s or s^-2. Null for any other unit.</summary>
    public static int? OrderOf(string unit)
    {
        var parts = Parts(unit);
        var order = Power(parts) - (parts.Groups["hz"].Success ? 0 : 1);
        return parts.Success && order >= 0 ? order : null;
    }

    /// <summary>Hz, Hz/s, Hz/s^2, ...</summary>
    public static string UnitOf(int order) => order switch
    {
        0 => "Hz",
        1 => "Hz/s",
        _ => Invariant($"Hz/s^{order}"),
    };

    private static Match Parts(string unit) => FrequencyUnit().Match(unit.Replace(" ", "", StringComparison.Ordinal));

    // How often the unit of time divides.
    private static int Power(Match parts)
    {
        if (parts.Groups["power"].Success)
        {
            return int.Parse(parts.Groups["power"].ValueSpan, System.Globalization.CultureInfo.InvariantCulture);
        }

        return parts.Groups["time"].Success ? 1 : 0;
    }

    [GeneratedRegex("""
        ^(?: (?<prefix>[kmuµμnp]?)(?<hz>hz) | 1 )?
        (?: [/_*.]? (?<time> s | sec | (?<=hz.)(?:d|day|yr|year) ) (?: \^?[{(]?-?(?<power>[1-9][0-9]?)[})]? )? )?\z
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex FrequencyUnit();
}
