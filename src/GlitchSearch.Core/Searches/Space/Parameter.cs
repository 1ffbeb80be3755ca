using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What a <see cref="Parameter"/> describes.</summary>
public enum ParameterKind
{
    /// <summary>The frequency or one of its derivatives.</summary>
    Spin,

    /// <summary>Right ascension.</summary>
    Alpha,

    /// <summary>Declination.</summary>
    Delta,

    /// <summary>The epoch of a glitch.</summary>
    GlitchTime,

    /// <summary>A jump in the frequency or one of its derivatives.</summary>
    Jump,

    /// <summary>The phase jump of a coherent search, in radians from -pi to pi.</summary>
    PhaseJump,
}

/// <summary>One axis of a search.</summary>
/// <param name="Name">F0, F1, Alpha, GlitchTime, DeltaF0, DeltaPhi, ...; with several glitches GlitchTime_1, DeltaF0_2, ...</param>
/// <param name="Kind">What it describes.</param>
/// <param name="Order">The derivative of a spin or jump, else 0.</param>
/// <param name="Glitch">The glitch it belongs to, from 0; 0 also where it belongs to none.</param>
public sealed record Parameter(string Name, ParameterKind Kind, int Order = 0, int Glitch = 0)
{
    /// <summary>Its value in a template, or NaN where the template has no such glitch or value.</summary>
    public double ValueIn(Template template) => Kind switch
    {
        ParameterKind.Spin => template.Spin(Order),
        ParameterKind.Alpha => template.Alpha,
        ParameterKind.Delta => template.Delta,
        ParameterKind.GlitchTime when Glitch < template.Glitches.Count => template.Glitches[Glitch].Time,
        ParameterKind.Jump when Glitch < template.Glitches.Count => template.Glitches[Glitch].Jump(Order),
        _ => double.NaN,
    };

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static Parameter Of(ParameterKind kind, int order = 0, int glitch = 0, int glitchCount = 1)
    {
        var name = kind switch
        {
            ParameterKind.Spin => Invariant($"F{order}"),
            ParameterKind.Jump => Invariant($"DeltaF{order}"),
            ParameterKind.PhaseJump => "DeltaPhi",
            _ => kind.ToString(),
        };
        return new(glitchCount > 1 ? Invariant($"{name}_{glitch + 1}") : name, kind, order, glitch);
    }
}
