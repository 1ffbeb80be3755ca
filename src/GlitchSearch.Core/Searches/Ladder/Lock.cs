namespace GlitchSearch.Ladder;

/// <summary>One stretch of a signal, followed coherently, and the top of the ladder that led to it.</summary>
internal sealed record Lock(TrackFit Fit, Rung? Top);
