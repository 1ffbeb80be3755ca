namespace GlitchSearch.Figures.Report;

/// <summary>What the report says of one result, apart from its figures.</summary>
/// <param name="Name">The heading.</param>
/// <param name="Tables">Its numbers.</param>
internal sealed record Section(string Name, Html Tables)
{
    /// <summary>The verdict of a follow-up; empty for any other result.</summary>
    public string Verdict { get; init; } = "";

    /// <summary>The cells of the result's row in the opening table, after its name and verdict.</summary>
    public IReadOnlyList<string> Cells { get; init; } = [];

    public IReadOnlyList<string> Reasons { get; init; } = [];

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The script that gives the result again, or null where there is none.</summary>
    public string? Command { get; init; }
}
