using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What a search for a transient signal covers. The candidate and the data supply what is not given.</summary>
public sealed record TransientSettings
{
    /// <summary>The shape of the window; null takes the candidate's, else a rectangular one.</summary>
    public TransientWindow? Window { get; init; }

    /// <summary>
    /// The GPS times at which the signal may start; null takes all from the first glitch in the data, else from its start.
    /// </summary>
    public Prior? Start { get; init; }

    /// <summary>The lengths or time scales to try, in seconds; null takes all up to the end of the data.</summary>
    public Prior? Duration { get; init; }

    /// <summary>
    /// The spacing of starts and of durations in seconds, ends included; null takes whole SFTs, a few hundred steps to each.
    /// </summary>
    public double? Step { get; init; }

    /// <summary>
    /// The ranges of F0, F1, ... by order. One that is null takes the candidate's value, within three of its stated errors.
    /// </summary>
    public IReadOnlyList<Prior?> Spins { get; init => field = value.Freeze(); } = [];

    /// <summary>The largest fractional loss of 2F between the templates of a band.</summary>
    public double Mismatch { get; init; } = 0.25;

    /// <summary>
    /// How often the search is repeated at nearby frequencies to measure what noise gives; 0 leaves out the significance.
    /// </summary>
    public int OffSourceCount { get; init; } = 32;

    /// <summary>The assumed noise level; null estimates it by a running median.</summary>
    public NoiseLevels? AssumeSqrtSn { get; init; }
}
