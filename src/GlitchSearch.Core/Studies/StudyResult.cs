namespace GlitchSearch.Searches;

/// <summary>What many injections say together. It keeps no data, which may be a whole observing run.</summary>
public abstract record StudyResult
{
    private protected StudyResult()
    {
    }

    /// <summary>The name of the star, or of the group of injections; empty where there is none.</summary>
    public string Name { get; init; } = "";

    /// <summary>Reasons to doubt the result.</summary>
    public IReadOnlyList<string> Warnings { get; init => field = value.Freeze(); } = [];
}
