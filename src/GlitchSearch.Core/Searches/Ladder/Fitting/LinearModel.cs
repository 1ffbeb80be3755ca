using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Lanes = System.Numerics.Vector<double>;

namespace GlitchSearch.Ladder;

/// <summary>
/// A fit near one template, where the phase is linear in the coordinates and the posterior is normal. Offsets count in
/// standard deviations of the prior. The slopes belong to the fitter that made it, and hold until it makes another.
/// </summary>
internal sealed class LinearModel
{
    private static readonly Vector3D[] Directions = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];

    private readonly Vector<double> _gradient;
    private readonly Template _template;

    // For each of the directions, the offsets of the spins that best undo a small turn of the source that way.
    private readonly Vector<double>[] _undoing = [];

    /// <summary>Linearises about a template, given each node's first and second derivative of ln L by its phase.</summary>
    public LinearModel(
        Fitter fitter, Coordinates coordinates, double[] values, Template template, int[] segments, double[] torque, double[] stiffness)
    {
        Coordinates = coordinates;
        Values = values;
        _template = template;
        var count = coordinates.Count;
        var skyMoves = coordinates.IndexOf(ParameterKind.Alpha) >= 0 || coordinates.IndexOf(ParameterKind.Delta) >= 0;
        var spins = coordinates.Axes.Count(axis => axis.Parameter.Kind == ParameterKind.Spin);
        Slopes = fitter.Columns(count + (skyMoves && spins > 0 ? Directions.Length : 0));
        fitter.Slopes.Prepare(template);
        for (var i = 0; i < Slopes.Length; i++)
        {
            if (i < count)
            {
                fitter.Slopes.Fill(coordinates, i, coordinates.Axes[i].Scale, Slopes[i]);
            }
            else
            {
                fitter.Slopes.FillAlong(Directions[i - count], Slopes[i]);
            }

            RemoveMeans(Slopes[i], segments, stiffness);
        }

        if (count == 0)
        {
            _gradient = null!;
            return;
        }

        Precision = PrecisionOf(Slopes[..count], stiffness);
        Factor = Precision.Cholesky();
        _gradient = Vector<double>.Build.Dense(count, i => Dot(Slopes[i], torque, null) - coordinates.Pull(i, values[i]));
        if (Slopes.Length > count)
        {
            var ofSpins = Precision.SubMatrix(0, spins, 0, spins).Cholesky();
            Vector<double> Pull(double[] turn) => Vector<double>.Build.Dense(spins, i => -Dot(Slopes[i], turn, stiffness));

            _undoing = [.. Slopes[count..].Select(turn => ofSpins.Solve(Pull(turn)))];
        }
    }

    /// <summary>The step that gains nothing, and so is never taken.</summary>
    public static (Vector<double> Offsets, double Gain) NoStep => (null!, 0);

    public Coordinates Coordinates { get; }

    public double[] Values { get; }

    /// <summary>For each coordinate, the phase per offset at each node, less its mean in the node's segment.</summary>
    public double[][] Slopes { get; }

    /// <summary>The inverse covariance of the posterior; null without a coordinate.</summary>
    private Matrix<double>? Precision { get; }

    public Cholesky<double>? Factor { get; }

    /// <summary>The sum over nodes of x y, or of x y z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double[] x, double[] y, double[]? z)
    {
        var sum = Lanes.Zero;
        var node = 0;
        for (; node <= x.Length - Lanes.Count; node += Lanes.Count)
        {
            var product = new Lanes(x, node) * new Lanes(y, node);
            sum += z is null ? product : product * new Lanes(z, node);
        }

        var total = System.Numerics.Vector.Sum(sum);
        for (; node < x.Length; node++)
        {
            total += x[node] * y[node] * (z?[node] ?? 1);
        }

        return total;
    }

    /// <summary>The offsets to the top within the prior's ends, and what ln L and the prior should gain by them.</summary>
    public (Vector<double> Offsets, double Gain) NewtonStep()
    {
        if (Factor is null)
        {
            return NoStep;
        }

        var offsets = Factor.Solve(_gradient);
        var precision = Precision!.Clone();
        var gradient = _gradient.Clone();
        for (var round = 0; round < offsets.Count; round++)
        {
            // A coordinate that would pass an end is tied to it, and the others are solved for again.
            var index = Enumerable.Range(0, offsets.Count).MaxBy(i => Math.Abs(Inside(i, offsets[i]) - offsets[i]));
            var end = Inside(index, offsets[index]);
            if (Math.Abs(end - offsets[index]) * Math.Sqrt(Precision[index, index]) < 1e-3)
            {
                break;
            }

            var tie = 1e8 * Precision[index, index];
            precision[index, index] += tie;
            gradient[index] += tie * end;
            offsets = precision.Cholesky().Solve(gradient);
        }

        return (offsets, offsets * _gradient - offsets * (Precision * offsets) / 2);
    }

    /// <summary>
    /// The coordinates at some offsets. The sky is curved: a step in it adds a phase of second order that can be many
    /// radians, and the spins take out what they can of that. They depend on the sky alone, so volumes are kept.
    /// </summary>
    public double[] Move(Vector<double> offsets, bool staysInside = true)
    {
        var axes = Coordinates.Axes;
        var moved = new double[Values.Length];
        for (var i = 0; i < moved.Length; i++)
        {
            moved[i] = Values[i] + axes[i].Scale * (staysInside ? Inside(i, offsets[i]) : offsets[i]);
        }

        if (_undoing.Length == 0)
        {
            return moved;
        }

        double Change(ParameterKind kind) => Coordinates.IndexOf(kind) is >= 0 and var index ? moved[index] - Values[index] : 0;

        var (east, north) = PhaseSlopes.Tangents(_template.Alpha, _template.Delta);
        var alpha = Change(ParameterKind.Alpha);
        var delta = Change(ParameterKind.Delta);
        var bend = new SkyFrame(_template.Alpha + alpha, _template.Delta + delta).Direction
            - new SkyFrame(_template.Sky).Direction - alpha * east - delta * north;
        for (var i = 0; i < _undoing[0].Count; i++)
        {
            moved[i] += axes[i].Scale * bend.Dot(new(_undoing[0][i], _undoing[1][i], _undoing[2][i]));
            moved[i] = staysInside ? Math.Clamp(moved[i], axes[i].Least, axes[i].Most) : moved[i];
        }

        return moved;
    }

    /// <summary>The standard deviation of each coordinate under the posterior, in its own unit.</summary>
    public double[] Deviations()
    {
        // Column by column: MathNet solves for a whole matrix on all cores, whatever threads the search was given.
        double Variance(int i) => Factor!.Solve(Vector<double>.Build.Dense(Values.Length, k => k == i ? 1 : 0))[i];

        return [.. Coordinates.Axes.Select((axis, i) => axis.Scale * Math.Sqrt(Variance(i)))];
    }

    /// <summary>The logarithm of the share of the prior that the peak fills: Occam's factor.</summary>
    public double LnOccam()
    {
        var deviations = Deviations();
        var corrections = Coordinates.Axes.Select((axis, i) => axis.LnCorrection(Values[i], deviations[i])).Sum();
        return Coordinates.LnBell(Values) - (Factor?.DeterminantLn ?? 0) / 2 + corrections;
    }

    // The prior adds the identity. The small excess keeps the matrix positive where rounding would not.
    private static Matrix<double> PrecisionOf(double[][] slopes, double[] stiffness)
    {
        var precision = Matrix<double>.Build.Dense(slopes.Length, slopes.Length);
        for (var i = 0; i < slopes.Length; i++)
        {
            for (var j = 0; j <= i; j++)
            {
                precision[i, j] = precision[j, i] = Dot(slopes[i], slopes[j], stiffness);
            }

            precision[i, i] = precision[i, i] * (1 + 1e-13) + 1;
        }

        return precision;
    }

    // The amplitudes of a segment take up its mean phase.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void RemoveMeans(double[] slopes, int[] segments, double[] stiffness)
    {
        for (var segment = 0; segment < segments.Length - 1; segment++)
        {
            double sum = 0, weight = 1e-300;
            for (var node = segments[segment]; node < segments[segment + 1]; node++)
            {
                sum += stiffness[node] * slopes[node];
                weight += stiffness[node];
            }

            var mean = sum / weight;
            for (var node = segments[segment]; node < segments[segment + 1]; node++)
            {
                slopes[node] -= mean;
            }
        }
    }

    // The nearest offset that keeps a coordinate within the ends of its prior.
    private double Inside(int index, double offset)
    {
        var axis = Coordinates.Axes[index];
        var value = Values[index] + offset * axis.Scale;
        var isOutside = value < axis.Least || value > axis.Most;
        return isOutside ? (Math.Clamp(value, axis.Least, axis.Most) - Values[index]) / axis.Scale : offset;
    }
}
