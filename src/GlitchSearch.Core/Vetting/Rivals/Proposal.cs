using GlitchSearch.Ladder;

namespace GlitchSearch.Vetting;

/// <summary>A fit that a move puts forward.</summary>
/// <param name="Fit">The fit.</param>
/// <param name="LnEvidence">Its evidence with the epochs integrated over, where the move knows that better than one peak tells.</param>
internal sealed record Proposal(TrackFit Fit, double LnEvidence = double.NegativeInfinity);
