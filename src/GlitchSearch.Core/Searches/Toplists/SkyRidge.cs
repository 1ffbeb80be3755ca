using GlitchSearch.Astronomy;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Searches;

/// <summary>
/// Corrects a linear covariance for the curvature of the sky. Where sky and spins are nearly degenerate, the templates that match a
/// row lie along a thin ridge. It bends away from a straight line, and may end sooner or later than the metric at the row says.
/// </summary>
/// <param name="metric">The elements of <see cref="StageMetric"/>, scaled so that a mismatch is a number of errors squared.</param>
/// <param name="slopes">The derivatives of its coordinates by the parameters.</param>
/// <param name="alphaIndex">The index of Alpha among the parameters; Delta follows it.</param>
/// <param name="skyIndex">The index of the first coordinate of the sky in the metric.</param>
/// <param name="row">The row's position and frequency.</param>
internal sealed class SkyRidge(
    Matrix<double> metric, Matrix<double> slopes, int alphaIndex, int skyIndex, (double Alpha, double Delta, double Frequency) row)
{
    private const double Deviations = ErrorEllipsoid.Deviations;

    // The ridge is followed to so many times its linear length, and at most this many radians. Its end is found to a tenth.
    private const double MostStretch = 3, MostLength = 0.6, Shortening = 0.9;

    private const int Passes = 3, MostSteps = 100;

    /// <summary>A covariance of which about two deviations hold the ridge.</summary>
    public Matrix<double> Enclose(Matrix<double> linear)
    {
        var (major, minor) = SkyAxes(linear);
        var variance = major * (linear * major);
        var along = linear * major / variance;
        var across = linear - variance * along.OuterProduct(along);
        var aside = Deviations * (across * minor) / Math.Sqrt(minor * (linear * minor));
        var fit = across * slopes.TransposeThisAndMultiply(metric);

        var longest = Math.Min(MostStretch * Deviations * Math.Sqrt(variance), MostLength);
        double[] ends = [End(along, longest, fit), -End(-along, longest, fit)];
        var covariance = across + Math.Pow(ends.Max(Math.Abs) / Deviations, 2) * along.OuterProduct(along);

        // Each end counts for half, so a bend that is the same at both is one error. Four points beside the ridge stand for its width.
        (double Along, double Aside, double Weight)[] rim = [(1, 0, 0.5), (0.6, 0.8, 0.25), (0.6, -0.8, 0.25)];
        foreach (var (end, point) in ends.SelectMany(_ => rim, (end, point) => (end, point)))
        {
            var shift = Shift(point.Along * end * along + point.Aside * aside, fit);
            covariance += point.Weight * shift.OuterProduct(shift);
        }

        return covariance;
    }

    // The furthest distance on the sky at which a template still matches.
    private double End(Vector<double> direction, double longest, Matrix<double> fit)
    {
        var length = longest;
        for (var step = 0; step < MostSteps; step++, length *= Shortening)
        {
            var offset = length * direction + Shift(length * direction, fit);
            var change = slopes * offset + Bend(offset);
            if (change * (metric * change) <= Deviations * Deviations)
            {
                break;
            }
        }

        return length;
    }

    // The change of the parameters, across the ridge, that brings a step in a straight line back to it.
    private Vector<double> Shift(Vector<double> step, Matrix<double> fit)
    {
        var shift = Vector<double>.Build.Dense(step.Count);
        for (var pass = 0; pass < Passes; pass++)
        {
            shift = -(fit * Bend(step + shift));
        }

        return shift;
    }

    // The change of the metric's coordinates over a step, less its linear part. The limit keeps steps past a pole finite.
    private Vector<double> Bend(Vector<double> step)
    {
        var (alpha, delta) = (Math.Clamp(step[alphaIndex], -2, 2), Math.Clamp(step[alphaIndex + 1], -1, 1));
        var moved = new SkyFrame(row.Alpha + alpha, row.Delta + delta).Direction - new SkyFrame(row.Alpha, row.Delta).Direction;
        var change = new double[metric.RowCount];
        StageMetric.Write(row.Frequency * moved, change.AsSpan(skyIndex));
        return Vector<double>.Build.Dense(change) - alpha * slopes.Column(alphaIndex) - delta * slopes.Column(alphaIndex + 1);
    }

    // The angles along the two axes of the ellipse on the sky, as linear functions of the parameters.
    private (Vector<double> Major, Vector<double> Minor) SkyAxes(Matrix<double> covariance)
    {
        var (at, cos) = (alphaIndex, Math.Max(1e-3, Math.Cos(row.Delta)));
        var angle = Math.Atan2(2 * cos * covariance[at, at + 1], cos * cos * covariance[at, at] - covariance[at + 1, at + 1]) / 2;
        Vector<double> Axis(double direction) =>
            Vector<double>.Build.Dense(covariance.RowCount, i => i == at ? cos * Math.Cos(direction) : i == at + 1 ? Math.Sin(direction) : 0);

        return (Axis(angle), Axis(angle + Math.PI / 2));
    }
}
