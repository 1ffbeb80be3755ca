using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>One injection of a study and what its search found. It keeps no data: the seed gives that again.</summary>
public sealed record InjectionResult
{
    internal InjectionResult()
    {
    }

    /// <summary>The injection's place in the study, from 0.</summary>
    public required int Index { get; init; }

    /// <summary>The seed of its noise and of its search.</summary>
    public required long Seed { get; init; }

    /// <summary>The signal that was drawn.</summary>
    public required Signal Signal { get; init; }

    /// <summary>
    /// The flat row: Index, Seed, the signal's parameters, PredictedTwoF, InjectedTwoF, TwoF, Best..., the search's own
    /// columns, and Warnings. Every row of a study has the same names; values are double, long, bool or string.
    /// </summary>
    public required IReadOnlyList<KeyValuePair<string, object>> Columns { get; init => field = value.Freeze(); }
}
