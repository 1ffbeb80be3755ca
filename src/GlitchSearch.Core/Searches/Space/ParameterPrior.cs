using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>The prior of a parameter that has no property of its own: one of an orbit, a window or a recovery.</summary>
/// <param name="Kind">The parameter.</param>
/// <param name="Prior">Its prior.</param>
/// <param name="Order">Which of a glitch's decays it belongs to, from 0.</param>
public sealed record ParameterPrior(ParameterKind Kind, Prior Prior, int Order = 0)
{
    /// <inheritdoc/>
    public override string ToString() => $"{ParameterTable.Of(Kind).NameOf(Order)} {Prior}";

    /// <summary>A list in the one order that is kept, so that equal sets of priors are equal lists.</summary>
    internal static IReadOnlyList<ParameterPrior> Sorted(IEnumerable<ParameterPrior> priors) =>
        priors.OrderBy(each => ParameterTable.Place(new("", each.Kind, each.Order))).Freeze();

    /// <summary>A list with other priors for one parameter. OrbitTp and OrbitTasc displace each other.</summary>
    internal static ParameterPrior[] Replace(IEnumerable<ParameterPrior> list, ParameterKind kind, int order, IReadOnlyList<Prior> priors)
    {
        var rival = kind switch
        {
            ParameterKind.OrbitTp when priors.Count > 0 => ParameterKind.OrbitTasc,
            ParameterKind.OrbitTasc when priors.Count > 0 => ParameterKind.OrbitTp,
            _ => kind,
        };
        var others = list.Where(each => each.Order != order || (each.Kind != kind && each.Kind != rival));
        return [.. others, .. priors.Select(prior => new ParameterPrior(kind, prior, order))];
    }

    /// <summary>A list by order with one item replaced; it grows to hold that order.</summary>
    internal static T[] Put<T>(IReadOnlyList<T> list, int order, T item, T padding) =>
        [.. Enumerable.Range(0, Math.Max(list.Count, order + 1)).Select(k => k == order ? item : k < list.Count ? list[k] : padding)];
}
