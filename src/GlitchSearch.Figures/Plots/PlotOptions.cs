using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Figures.Plots;

/// <summary>The user's choices for the figure of a result.</summary>
internal sealed record PlotOptions
{
    /// <summary>The signal to mark as true, if any.</summary>
    public Template? Truth { get; init; }

    /// <summary>The names of the parameters to show, with wildcards, in order; empty shows all.</summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    /// <summary>Further templates to mark on a map, with their names for the legend.</summary>
    public IReadOnlyList<(string Name, Template Template)> Marks { get; init; } = [];

    /// <summary>Stretch the axes of a posterior over every sample.</summary>
    public bool FullRange { get; init; }

    public RunContext Context { get; init; } = RunContext.Default;

    /// <summary>The indices of the chosen parameters.</summary>
    public int[] Choose(IReadOnlyList<Parameter> available) => Choose([.. available.Select(parameter => parameter.Name)]);

    /// <summary>The same by name.</summary>
    public int[] Choose(string[] available) => Parameters.Count == 0 ? [.. Enumerable.Range(0, available.Length)] :
    [
        .. Parameters.SelectMany(pattern => Enumerable.Range(0, available.Length)
            .Where(i => System.IO.Enumeration.FileSystemName.MatchesSimpleExpression(pattern, available[i])).ToArray() is [_, ..] found
                ? found : throw new InputException($"Parameter '{pattern}' was not searched over. Use {string.Join(", ", available)}.")).Distinct(),
    ];
}
