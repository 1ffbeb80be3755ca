using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Searches;

/// <summary>The candidate that a first search would report of a signal: smooth, and off by normal errors that it states.</summary>
internal static class ReportedCandidate
{
    // Apart from the other streams of an injection.
    private const long Stream = -5;

    /// <summary>The parameters that have errors. Refuses errors of any that the signal lacks, or that no search reports.</summary>
    public static Parameter[] ParametersOf(Candidate errors, Template signal) => errors.Uncertainties.Count == 0
        ? throw new InputException("CandidateError holds no errors. Give a table such as @{ F0 = 1e-5; F1 = 1e-12 }, or a candidate with errors.")
        : [.. errors.Uncertainties.Select(error => ParameterOf(error.Key, error.Value, signal)).OrderBy(ParameterTable.Place)];

    /// <summary>Draws the candidate of a signal in data that spans two GPS times.</summary>
    /// <param name="signal">The signal.</param>
    /// <param name="errors">The errors, their correlations, the time at which they hold and the search that gave them.</param>
    /// <param name="span">The start and the end of the data.</param>
    /// <param name="hasLongestStretch">Gives it the spins of the longest stretch between glitches, and not those before the first.</param>
    /// <param name="seed">The injection's seed.</param>
    public static Candidate Of(Signal signal, Candidate errors, (double Start, double End) span, bool hasLongestStretch, long seed)
    {
        double[] edges = [span.Start, .. signal.GlitchTime, span.End];
        var stretch = hasLongestStretch ? Enumerable.Range(0, edges.Length - 1).MaxBy(k => edges[k + 1] - edges[k]) : 0;
        var time = errors.ReferenceTime ?? signal.ReferenceTime;
        var smooth = new Template(signal.SpinsAfter(stretch, time), signal.Sky, time) { Orbit = signal.Orbit, OngoingDecays = signal.OngoingDecays };

        var parameters = ParametersOf(errors, signal);
        var random = new RandomStream(seed, Stream);
        var normals = Vector<double>.Build.Dense(parameters.Length);
        for (var k = 0; k < normals.Count; k++)
        {
            normals[k] = random.NextNormals().First;
        }

        var (alpha, delta) = (signal.Alpha, signal.Delta);
        foreach (var (parameter, deviations) in parameters.Zip(Root(errors, parameters) * normals))
        {
            var value = parameter.ValueIn(smooth) + deviations * errors.Uncertainties[parameter.Name];
            switch (parameter.Kind)
            {
                case ParameterKind.Alpha:
                    alpha = value;
                    break;
                case ParameterKind.Delta:
                    delta = value;
                    break;
                default:
                    smooth = parameter.With(smooth, Math.Clamp(value, parameter.Info.Least, parameter.Info.Most));
                    break;
            }
        }

        return Candidate.From(new Template(smooth) { Sky = OnSphere(alpha, delta) }) with
        {
            Uncertainties = errors.Uncertainties,
            Correlations = errors.Correlations,
            Search = errors.Search,
        };
    }

    private static Parameter ParameterOf(string name, double error, Template signal)
    {
        InputException.RequireBetween(error, 0, double.MaxValue, $"The CandidateError of {name}");
        var parameter = ParameterTable.Find(name);
        var isReported = parameter is { Kind: ParameterKind.Spin }
            || (parameter is { Info: { OfGlitch: false, IsEdge: false } } && Parameter.AllOf(signal).Any(parameter.IsSameAs));
        return isReported ? parameter! : throw new InputException(
            $"CandidateError has '{name}', which the candidates do not have. Give errors of the spins, the sky and, for a binary, the orbit.");
    }

    // The symmetric root of the correlations. A toplist's are nearly singular, so rounding may leave an eigenvalue just below zero.
    private static Matrix<double> Root(Candidate errors, Parameter[] parameters)
    {
        double Of(int i, int j) => errors.Correlations.GetValueOrDefault($"{parameters[i].Name},{parameters[j].Name}");
        var evd = Matrix<double>.Build.Dense(parameters.Length, parameters.Length, (i, j) => i == j ? 1 : Of(i, j) != 0 ? Of(i, j) : Of(j, i))
            .Evd(Symmetricity.Symmetric);
        return evd.EigenValues.All(value => value.Real > -1e-3)
            ? evd.EigenVectors * evd.D.Map(value => Math.Sqrt(Math.Max(0, value))) * evd.EigenVectors.Transpose()
            : throw new InputException("The correlations of CandidateError contradict one another. Correct them, or leave them out.");
    }

    // A step across a pole comes down on the other side.
    private static SkyPosition OnSphere(double alpha, double delta)
    {
        alpha += Math.Cos(delta) < 0 ? Math.PI : 0;
        return new(alpha - Math.Tau * Math.Floor(alpha / Math.Tau), Math.Abs(delta) <= Math.PI / 2 ? delta : Math.Asin(Math.Sin(delta)));
    }
}
