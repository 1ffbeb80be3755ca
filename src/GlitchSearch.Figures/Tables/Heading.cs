using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;

namespace GlitchSearch.Figures.Tables;

/// <summary>The head of a column, in Unicode and in LaTeX.</summary>
internal sealed record Heading(string Plain, string Tex)
{
    public static Heading Name { get; } = Of("Name");

    public static Heading TwoF { get; } = Symbol("2F", @"2\mathcal{F}");

    public static Heading H0 { get; } = Symbol("h₀", "h_0");

    public static Heading Frequency { get; } = Of(Parameter.Of(ParameterKind.Spin));

    public static Heading FalseAlarm { get; } = Symbol("False alarm", @"p_\mathrm{FA}");

    public static Heading Ellipticity { get; } = Symbol("ε", @"\epsilon");

    public static Heading SpinDownRatio { get; } = Symbol("h₀ / spin-down limit", @"h_0/h_0^\mathrm{sd}");

    /// <summary>Words, and a unit.</summary>
    public static Heading Of(string words, string unit = "") => new Heading(words, Escapes.Tex(words)).In(unit);

    /// <summary>A symbol with its formula, and a unit.</summary>
    public static Heading Symbol(string plain, string formula, string unit = "") => new Heading(plain, $"${formula}$").In(unit);

    /// <summary>The limit on h0 at a confidence.</summary>
    public static Heading Limit(double confidence) =>
        Symbol(Invariant($"h₀ ({100 * confidence:0.##} %)"), Invariant($@"h_0^{{{100 * confidence:0.##}\%}}"));

    /// <summary>A parameter of the phase, in the unit of <see cref="Estimates.InPaperUnits"/>.</summary>
    public static Heading Of(Parameter parameter)
    {
        var order = parameter.Order;
        var derivative = order switch { 0 => "f", 1 => @"\dot f", 2 => @"\ddot f", _ => Invariant($"f^{{({order})}}") };
        var term = order == 0 ? "" : Invariant($",{order + 1}");
        var formula = parameter.Kind switch
        {
            ParameterKind.Spin => derivative,
            ParameterKind.Jump => $@"\delta {derivative}",
            ParameterKind.Alpha => @"\alpha",
            ParameterKind.Delta => @"\delta",
            ParameterKind.GlitchTime => @"t^\mathrm{g}",
            ParameterKind.PhaseJump => @"\delta\phi",
            ParameterKind.DecayF0 => $@"\delta f^{{\mathrm{{d}}{term}}}",
            ParameterKind.DecayTime => $@"\tau^{{\mathrm{{d}}{term}}}",
            ParameterKind.OrbitAsini => @"a_\mathrm{p}",
            ParameterKind.OrbitPeriod => "P",
            ParameterKind.OrbitTp => @"t_\mathrm{p}",
            ParameterKind.OrbitTasc => @"t_\mathrm{a}",
            ParameterKind.OrbitEccentricity => "e",
            ParameterKind.OrbitArgp => @"\omega",
            ParameterKind.TransientStart => "t_0",
            ParameterKind.TransientDuration => @"\tau",
            _ => $@"\mbox{{{Escapes.Tex(parameter.Info.NameOf(order))}}}",
        };
        var unit =
            parameter.Info.Quantity == Signals.ParameterQuantity.Epoch ? "MJD" : Plots.Scale.InDays(parameter) ? "d" : parameter.Unit;
        var isDerivative = parameter.Kind is ParameterKind.Spin or ParameterKind.Jump && order > 0;
        var symbol = Symbol(parameter.Info.SymbolOf(order, null), formula);
        return isDerivative ? symbol.In($"Hz s{Lettering.Superscript(-order)}", Invariant($@"Hz\,s$^{{-{order}}}$")) : symbol.In(unit);
    }

    /// <summary>The same heading with a unit, which may be empty.</summary>
    public Heading In(string unit, string? tex = null) =>
        unit.Length == 0 ? this : new($"{Plain} ({unit})", $"{Tex} ({tex ?? Escapes.Tex(unit)})");
}
