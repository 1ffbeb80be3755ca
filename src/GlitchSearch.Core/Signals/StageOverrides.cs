namespace GlitchSearch.Signals;

/// <summary>Puts what the user says of a search in place of what its candidates say. Candidates that shared a search still do.</summary>
internal sealed class StageOverrides(FirstStage? given)
{
    private readonly FirstStage? _given = Checked(given);
    private (FirstStage? Stated, FirstStage Result)? _last;

    public static FirstStage? Checked(FirstStage? given)
    {
        InputException.RequireBetween(given?.CoherenceTime ?? 1, 1, 1e10, nameof(given.CoherenceTime));
        InputException.RequireBetween(given?.Mismatch ?? 0, 0, 100, nameof(given.Mismatch));
        InputException.RequireBetween(given?.Trials ?? 1, 1, 1e100, nameof(given.Trials));
        return given;
    }

    /// <summary>A warning where the user's coherence time contradicts the search's own; else null.</summary>
    public string? Conflict(FirstStage? stated) => Math.Abs(_given?.CoherenceTime / stated?.CoherenceTime - 1 ?? 0) > 0.01
        ? Invariant($"The search's own coherence time is {stated!.CoherenceTime:F0} s, but -CoherenceTime {_given!.CoherenceTime:F0} s was used.")
        : null;

    public FirstStage? Apply(FirstStage? stated)
    {
        if (_given is null || stated is null)
        {
            return _given ?? stated;
        }

        if (!ReferenceEquals(_last?.Stated, stated))
        {
            _last = (stated, stated with
            {
                CoherenceTime = _given.CoherenceTime ?? stated.CoherenceTime,
                Mismatch = _given.Mismatch ?? stated.Mismatch,
                Trials = _given.Trials ?? stated.Trials,
            });
        }

        return _last!.Value.Result;
    }
}
