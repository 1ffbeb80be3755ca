namespace GlitchSearch.Ladder;

/// <summary>How a fit is made.</summary>
internal sealed record FitOptions
{
    public static FitOptions Coherent { get; } = new();

    /// <summary>Null for one set of amplitudes, with a phase jump at each glitch.</summary>
    public Segmentation? Segments { get; init; }

    public int MostSteps { get; init; } = 12;

    /// <summary>Keeps the time scales of recovery as they are.</summary>
    public bool HoldsDecayTimes { get; init; }
}
