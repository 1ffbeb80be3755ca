using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What a <see cref="Parameter"/> describes.</summary>
public enum ParameterKind
{
    /// <summary>The frequency or one of its derivatives.</summary>
    Spin = 0,

    /// <summary>Right ascension.</summary>
    Alpha = 1,

    /// <summary>Declination.</summary>
    Delta = 2,

    /// <summary>The epoch of a glitch.</summary>
    GlitchTime = 3,

    /// <summary>A lasting jump in the frequency or one of its derivatives.</summary>
    Jump = 4,

    /// <summary>The jump in phase at a glitch, in radians.</summary>
    PhaseJump = 5,

    /// <summary>The part of a glitch's frequency jump that decays.</summary>
    DecayF0 = 6,

    /// <summary>The time scale of that decay.</summary>
    DecayTime = 7,

    /// <summary>The orbit's projected semi-major axis.</summary>
    OrbitAsini = 8,

    /// <summary>The orbital period.</summary>
    OrbitPeriod = 9,

    /// <summary>The time of periapsis.</summary>
    OrbitTp = 10,

    /// <summary>The orbit's eccentricity.</summary>
    OrbitEccentricity = 11,

    /// <summary>The argument of periapsis.</summary>
    OrbitArgp = 12,

    /// <summary>The time of the ascending node, which may stand for that of periapsis.</summary>
    OrbitTasc = 13,

    /// <summary>The start of a transient signal.</summary>
    TransientStart = 14,

    /// <summary>Its duration or time scale.</summary>
    TransientDuration = 15,
}

/// <summary>One axis of a search.</summary>
/// <param name="Name">F0, F1, Alpha, GlitchTime, DeltaF0, DeltaPhi, ...; with several glitches GlitchTime_1, DeltaF0_2, ...</param>
/// <param name="Kind">What it describes.</param>
/// <param name="Order">The derivative of a spin or jump, or which of a glitch's decays it belongs to; else 0.</param>
/// <param name="Glitch">The glitch it belongs to, from 0; 0 also where it belongs to none.</param>
public sealed record Parameter(string Name, ParameterKind Kind, int Order = 0, int Glitch = 0)
{
    // The parameters of a template with at most one glitch, by kind and order. Each template of a long list asks for them.
    private static readonly Parameter?[,] Unnumbered = new Parameter?[Enum.GetValues<ParameterKind>().Length, Limits.SpinOrder + 1];

    /// <summary>Its row in the table of parameters.</summary>
    internal ParameterInfo Info => ParameterTable.Of(Kind);

    /// <summary>The unit of its values, such as Hz/s².</summary>
    internal string Unit => Info.UnitOf(Order);

    /// <summary>Its label on an axis, such as δḟ₂.</summary>
    internal string Symbol => Info.SymbolOf(Order, Name.Contains('_', StringComparison.Ordinal) ? Glitch + 1 : null);

    /// <summary>Its value in a template, or NaN where the template has no such glitch or value.</summary>
    public double ValueIn(Template template) => Info.OfGlitch && Glitch >= template.Glitches.Count
        ? double.NaN
        : Info.Read(template, this) ?? double.NaN;

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal static Parameter Of(ParameterKind kind, int order = 0, int glitch = 0, int glitchCount = 1)
    {
        if (glitch == 0 && glitchCount <= 1 && order is >= 0 and <= Limits.SpinOrder)
        {
            return Unnumbered[(int)kind, order] ??= new(ParameterTable.Of(kind).NameOf(order), kind, order);
        }

        var name = ParameterTable.Of(kind).NameOf(order);
        return new(glitchCount > 1 ? Invariant($"{name}_{glitch + 1}") : name, kind, order, glitch);
    }

    /// <summary>The parameters that describe a template, each once, in the order in which searches lay them out.</summary>
    internal static Parameter[] AllOf(Template template)
    {
        List<Parameter> all = [];
        foreach (var row in ParameterTable.Rows)
        {
            var glitchCount = row.OfGlitch ? template.Glitches.Count : 1;
            for (var glitch = 0; glitch < glitchCount; glitch++)
            {
                for (var order = 0; order < row.Count(template, glitch); order++)
                {
                    all.Add(Of(row.Kind, order, glitch, glitchCount));
                }
            }
        }

        // The rows are in order already, unless the parameters of several glitches or decays have to be interleaved.
        var isInOrder = template.Glitches is [] or [{ Decays.Count: <= 1 }];
        return isInOrder ? [.. all] : [.. all.OrderBy(ParameterTable.Place)];
    }

    /// <summary>A copy of a template in which this parameter has another value.</summary>
    internal Template With(Template template, double value)
    {
        var draft = new TemplateDraft(template);
        draft.Set(this, value);
        return draft.Build();
    }

    /// <summary>True for the same quantity, whether or not the names count the glitches.</summary>
    internal bool IsSameAs(Parameter other) => Kind == other.Kind && Order == other.Order && Glitch == other.Glitch;
}
