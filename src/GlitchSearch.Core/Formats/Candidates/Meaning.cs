namespace GlitchSearch.Formats;

/// <summary>What a column or key of a candidate file holds. Where a candidate has a property for it, the two share their name.</summary>
internal enum Meaning
{
    Unknown,
    Name,
    TwoF,

    /// <summary>How many glitches precede the stretch whose spins are stated.</summary>
    SpinSegment,

    /// <summary>A flag or the name of a model, which says only that there is an orbit.</summary>
    Binary,
    TransientWindow,

    // All that follow are numbers, which can have an uncertainty.
    Spin,

    /// <summary>The star's period of rotation or, at order 1, its derivative.</summary>
    Period,
    Alpha,
    Delta,
    ReferenceTime,
    GlitchTime,
    Jump,
    DecayF0,
    DecayTime,
    DeltaPhi,
    H0,
    CosIota,
    Iota,
    Psi,
    Phi0,
    APlus,
    ACross,
    OrbitAsini,
    OrbitPeriod,
    OrbitFrequency,
    OrbitTp,
    OrbitTasc,
    OrbitEccentricity,
    OrbitArgp,

    /// <summary>The eccentricity times the sine of the argument of periapsis.</summary>
    OrbitEps1,

    /// <summary>The eccentricity times its cosine.</summary>
    OrbitEps2,
    TransientStart,
    TransientDuration,
}

/// <summary>One number of a candidate.</summary>
/// <param name="Meaning">What it is.</param>
/// <param name="Order">The derivative of a spin or a jump; the number of a glitch's decaying term.</param>
/// <param name="Glitch">The file's number for its glitch, or one of the constants.</param>
internal readonly record struct Slot(Meaning Meaning, int Order = 0, int Glitch = Slot.NoGlitch)
{
    public const int NoGlitch = -1;

    /// <summary>Marks a value that holds for each glitch that has none of its own.</summary>
    public const int EveryGlitch = -2;

    /// <summary>The number of the first glitch in a list, above any that a name can carry.</summary>
    public const int FirstListed = 1000;
}

/// <summary>One value of a candidate as text; <paramref name="Line"/> is 0 where the format has no lines.</summary>
internal readonly record struct Field(CandidateKey Key, string Text, int Line)
{
    /// <summary>Whether the value stands for nothing, as a blank or a statistics package's null does.</summary>
    public bool IsAbsent => Text.Length == 0 || (Key.Meaning != Meaning.Name && Text.Length < 5 && IsNull(Text.ToLowerInvariant()));

    private static bool IsNull(string text) => text is "null" or "none" or "na" or "n/a" or "nan" or "*" or "-" or "--";
}
