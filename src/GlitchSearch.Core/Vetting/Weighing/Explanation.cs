using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>What sets an explanation apart from its rivals. Of each kind, only the best is kept.</summary>
internal readonly record struct ExplanationKind(int Glitches, int Recoveries, int PhaseSteps, bool IsTransient, bool Fades)
{
    public static ExplanationKind Of(TrackFit fit, Coverage whole) => new(
        fit.Template.Glitches.Count(glitch => !glitch.IsPhaseStep()),
        fit.Template.Glitches.Sum(glitch => glitch.Decays.Count),
        fit.Template.Glitches.Count(glitch => glitch.IsPhaseStep()),
        fit.Cover != whole,
        fit.Cover.Fades && !whole.Fades);
}

/// <summary>A start for a fit, and the step that led to it, in a few words.</summary>
internal sealed record Proposal(string Step, TrackFit Start);

/// <summary>One explanation of the data, with its odds against Gaussian noise.</summary>
/// <param name="Fit">Its best fit.</param>
/// <param name="Kind">Its kind.</param>
/// <param name="Walks">The posterior of its timing noise.</param>
/// <param name="Epochs">That of each glitch's epoch.</param>
/// <param name="LnOdds">The logarithm of its prior odds times the prior mean of its likelihood ratio.</param>
internal sealed record Explanation(TrackFit Fit, ExplanationKind Kind, WalkPosterior Walks, EpochProfile[] Epochs, double LnOdds)
{
    /// <summary>The step that proposed it.</summary>
    public string Step { get; init; } = "";

    /// <summary>The steps before that one, first to last.</summary>
    public IReadOnlyList<Proposal> Lineage { get; init; } = [];

    public Template Template => Fit.Template;

    /// <summary>The data along its template.</summary>
    public PhaseSeries Series => Walks.Model.Series;

    /// <summary>The claim that it makes. Smooth stands for no glitch, with timing noise or without.</summary>
    public Verdict Claim => Kind switch
    {
        { Glitches: > 0 } => Verdict.Glitch,
        { PhaseSteps: > 0 } => Verdict.Inconclusive,
        { IsTransient: true } => Verdict.Transient,
        _ => Verdict.Smooth,
    };
}
