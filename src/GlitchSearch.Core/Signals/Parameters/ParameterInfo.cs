using System.Globalization;
using GlitchSearch.Searches;

namespace GlitchSearch.Signals;

/// <summary>What a parameter measures, which decides the units in which it may be written.</summary>
internal enum ParameterQuantity
{
    Number,

    /// <summary>Hz, or Hz per second to the power of the order.</summary>
    Frequency,
    RightAscension,
    Declination,
    Angle,

    /// <summary>A GPS time.</summary>
    Epoch,

    /// <summary>A span of time, always above zero.</summary>
    Duration,
    LightSeconds,
}

/// <summary>How one row of the table stands for several parameters.</summary>
internal enum ParameterOrders
{
    None,

    /// <summary>F0, F1, F2, ...: the order follows the name.</summary>
    Derivatives,

    /// <summary>DecayTime, DecayTimeb, DecayTimec, ...: a letter follows the name from the second term on.</summary>
    Terms,
}

/// <summary>One row of the <see cref="ParameterTable"/>: all that the rest of the program knows of a kind of parameter.</summary>
internal sealed record ParameterInfo
{
    public required ParameterKind Kind { get; init; }

    /// <summary>The name of the property, cmdlet parameter and column; for derivatives, without the order.</summary>
    public required string Name { get; init; }

    /// <summary>The label on an axis.</summary>
    public required string Symbol { get; init; }

    /// <summary>The unit of its values; empty for a pure number.</summary>
    public required string Unit { get; init; }

    public required ParameterQuantity Quantity { get; init; }

    /// <summary>The word for it in result files, which never changes.</summary>
    public required string StoredKey { get; init; }

    /// <summary>Its value in a template that has the parameter's glitch; null where the template lacks it.</summary>
    public required Func<Template, Parameter, double?> Read { get; init; }

    public required Action<TemplateDraft, Parameter, double> Set { get; init; }

    /// <summary>How many parameters of this kind describe a template or, given its index, one of its glitches.</summary>
    public Func<Template, int, int> Count { get; init; } = (_, _) => 1;

    /// <summary>True where each glitch has its own.</summary>
    public bool OfGlitch { get; init; }

    public ParameterOrders Orders { get; init; }

    /// <summary>The change that gives the same signal again, where that is a constant.</summary>
    public double? Period { get; init; }

    /// <summary>The parameter whose value is that change, where it is not.</summary>
    public ParameterKind? PeriodKind { get; init; }

    /// <summary>True for the edge of a span of data. The statistic moves in steps with it, so it has no metric.</summary>
    public bool IsEdge { get; init; }

    public double Least { get; init; } = double.MinValue;

    public double Most { get; init; } = double.MaxValue;

    /// <summary>
    /// True where a change moves the timing or the antenna patterns of every SFT, which costs more than a change of spins.
    /// </summary>
    public bool IsPointing => !OfGlitch && Kind != ParameterKind.Spin;

    public string NameOf(int order) => Orders switch
    {
        ParameterOrders.Derivatives => Invariant($"{Name}{order}"),
        ParameterOrders.Terms when order > 0 => $"{Name}{(char)('a' + order)}",
        _ => Name,
    };

    public string UnitOf(int order) => Orders != ParameterOrders.Derivatives || order == 0 ? Unit
        : order == 1 ? $"{Unit}/s"
        : $"{Unit}/s{Digits(order, "⁰¹²³⁴⁵⁶⁷⁸⁹")}";

    /// <summary>The symbol of one order, with the number of its glitch as a subscript where one is given.</summary>
    public string SymbolOf(int order, int? glitch)
    {
        var symbol = Orders switch
        {
            ParameterOrders.Derivatives when order == 1 => Symbol.Replace('f', 'ḟ'),
            ParameterOrders.Derivatives when order > 1 => $"{Symbol}⁽{Digits(order, "⁰¹²³⁴⁵⁶⁷⁸⁹")}⁾",
            ParameterOrders.Terms => Symbol + new string('′', order),
            _ => Symbol,
        };
        return glitch is null ? symbol : symbol + Digits(glitch.Value, "₀₁₂₃₄₅₆₇₈₉");
    }

    private static string Digits(int number, string alphabet) =>
        string.Concat(number.ToString(CultureInfo.InvariantCulture).Select(digit => alphabet[digit - '0']));
}
