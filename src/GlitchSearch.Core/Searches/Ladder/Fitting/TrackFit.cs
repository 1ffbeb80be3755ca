using System.Numerics;
using GlitchSearch.Signals;

namespace GlitchSearch.Ladder;

/// <summary>A template fitted to some of the data.</summary>
/// <param name="Template">The template, without a window.</param>
/// <param name="Level">The level of the prior under which it was fitted.</param>
/// <param name="Cover">The nodes that it was fitted to.</param>
internal sealed record TrackFit(Template Template, PriorLevel Level, Coverage Cover)
{
    /// <summary>The statistic; F of a coherent fit.</summary>
    public required double F { get; init; }

    /// <summary>
    /// The logarithm of the prior mean of exp(F) about this peak, by Laplace's method, at fixed epochs and window.
    /// </summary>
    public required double LnEvidence { get; init; }

    /// <summary>The factors of the antenna patterns in a coherent fit.</summary>
    public required (Complex OfA, Complex OfB) Amplitudes { get; init; }

    public int GlitchCount => Template.Glitches.Count;
}

/// <summary>The parts of the data that each have amplitudes of their own.</summary>
/// <param name="Edges">The node at which each begins, and the end of the last.</param>
/// <param name="Variance">The prior variance of each amplitude; infinite for the F-statistic.</param>
internal sealed record Segmentation(int[] Edges, double Variance = double.PositiveInfinity);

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
