using GlitchSearch.Sampling;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Searches;

/// <summary>Turns a posterior into the prior of the next search: a multivariate normal (Tenorio, Keitel and Sintes 2021).</summary>
internal static class PosteriorPrior
{
    /// <summary>
    /// The next search often sees the same data again, and would then narrow a normal posterior by sqrt(1 + 1 / w^2) for no
    /// reason. Widened by w = 2 an interval shrinks by 11 % at most, and tails heavier than a normal's stay inside.
    /// </summary>
    public const double Widening = 2;

    // In widened standard deviations. It bounds the band that the search needs, and loses 6e-5 of the mass.
    private const double Cut = 4;

    // Keeps the matrix positive definite where the samples lie in a plane.
    private const double Shrinkage = 1e-12;

    public static SearchSpace Of(McmcResult result)
    {
        List<Parameter> parameters = [];
        List<Prior> priors = [];
        List<double[]> scores = [];
        var space = result.Space;
        foreach (var parameter in result.Parameters.Where(p => p.Kind != ParameterKind.PhaseJump))
        {
            var samples = result.GetSamples(parameter.Name);
            var (mean, deviation) = samples.MeanStandardDeviation();
            if (!(mean + deviation > mean))
            {
                continue;
            }

            var prior = Normal(parameter, result.Space, mean, Widening * deviation);
            space = space.With(parameter.Kind, prior, parameter.Order, parameter.Glitch);
            parameters.Add(parameter);
            priors.Add(prior);
            scores.Add([.. samples.Select(sample => (sample - mean) / deviation)]);
        }

        double Coefficient(double[] x, double[] y) => x == y ? 1 : (1 - Shrinkage) * Correlation.Pearson(x, y);
        double[] coefficients = [.. scores.SelectMany(x => scores.Select(y => Coefficient(x, y)))];
        return space with { Correlations = new() { Parameters = parameters, Priors = priors, Coefficients = coefficients } };
    }

    // The old range still holds, unless it was a whole circle, which has no ends.
    private static Prior Normal(Parameter parameter, SearchSpace space, double mean, double deviation)
    {
        var old = space.PriorOf(parameter.Kind, parameter.Order, parameter.Glitch)!;
        var normal = Prior.Normal(mean, deviation).Within(mean - Cut * deviation, mean + Cut * deviation);
        return CircularSamples.WholePeriod(parameter, space) is { } period
            ? normal.Within(mean - period / 2, mean + period / 2)
            : normal.Within(old.Minimum, old.Maximum);
    }
}
