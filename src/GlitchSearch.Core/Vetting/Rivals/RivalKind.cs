namespace GlitchSearch.Vetting;

/// <summary>What tells one explanation of a candidate from another.</summary>
internal readonly record struct RivalKind(int GlitchCount, int Recoveries, bool IsTransient, bool Fades)
{
    /// <summary>A signal that is always on and has no glitch.</summary>
    public static RivalKind Smooth => default;
}
