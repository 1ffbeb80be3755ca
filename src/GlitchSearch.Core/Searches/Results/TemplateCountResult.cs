namespace GlitchSearch.Searches;

/// <summary>The size of a prior in templates of unit mismatch.</summary>
public sealed record TemplateCountResult : AnalysisResult
{
    internal TemplateCountResult()
    {
    }

    /// <summary>The priors that were counted.</summary>
    public required SearchSpace Space { get; init; }

    /// <summary>N* over all free parameters, those of glitches included.</summary>
    public required double Count { get; init; }

    /// <summary>N* of the standard search over the same spins and sky, as the paper counts it.</summary>
    public required double StandardCount { get; init; }

    /// <summary>The names of the metric's rows and columns. Epochs have none: their mismatch is not quadratic.</summary>
    public required string[] Parameters { get; init; }

    /// <summary>The phase metric, with each glitch at its expected epoch.</summary>
    public required double[,] Metric { get; init; }
}

/// <summary>What one glitch costs a standard search, averaged over its epoch.</summary>
/// <param name="Duration">The span in seconds.</param>
/// <param name="Segments">The number of segments.</param>
/// <param name="DeltaF0">The jump in frequency.</param>
/// <param name="DeltaF1">The jump in spin-down.</param>
/// <param name="Mismatch">The metric mismatch; above about 0.5 it overstates the real loss.</param>
/// <param name="CriticalDeltaF0">The frequency jump whose mismatch is 1.</param>
/// <param name="CriticalDeltaF1">The spin-down jump whose mismatch is 1.</param>
public sealed record GlitchMismatchResult(
    double Duration, int Segments, double DeltaF0, double DeltaF1, double Mismatch, double CriticalDeltaF0, double CriticalDeltaF1);
