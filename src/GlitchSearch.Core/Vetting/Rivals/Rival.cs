using GlitchSearch.Ladder;
using GlitchSearch.Signals;
using Lock = GlitchSearch.Ladder.Lock;

namespace GlitchSearch.Vetting;

/// <summary>What tells one explanation of a candidate from another.</summary>
internal readonly record struct RivalKind(int GlitchCount, int Recoveries, bool IsTransient, bool Fades);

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

/// <summary>A fit that a move puts forward.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="LnEvidence">Its evidence with the epochs integrated over, where the move knows that better than one peak tells.</param>
internal sealed record Proposal(TrackFit Fit, double LnEvidence = double.NegativeInfinity);

/// <summary>One way to get other explanations from a given one.</summary>
internal interface IMove
{
    /// <summary>What it does, in a few words.</summary>
    string Name { get; }

    /// <summary>The pieces of work, which run side by side.</summary>
    /// <param name="data">The data.</param>
    /// <param name="fit">The explanation to start from.</param>
    /// <param name="mayAddGlitch">False where it already has the most glitches that may be tried.</param>
    IEnumerable<Func<Fitter, IEnumerable<Proposal>>> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch);
}
