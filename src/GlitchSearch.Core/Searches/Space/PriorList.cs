using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What is given for one parameter: one prior or, for a parameter of a glitch, one for each glitch.</summary>
internal sealed record PriorList(ParameterKind Kind, int Order, IReadOnlyList<Prior> Priors)
{
    /// <summary>The length of the longest list that is of a glitch; 0 where none is.</summary>
    public static int MostGlitches(IEnumerable<PriorList> lists)
    {
        var most = 0;
        foreach (var list in lists)
        {
            most = Math.Max(most, ParameterTable.Of(list.Kind).OfGlitch ? list.Priors.Count : 0);
        }

        return most;
    }
}
