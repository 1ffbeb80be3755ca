using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Vetting;

/// <summary>
/// Fits a linear model and timing noise of one strength to a series: generalised least squares, as in pulsar timing, repeated on the
/// true likelihood of the phases until it has reached the top.
/// </summary>
internal sealed class PhaseSolver
{
    private const int MostSteps = 10;

    private readonly Matrix<double>? _precision;
    private readonly double _lnDeterminant;
    private CycleCounts? _cycles;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PhaseSolver(LinearModel model, SpinWalk walk, WalkFilter? filter = null)
    {
        (Model, Walk, Filter) = (model, walk, filter ?? new(model.Series, walk));
        Innovations = Array.ConvertAll(model.Slopes, Filter.Innovations);
        var count = Innovations.Length;
        Root = new double[count][];
        if (count == 0)
        {
            return;
        }

        // The small excess on the diagonal keeps the matrix positive where rounding would not.
        _precision = Matrix<double>.Build.Dense(count, count);
        for (var i = 0; i < count; i++)
        {
            for (var k = 0; k <= i; k++)
            {
                var ofData = Columns.Dot(Innovations[i], Innovations[k], Filter.Precisions) * (i == k ? 1 + 1e-13 : 1);
                _precision[i, k] = _precision[k, i] = ofData + model.PriorPrecision.Rows[i][k];
            }
        }

        var cholesky = _precision.Cholesky();
        _lnDeterminant = cholesky.DeterminantLn;
        for (var i = 0; i < count; i++)
        {
            var diagonal = cholesky.Factor.At(i, i);
            Root[i] = new double[count];
            Root[i][i] = 1 / diagonal;
            for (var k = 0; k < i; k++)
            {
                Root[i].Add(-cholesky.Factor.At(i, k) / diagonal, Root[k]);
            }
        }
    }

    public LinearModel Model { get; }

    public SpinWalk Walk { get; }

    public WalkFilter Filter { get; }

    /// <summary>The innovations of each column of the model.</summary>
    public double[][] Innovations { get; }

    /// <summary>The rows of the matrix R for which the posterior covariance of the offsets is R' R.</summary>
    public double[][] Root { get; }

    /// <summary>The whole cycles at the model's breaks.</summary>
    public CycleCounts Cycles => _cycles ??= new(this);

    /// <summary>The logarithm of the share of the normal priors, of coordinates and walk, that the data leaves.</summary>
    public double LnOccam => Filter.LnOccam + (Model.PriorPrecision.LnDeterminant - _lnDeterminant) / 2;

    private PhaseSeries Series => Model.Series;

    /// <summary>R times a vector.</summary>
    public double[] Reduce(double[] vector) => Array.ConvertAll(Root, row => Columns.Dot(row, vector));

    /// <summary>R' times a vector. Standard normal values become a draw of the offsets about their mean.</summary>
    public double[] Expand(double[] vector)
    {
        var offsets = new double[Root.Length];
        for (var i = 0; i < Root.Length; i++)
        {
            offsets.Add(vector[i], Root[i]);
        }

        return offsets;
    }

    /// <summary>The part of a further column, given by its innovations, that the model's own can take up; reduced by R.</summary>
    public double[] Shared(double[] innovations) =>
        Reduce(Array.ConvertAll(Innovations, own => Columns.Dot(own, innovations, Filter.Precisions)));

    /// <summary>The posterior covariance of two offsets.</summary>
    public double Covariance(int i, int k)
    {
        double sum = 0;
        foreach (var row in Root)
        {
            sum += row[i] * row[k];
        }

        return sum;
    }

    /// <summary>The standard deviation of a coordinate under the posterior, in its own unit.</summary>
    public double Deviation(int i) => Model.Coordinates.Axes[i].Scale * Math.Sqrt(Covariance(i, i));

    /// <summary>The squared number of standard errors by which some coordinates together differ from zero.</summary>
    public double ChiSquared(double[] values, int[] indices)
    {
        if (indices.Length == 0)
        {
            return double.PositiveInfinity;
        }

        var sizes = Vector<double>.Build.Dense(indices.Length, i => values[indices[i]] / Model.Coordinates.Axes[indices[i]].Scale);
        return sizes * Matrix<double>.Build.Dense(indices.Length, indices.Length, (i, k) => Covariance(indices[i], indices[k])).LU()
            .Solve(sizes);
    }

    /// <summary>What a further column of any size would add to a solution's 2F.</summary>
    public double Gain(PhaseSolution solution, double[] column)
    {
        // A column that the model's own take up to within rounding adds nothing.
        const double LeastShare = 1e-9;
        var innovations = Filter.Innovations(column);
        var (own, shared) = (Columns.Dot(innovations, innovations, Filter.Precisions), Shared(innovations));
        var left = own - Columns.Dot(shared, shared);
        return left > LeastShare * own ? Math.Pow(Columns.Dot(column, solution.Weighted), 2) / left : 0;
    }

    /// <summary>The measured phases less what a solution's offsets add.</summary>
    public double[] Residuals(PhaseSolution solution) =>
        solution.Wander.Plus(1, [.. solution.Weighted.Zip(Filter.Variances, (weighted, variance) => weighted * variance)]);

    /// <summary>
    /// The solution for phases that are normal about the series' own template, which holds while the signal stays near it.
    /// </summary>
    public PhaseSolution Linear(bool countsCycles)
    {
        var measured = Measured(new double[Series.Count], Series.Scores);
        var solution = countsCycles ? Counted(measured) : Solve(measured, Model.Pulls);
        var f = Series.F
            + (Columns.Dot(Series.Scores, Series.Scores, Filter.Variances) - Columns.Dot(solution.Weighted, solution.Weighted,
                Filter.Variances)) / 2;
        return solution with { F = f, LnPosterior = f - Penalty(solution) };
    }

    /// <summary>
    /// The peak nearest to some phases, which count from the series' template; a climb that stays below a floor ends early.
    /// </summary>
    public PhaseSolution Climb(double[]? phases = null, double floor = double.NegativeInfinity, int mostSteps = MostSteps)
    {
        var scores = phases is null ? Series.Scores : new double[Series.Count];
        if (phases is not null)
        {
            Series.Evaluate(phases, scores);
        }

        var best = Evaluated(Counted(Measured(phases ?? new double[Series.Count], scores)), out phases, out scores);
        for (var step = 1; step < mostSteps && best.LnPosterior > floor; step++)
        {
            // A step that overshoots is tried again at a third of its length.
            var full = Solve(Measured(phases, scores), Model.Pulls);
            var next = Evaluated(full, out phases, out scores);
            next = next.LnPosterior < best.LnPosterior ? Evaluated(best.Towards(full, 1.0 / 3), out phases, out scores) : next;
            var gain = next.LnPosterior - best.LnPosterior;
            best = gain > 0 ? next : best;
            if (!(gain > Tuning.Default.LeastGain))
            {
                break;
            }
        }

        return best;
    }

    /// <summary>The logarithm of the prior mean of the likelihood about a solution, by Laplace's method.</summary>
    public double LnEvidence(PhaseSolution solution, bool countsCycles = true)
    {
        var values = Model.ValuesAt(solution.Offsets);
        var corrections = Model.Coordinates.Axes.Select((axis, i) => axis.LnCorrection(values[i], Deviation(i))).Sum();
        return solution.LnPosterior + LnOccam + corrections + (countsCycles ? Cycles.LnMultiplicity(solution) : 0);
    }

    /// <summary>The radians by which a solution is ahead of the series' template.</summary>
    public double[] PhasesOf(PhaseSolution solution) => Model.PhaseOf(solution.Offsets).Add(1, solution.Wander).Add(-1, Model.Baseline);

    /// <summary>
    /// The template of a solution. Sky, orbit and time scales are not linear: a step in them adds a phase of second order, of which
    /// the other coordinates take out what they can. Where much is left, the model is linearised again, at most so often.
    /// </summary>
    public Template TemplateOf(PhaseSolution solution, int mostModels = 5)
    {
        const int MostCorrections = 4;
        const double CloseEnough = 0.05, FarOff = 10;
        var wanted = Model.PhaseOf(solution.Offsets).Add(-1, Model.Baseline);
        var (offsets, wander) = (solution.Offsets, solution.Wander);
        var (best, least) = ((Model.Template, Wander: wander), double.PositiveInfinity);
        for (var round = 0; round < MostCorrections && least > CloseEnough && Model.TemplateAt(offsets) is { } template; round++)
        {
            var missing = Series.AheadOf(template).Add(1, wanted);
            var innovations = Filter.Innovations(missing);
            var misfit = Columns.Dot(innovations, innovations, Filter.Precisions);
            if (misfit < least)
            {
                (best, least) = ((template, wander), misfit);
            }

            offsets = misfit > CloseEnough ? offsets.Plus(1, Expand(Shared(innovations))) : offsets;
        }

        if (least > FarOff && double.IsFinite(least) && mostModels > 1)
        {
            var nearer = new PhaseSolver(new(Model.Prior, Series, best.Template, Model.Level), Walk, Filter);
            var measured = Residuals(solution).Add(1, wanted).Add(1, nearer.Model.Baseline);
            return nearer.TemplateOf(nearer.Solve(measured, nearer.Model.Pulls), mostModels - 1);
        }

        return Walk == TrackFit.Steady
            ? best.Template
            : new(best.Template) { Wander = PhaseTable.Sum(best.Template.Wander, Table(best.Wander)) };
    }

    // Each sample measures the phase at which it stands, plus its score over its weight.
    private double[] Measured(double[] phases, double[] scores)
    {
        var measured = phases.Plus(1, Model.Baseline);
        for (var j = 0; j < measured.Length; j++)
        {
            measured[j] += scores[j] * Filter.Variances[j];
        }

        return measured;
    }

    private PhaseSolution Counted(double[] measured)
    {
        var solution = Solve(measured, Model.Pulls);
        return Cycles.Recount(solution, measured) ? Solve(measured, Model.Pulls) : solution;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PhaseSolution Solve(double[] measured, double[] pulls)
    {
        var innovations = Filter.Innovations(measured);
        var gradient = new double[pulls.Length];
        for (var i = 0; i < gradient.Length; i++)
        {
            gradient[i] = Columns.Dot(Innovations[i], innovations, Filter.Precisions) - Columns.Dot(Model.PriorPrecision.Rows[i], pulls);
        }

        var offsets = _precision is null ? [] : Model.WithinEnds(Expand(Reduce(gradient)), _precision, gradient);
        var wander = (double[])measured.Clone();
        for (var i = 0; i < offsets.Length; i++)
        {
            innovations.Add(-offsets[i], Innovations[i]);
            wander.Add(-offsets[i], Model.Slopes[i]);
        }

        var weighted = Filter.Weighted(innovations);
        for (var j = 0; j < wander.Length; j++)
        {
            wander[j] -= weighted[j] * Filter.Variances[j];
        }

        return new(offsets, wander, weighted);
    }

    private PhaseSolution Evaluated(PhaseSolution solution, out double[] phases, out double[] scores)
    {
        (phases, scores) = (PhasesOf(solution), new double[Series.Count]);
        var f = Series.Evaluate(phases, scores).F;
        return solution with { F = f, LnPosterior = f - Penalty(solution) };
    }

    // The walk is its covariance times the weighted residuals, so its prior needs no inverse.
    private double Penalty(PhaseSolution solution) =>
        (Model.PriorMisfit(solution.Offsets) + (Walk == TrackFit.Steady ? 0 : Columns.Dot(solution.Weighted, solution.Wander))) / 2;

    // Beyond the samples the phase goes on at the frequency of the nearer end.
    private PhaseTable? Table(double[] wander)
    {
        List<double> times = [], cycles = [];
        for (var j = 0; j < wander.Length; j++)
        {
            if (Filter.Variances[j] > 0)
            {
                times.Add(Series.Times[j]);
                cycles.Add(wander[j] / Math.Tau);
            }
        }

        if (times.Count < 2)
        {
            return null;
        }

        const double Margin = 3600;
        double Beyond(Index end, Index next, double time) =>
            cycles[end] + (cycles[end] - cycles[next]) / (times[end] - times[next]) * (time - times[end]);

        var (start, end) = (Model.Prior.Start - Margin, Model.Prior.End + Margin);
        return new([start, .. times, end], [Beyond(0, 1, start), .. cycles, Beyond(^1, ^2, end)]);
    }
}
