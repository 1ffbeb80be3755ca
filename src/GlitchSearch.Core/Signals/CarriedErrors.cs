using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Signals;

/// <summary>Moves the errors of a candidate's spins to another reference time.</summary>
internal static class CarriedErrors
{
    /// <summary>
    /// The candidate with the errors that hold some seconds later. One that states correlations gets those of that time. For one that
    /// states none, the errors of the higher orders add in quadrature.
    /// </summary>
    public static Candidate Of(Candidate candidate, double shift)
    {
        string[] spins = [.. Enumerable.Range(0, Limits.SpinOrder + 1).Select(order => Invariant($"F{order}"))];
        spins = spins[..(1 + Array.FindLastIndex(spins, name => candidate.Uncertainties.GetValueOrDefault(name) != 0))];
        if (spins.Length == 0)
        {
            return candidate;
        }

        var correlated = candidate.Correlations.Keys.SelectMany(pair => pair.Split(',')).Where(candidate.Uncertainties.ContainsKey);
        string[] names = [.. spins.Union(correlated, StringComparer.OrdinalIgnoreCase)];
        double Covariance(string a, string b) => candidate.Uncertainties.GetValueOrDefault(a) * candidate.Uncertainties.GetValueOrDefault(b)
            * (a == b ? 1 : candidate.Correlations.GetValueOrDefault($"{a},{b}", candidate.Correlations.GetValueOrDefault($"{b},{a}")));

        var carry = Matrix<double>.Build.Dense(names.Length, names.Length, (i, j) =>
            i == j ? 1 : i < j && j < spins.Length ? Taylor.Frequency([.. new double[j - i], 1], shift) : 0);
        var stated = Matrix<double>.Build.Dense(names.Length, names.Length, (i, j) => Covariance(names[i], names[j]));
        var covariance = carry * stated.TransposeAndMultiply(carry);

        Dictionary<string, double> errors = new(candidate.Uncertainties, StringComparer.OrdinalIgnoreCase);
        Dictionary<string, double> correlations = [];
        int[] uncertain = [.. Enumerable.Range(0, names.Length).Where(i => covariance[i, i] > 0)];
        foreach (var i in uncertain)
        {
            errors[names[i]] = Math.Sqrt(covariance[i, i]);
            foreach (var j in uncertain.Where(j => j > i && candidate.Correlations.Count > 0))
            {
                correlations[$"{names[i]},{names[j]}"] = Math.Clamp(covariance[i, j] / (errors[names[i]] * Math.Sqrt(covariance[j, j])), -1, 1);
            }
        }

        return candidate with { Uncertainties = errors, Correlations = correlations };
    }
}
