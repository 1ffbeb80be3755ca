using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<float>;

namespace GlitchSearch.Ladder;

/// <summary>
/// Carries a fit into nodes that it has not seen. Its posterior is the prior there, correlations included: only the few
/// directions in which that leaves the new phase open are searched, on a grid.
/// </summary>
internal sealed class Extrapolation
{
    // The grid reaches this many standard deviations, in steps that leave at most 0.6 radians rms.
    private const double Reach = 4;
    private const double StepRadians = 1.2;

    // The most products of a node and a point; the grid is made coarser beyond that, for as long as it can still find anything.
    private const double MostWork = 3e7, MostCoarsening = 2.5;

    // The sines that start a sweep cost as much as this many of its points.
    private const double SweepOverhead = 12;

    private readonly float[] _re;
    private readonly float[] _im;
    private readonly float[][] _phases;
    private readonly double[] _steps;
    private readonly double[] _point;
    private double _bestScore = double.NegativeInfinity;

    private Extrapolation(float[] re, float[] im, float[][] phases, double[] steps)
    {
        _re = re;
        _im = im;
        _phases = phases;
        _steps = steps;
        _point = new double[steps.Length];
        Best = new double[steps.Length];
    }

    private double[] Best { get; set; }

    /// <summary>The template that best fits a fit's nodes and those from <paramref name="from"/> up to <paramref name="to"/>.</summary>
    public static Template Into(Fitter fitter, TrackFit fit, int from, int to, FitOptions? options = null)
    {
        var model = fitter.Linearise(fit, options);
        var sums = fitter.Sums(fit.Template);
        var count = model.Values.Length;
        var length = to - from;
        double[] weights = [.. sums[from..to].Select(each => each.SnrSquared(fit.Amplitudes))];
        if (count == 0 || !(weights.Sum() > 0))
        {
            return fit.Template;
        }

        // In the posterior's own units, the directions along which the new phase varies independently.
        var whitening = model.Factor!.Factor.Inverse().Transpose();
        double[][] slopes = [.. whitening.EnumerateColumns().Select(column => Combined(model.Slopes, column, from, length))];
        var total = weights.Sum();
        var covariance = Matrix<double>.Build.Dense(count, count, (i, j) => LinearModel.Dot(slopes[i], slopes[j], weights) / total);
        var spread = covariance.Evd(Symmetricity.Symmetric);
        double Variance(int direction) => spread.EigenValues[direction].Real;

        int[] open = [.. Enumerable.Range(0, count).Where(k => Variance(k) * Reach * Reach > StepRadians * StepRadians)];
        double[] finest = [.. open.Select(k => StepRadians / Math.Sqrt(Variance(k)))];
        if (open.Length == 0 || Affordable(finest, length) is not { } steps)
        {
            return fit.Template;
        }

        var padded = (length + Lanes.Count - 1) / Lanes.Count * Lanes.Count;
        float[] Padded(IEnumerable<double> values) => [.. values.Select(value => (float)value), .. new float[padded - length]];

        var overlaps = sums[from..to].Select(each => each.Overlap(fit.Amplitudes)).ToArray();
        var search = new Extrapolation(
            Padded(overlaps.Select(each => each.Real)),
            Padded(overlaps.Select(each => each.Imaginary)),
            [.. open.Select(k => Padded(Combined(slopes, spread.EigenVectors.Column(k), 0, length)))],
            steps);
        search.Search(0, 0);
        var offsets = open.Select((k, i) => search.Best[i] * spread.EigenVectors.Column(k)).Aggregate((sum, each) => sum + each);
        return Fitter.TryWrite(model.Coordinates, model.Move(whitening * offsets)) ?? fit.Template;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Combined(double[][] columns, Vector<double> factors, int from, int length)
    {
        var sum = new double[length];
        for (var i = 0; i < factors.Count; i++)
        {
            var factor = factors[i];
            var column = columns[i];
            for (var node = 0; factor != 0 && node < length; node++)
            {
                sum[node] += factor * column[from + node];
            }
        }

        return sum;
    }

    // The steps, made as much coarser as the work over so many nodes asks; null where they would then find nothing.
    private static double[]? Affordable(double[] steps, int length)
    {
        for (var coarsening = 1.0; Work(steps, length) > MostWork; coarsening *= 1.1)
        {
            if (coarsening > MostCoarsening)
            {
                return null;
            }

            steps = [.. steps.Select(step => 1.1 * step)];
        }

        return steps;
    }

    // One sweep along the last axis for each point of the others. About half of the box lies within reach.
    private static double Work(double[] steps, int length)
    {
        var work = 0.5 * length * (2 * Reach / steps[^1] + SweepOverhead);
        foreach (var step in steps[..^1])
        {
            work *= 2 * Math.Floor(Reach / step) + 1;
        }

        return work;
    }

    // Visits the points within reach. The last axis has the finest steps.
    private void Search(int axis, double squares)
    {
        var count = (int)Math.Floor(Math.Sqrt(Math.Max(0, Reach * Reach - squares)) / _steps[axis]);
        if (axis == _steps.Length - 1)
        {
            Sweep(count, squares);
            return;
        }

        for (var k = -count; k <= count; k++)
        {
            _point[axis] = k * _steps[axis];
            Search(axis + 1, squares + _point[axis] * _point[axis]);
        }
    }

    // Along the last axis each step turns every node by the same angle again.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int count, double squares)
    {
        var step = _steps[^1];
        _point[^1] = -count * step;
        var overlaps = new Lanes[2 * count + 1];
        for (var node = 0; node < _re.Length; node += Lanes.Count)
        {
            var phase = Lanes.Zero;
            for (var axis = 0; axis < _point.Length; axis++)
            {
                phase += (float)_point[axis] * new Lanes(_phases[axis], node);
            }

            var (sin, cos) = System.Numerics.Vector.SinCos(phase);
            var (sinStep, cosStep) = System.Numerics.Vector.SinCos((float)step * new Lanes(_phases[^1], node));
            var re = new Lanes(_re, node) * cos + new Lanes(_im, node) * sin;
            var im = new Lanes(_im, node) * cos - new Lanes(_re, node) * sin;
            for (var k = 0; k < overlaps.Length; k++)
            {
                overlaps[k] += re;
                (re, im) = (re * cosStep + im * sinStep, im * cosStep - re * sinStep);
            }
        }

        for (var k = 0; k < overlaps.Length; k++)
        {
            _point[^1] = (k - count) * step;
            var score = 2 * System.Numerics.Vector.Sum(overlaps[k]) - (squares + _point[^1] * _point[^1]) / 2;
            if (score > _bestScore)
            {
                _bestScore = score;
                Best = [.. _point];
            }
        }
    }
}
