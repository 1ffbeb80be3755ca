using GlitchSearch.Ladder;
using GlitchSearch.Signals;
using Lock = GlitchSearch.Ladder.Lock;

namespace GlitchSearch.Vetting;

/// <summary>One explanation of a candidate, at its best.</summary>
/// <param name="Fit">Its template and window.</param>
/// <param name="Kind">What kind of explanation it is.</param>
/// <param name="LnOdds">The logarithm of its odds against Gaussian noise, over the whole prior.</param>
/// <param name="Lock">The lock from which it was reached.</param>
internal sealed record Rival(TrackFit Fit, RivalKind Kind, double LnOdds, Lock Lock)
{
    /// <summary>The rival that it was derived from; null for a lock itself.</summary>
    public Rival? Parent { get; init; }

    /// <summary>How it was derived, in a few words.</summary>
    public string Step { get; init; } = "";

    public Template Template => Fit.Template;
}
