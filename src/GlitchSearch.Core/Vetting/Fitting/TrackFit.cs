using System.Numerics;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>A template fitted to some of the data.</summary>
/// <param name="Template">The template with the fitted wandering, and without a window.</param>
/// <param name="Level">The level of the prior under which it was fitted.</param>
/// <param name="Cover">The nodes that it was fitted to.</param>
/// <param name="Walk">The strength of the timing noise that the fit allowed for.</param>
internal sealed record TrackFit(Template Template, PriorLevel Level, Coverage Cover, SpinWalk Walk)
{
    /// <summary>No timing noise.</summary>
    public static SpinWalk Steady { get; } = new();

    /// <summary>The statistic; F of a coherent fit.</summary>
    public double F { get; init; }

    /// <summary>
    /// The logarithm of the prior mean of exp(F) about this peak, by Laplace's method, at fixed epochs, window and timing noise.
    /// </summary>
    public double LnEvidence { get; init; }

    /// <summary>The factors of the antenna patterns in a coherent fit.</summary>
    public (Complex OfA, Complex OfB) Amplitudes { get; init; }

    public int GlitchCount => Template.Glitches.Count;

    /// <summary><see cref="LnEvidence"/> with the share that its level has in the whole prior, so that levels can be compared.</summary>
    public double LnWeightedEvidence => LnEvidence + Level.LnWeight;
}
