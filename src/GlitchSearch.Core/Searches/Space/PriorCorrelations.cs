using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>
/// Joins normal priors into one multivariate normal. A parameter takes part only while the search gives it the very prior
/// that is listed here, so another range for it simply frees it from the rest.
/// </summary>
public sealed record PriorCorrelations
{
    internal PriorCorrelations()
    {
    }

    /// <summary>The parameters.</summary>
    public required IReadOnlyList<Parameter> Parameters { get; init => field = value.Freeze(); }

    /// <summary>The normal prior of each.</summary>
    public required IReadOnlyList<Prior> Priors { get; init => field = value.Freeze(); }

    /// <summary>The matrix of correlation coefficients, row after row.</summary>
    public required IReadOnlyList<double> Coefficients { get; init => field = value.Freeze(); }

    /// <summary>The row of a parameter with a prior; -1 where it takes no part.</summary>
    internal int RowOf(Parameter parameter, Prior prior) =>
        Enumerable.Range(0, Parameters.Count).FirstOrDefault(row => Parameters[row].IsSameAs(parameter) && Priors[row] == prior, -1);
}
