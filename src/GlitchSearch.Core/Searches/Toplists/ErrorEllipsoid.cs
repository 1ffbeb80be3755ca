using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Searches;

/// <summary>
/// The covariance of one row's parameters. Two of its deviations enclose the templates that are as near to the row, in the first
/// stage's metric, as a signal is to its loudest row.
/// </summary>
internal sealed class ErrorEllipsoid
{
    public const double Deviations = 2;

    // Noise and gaps move a weak signal's loudest row by about this mismatch, beyond that of the bank.
    private const double NoiseMismatch = 0.5;

    private const double UsualMismatch = 1;

    // A row further than this from its signal has lost nearly all of it, however coarse the grid.
    private const double MostMismatch = 25;

    private const double MostSkyError = 0.3;

    private readonly Candidate _row;
    private readonly Parameter[] _free;
    private readonly StageMetric _metric;
    private readonly double _middle, _frequency, _alpha, _delta;

    public ErrorEllipsoid(Candidate row, Parameter[] free, StageMetric metric, double middle)
    {
        (_row, _free, _metric, _middle) = (row, free, metric, middle);
        (_alpha, _delta) = (row.Alpha ?? 0, row.Delta ?? 0);
        _frequency = Taylor.Frequency(row.Spins.Span(), middle - row.ReferenceTime ?? 0);
    }

    /// <summary>The mismatch from a row out to which a follow-up searches, which is three errors.</summary>
    public static double SearchedMismatch(FirstStage? search) =>
        (NoiseMismatch + (search?.Mismatch ?? UsualMismatch)) * 9 / (Deviations * Deviations);

    /// <summary>The covariance, in the order of the free parameters.</summary>
    public Matrix<double> Covariance()
    {
        var wide = Matrix<double>.Build.DenseOfArray(_metric.Elements);
        var slopes = Matrix<double>.Build.DenseOfColumnArrays(_free.Select(Slopes));
        var reach = NoiseMismatch + (_row.Search!.Mismatch ?? GridMismatch(slopes.TransposeThisAndMultiply(wide * slopes)));
        wide *= Deviations * Deviations / reach;

        // The work is done at the middle of the span, where the spins are the least correlated.
        var carry = Matrix<double>.Build.Dense(_free.Length, _free.Length, (i, j) => Carried(_free[i], _free[j]));
        var precision = slopes.TransposeThisAndMultiply(wide * slopes);
        for (var i = 0; i < _free.Length; i++)
        {
            precision[i, i] += Math.Pow(MostError(_free[i]), -2);
            if (_free[i].Kind > ParameterKind.Delta && _row.Search.Ranges.GetValueOrDefault(_free[i].Name) is { } range)
            {
                var known = carry.Row(i) / (range.Maximum - range.Minimum);
                precision += known.OuterProduct(known);
            }
        }

        var covariance = Inverse(precision);
        if (Array.FindIndex(_free, parameter => parameter.Kind == ParameterKind.Alpha) is >= 0 and var alphaIndex)
        {
            covariance = new SkyRidge(wide, slopes, alphaIndex, _metric.Spins, (_alpha, _delta, _frequency)).Enclose(covariance);
        }

        return carry * covariance.TransposeAndMultiply(carry);
    }

    private static Matrix<double> Inverse(Matrix<double> precision)
    {
        var scales = precision.Diagonal().PointwiseSqrt().DivideByThis(1);
        var scaling = scales.OuterProduct(scales);
        var unit = precision.PointwiseMultiply(scaling) + 1e-11 * Matrix<double>.Build.DenseIdentity(scales.Count);
        return unit.Inverse().PointwiseMultiply(scaling);
    }

    // The derivatives of the metric's coordinates by a parameter.
    private double[] Slopes(Parameter parameter)
    {
        var slopes = new double[_metric.Size];
        var sky = slopes.AsSpan(_metric.Spins);
        switch (parameter.Kind)
        {
            case ParameterKind.Spin:
                slopes[parameter.Order] = 1;
                break;
            case ParameterKind.Alpha:
                StageMetric.Write(_frequency * Math.Cos(_delta) * new SkyFrame(_alpha + Math.PI / 2, 0).Direction, sky);
                break;
            case ParameterKind.Delta:
                StageMetric.Write(_frequency * new SkyFrame(_alpha, _delta + Math.PI / 2).Direction, sky);
                break;
            default:
                sky[3 + (parameter.Kind - ParameterKind.OrbitAsini)] = _frequency;
                break;
        }

        return slopes;
    }

    // No point is further from a rectangular grid than half a step along each axis, less what the axes before it make up for.
    private double GridMismatch(Matrix<double> metric)
    {
        double sum = 0;
        for (var i = 0; i < _free.Length; i++)
        {
            var step = _row.Search!.Ranges.GetValueOrDefault(_free[i].Name)?.Step ?? 0;
            var column = metric.Column(i);
            if (column[i] > 0)
            {
                sum += column[i] * step * step / 4;
                metric -= column.OuterProduct(column) / column[i];
            }
        }

        return Math.Clamp(sum, UsualMismatch, MostMismatch);
    }

    // Where the metric does not resolve a parameter, three errors cover about all the values that it can have.
    private double MostError(Parameter parameter) => parameter.Kind switch
    {
        ParameterKind.Spin => double.PositiveInfinity,
        ParameterKind.Alpha => Math.Min(MostSkyError / Math.Abs(Math.Cos(_delta)), Math.PI / 3),
        ParameterKind.Delta => MostSkyError,
        ParameterKind.OrbitAsini => _row.Orbit!.Asini / 3,
        ParameterKind.OrbitPeriod => _row.Orbit!.Period / 30,
        ParameterKind.OrbitTp => _row.Orbit!.Period / 6,
        ParameterKind.OrbitEccentricity => 0.1,
        _ => Math.PI / 3,
    };

    // The derivative of a parameter as the row states it by one at the middle of the span.
    private double Carried(Parameter stated, Parameter atMiddle) => (stated.Kind, atMiddle.Kind) switch
    {
        (ParameterKind.Spin, ParameterKind.Spin) when atMiddle.Order > stated.Order =>
            Taylor.Frequency([.. new double[atMiddle.Order - stated.Order], 1], _row.ReferenceTime - _middle ?? 0),
        (ParameterKind.OrbitTp, ParameterKind.OrbitPeriod) => (_row.Orbit!.Tp - StageMetric.Periapsis(_row.Orbit, _middle)) / _row.Orbit.Period,
        _ => stated == atMiddle ? 1 : 0,
    };
}
