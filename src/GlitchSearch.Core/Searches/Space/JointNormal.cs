using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Prior = GlitchSearch.Sampling.Prior;

namespace GlitchSearch.Searches;

/// <summary>
/// Maps some coordinates of the unit cube onto a multivariate normal, one conditional distribution after another. Each is cut
/// to its parameter's range and normalised again (Geweke 1991), so the prior is proper and never leaves the box.
/// </summary>
internal sealed class JointNormal
{
    private readonly int[] _coordinates, _indices;
    private readonly Prior[] _priors;
    private readonly Matrix<double> _correlation;
    private readonly double[][] _factor;

    private JointNormal(int[] coordinates, int[] indices, Prior[] priors, Matrix<double> correlation)
    {
        _coordinates = coordinates;
        _indices = indices;
        _priors = priors;
        _correlation = correlation;
        _factor = correlation.Cholesky().Factor.ToRowArrays();
    }

    /// <summary>The joint prior of those free parameters that take part in the correlations; null for fewer than two.</summary>
    public static JointNormal? Of(PriorCorrelations? correlations, Parameter[] parameters, Prior[] priors, int[] free)
    {
        int[] rows = [.. free.Select(index => correlations?.RowOf(parameters[index], priors[index]) ?? -1)];
        int[] coordinates = [.. Enumerable.Range(0, free.Length).Where(k => rows[k] >= 0)];
        if (correlations is null || coordinates.Length < 2)
        {
            return null;
        }

        double Coefficient(int i, int j) =>
            correlations.Coefficients[rows[coordinates[i]] * correlations.Parameters.Count + rows[coordinates[j]]];
        int[] indices = [.. coordinates.Select(k => free[k])];
        var matrix = Matrix<double>.Build.Dense(indices.Length, indices.Length, Coefficient);
        return new(coordinates, indices, [.. indices.Select(index => priors[index])], matrix);
    }

    public bool Covers(int coordinate) => _coordinates.Contains(coordinate);

    /// <summary>The correlation of two parameters, given by their indices among the values.</summary>
    public double Correlation(int first, int second)
    {
        var row = Array.IndexOf(_indices, first);
        var column = Array.IndexOf(_indices, second);
        return first == second ? 1 : row >= 0 && column >= 0 ? _correlation[row, column] : 0;
    }

    /// <summary>
    /// A coordinate after its parameter has moved by an offset, or by its standard deviation given those before it if less.
    /// </summary>
    public double Moved(int coordinate, double unit, double offset)
    {
        var row = Array.IndexOf(_coordinates, coordinate);
        return Cumulative(Quantile(unit) + Math.Clamp(offset / (_priors[row].Second * _factor[row][row]), -1, 1));
    }

    public void ToValues(ReadOnlySpan<double> point, Span<double> values)
    {
        Span<double> scores = stackalloc double[_indices.Length];
        for (var i = 0; i < scores.Length; i++)
        {
            var (mean, deviation, low, high) = Conditional(i, scores);

            // The lower tail of the normal is the accurate one, so a range above the mean is mirrored.
            var unit = point[_coordinates[i]];
            scores[i] = low > 0 ? -Truncated(1 - unit, -high, -low) : Truncated(unit, low, high);
            values[_indices[i]] = Math.Clamp(mean + deviation * scores[i], _priors[i].Minimum, _priors[i].Maximum);
        }
    }

    public void ToPoint(ReadOnlySpan<double> values, Span<double> point)
    {
        Span<double> scores = stackalloc double[_indices.Length];
        for (var i = 0; i < scores.Length; i++)
        {
            var (mean, deviation, low, high) = Conditional(i, scores);
            scores[i] = (values[_indices[i]] - mean) / deviation;
            var unit = low > 0 ? 1 - Share(-scores[i], -high, -low) : Share(scores[i], low, high);
            point[_coordinates[i]] = Math.Clamp(unit, 1e-15, 1 - 1e-15);
        }
    }

    private static double Cumulative(double score) => score < -38 ? 0 : score > 9 ? 1 : SpecialFunctions.Erfc(-score / Constants.Sqrt2) / 2;

    private static double Quantile(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);

    private static double Truncated(double unit, double low, double high)
    {
        var below = Cumulative(low);
        var inside = Cumulative(high) - below;
        return inside > 0 ? Math.Clamp(Quantile(below + unit * inside), low, high) : high;
    }

    private static double Share(double score, double low, double high)
    {
        var inside = Cumulative(high) - Cumulative(low);
        return inside > 0 ? (Cumulative(score) - Cumulative(low)) / inside : 0.5;
    }

    // A parameter's normal given the scores of those before it, and the ends of its range as scores of that normal.
    private (double Mean, double Deviation, double Low, double High) Conditional(int row, ReadOnlySpan<double> scores)
    {
        var prior = _priors[row];
        double offset = 0;
        for (var j = 0; j < row; j++)
        {
            offset += _factor[row][j] * scores[j];
        }

        var mean = prior.First + prior.Second * offset;
        var deviation = prior.Second * _factor[row][row];
        return (mean, deviation, (prior.Minimum - mean) / deviation, (prior.Maximum - mean) / deviation);
    }
}
