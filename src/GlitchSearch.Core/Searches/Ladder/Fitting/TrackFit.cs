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

    /// <summary><see cref="LnEvidence"/> with the share that its level has in the whole prior, so that levels can be compared.</summary>
    public double LnWeightedEvidence => LnEvidence + Level.LnWeight;
}
