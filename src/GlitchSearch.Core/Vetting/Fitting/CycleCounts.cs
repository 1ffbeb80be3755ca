using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Vetting;

/// <summary>
/// The whole cycles that may have passed unseen at each break of a model. The likelihood repeats with each, so the evidence is a sum
/// over them. They are settled one by one, the surest first (integer bootstrapping; Teunissen 1998).
/// </summary>
internal sealed class CycleCounts
{
    // Keeps the covariance finite where a step cannot be measured at all: at most some hundred cycles are then counted.
    private const double LeastInformation = 1e-6;

    private readonly PhaseSolver _solver;
    private readonly double[][] _steps;
    private readonly double[][] _shared;
    private readonly Matrix<double>? _covariance;

    public CycleCounts(PhaseSolver solver)
    {
        _solver = solver;
        _steps = Array.ConvertAll(solver.Model.Breaks, solver.Model.Series.Step);
        var innovations = Array.ConvertAll(_steps, solver.Filter.Innovations);
        _shared = Array.ConvertAll(innovations, solver.Shared);
        double Information(int i, int k)
        {
            var own = Columns.Dot(innovations[i], innovations[k], solver.Filter.Precisions);
            var left = own - Columns.Dot(_shared[i], _shared[k]);
            return i == k ? Math.Max(0, left) + 1e-9 * own + LeastInformation : left;
        }

        _covariance = _steps.Length == 0 ? null : Matrix<double>.Build.Dense(_steps.Length, _steps.Length, Information).Inverse();
    }

    /// <summary>Takes the likeliest whole cycles out of some phases, given their solution; true if there were any.</summary>
    public bool Recount(PhaseSolution solution, double[] phases)
    {
        var counts = Settle(solution, (mean, _) => Math.Round(mean));
        for (var i = 0; i < counts.Length; i++)
        {
            phases.Add(-Math.Tau * counts[i], _steps[i]);
        }

        return counts.Any(count => count != 0);
    }

    /// <summary>The logarithm of the likelihood summed over all counts, relative to that of the likeliest.</summary>
    public double LnMultiplicity(PhaseSolution solution)
    {
        double sum = 0;
        Settle(solution, (mean, variance) =>
        {
            sum += Math.Log(Alternatives(mean, variance).Sum(each => each.Weight));
            return Math.Round(mean);
        });
        return sum;
    }

    /// <summary>What a random draw of the counts adds to a solution's offsets.</summary>
    public double[] Draw(PhaseSolution solution, Func<double> uniform)
    {
        var counts = Settle(solution, (mean, variance) =>
        {
            var alternatives = Alternatives(mean, variance);
            var left = uniform() * alternatives.Sum(each => each.Weight);
            return alternatives.FirstOrDefault(each => (left -= each.Weight) <= 0).Count;
        });
        var change = new double[_solver.Root.Length];
        for (var i = 0; i < counts.Length; i++)
        {
            change.Add(-Math.Tau * counts[i], _shared[i]);
        }

        return _solver.Expand(change);
    }

    private static (double Count, double Weight)[] Alternatives(double mean, double variance)
    {
        var best = Math.Round(mean);
        var reach = 1 + (int)(5 * Math.Sqrt(variance));
        double Weight(double count) => Math.Exp((Math.Pow(best - mean, 2) - Math.Pow(count - mean, 2)) / (2 * variance));

        return [.. Enumerable.Range(-reach, 2 * reach + 1).Select(k => (best + k, Weight(best + k)))];
    }

    // Lets a rule choose each count from its mean and variance, given those chosen before.
    private double[] Settle(PhaseSolution solution, Func<double, double, double> choose)
    {
        var counts = new double[_steps.Length];
        if (_covariance is null)
        {
            return counts;
        }

        var means = _covariance * Vector<double>.Build.Dense(_steps.Length, i => Columns.Dot(_steps[i], solution.Weighted)) / Math.Tau;
        var covariance = _covariance / (Math.Tau * Math.Tau);
        List<int> open = [.. Enumerable.Range(0, _steps.Length)];
        while (open.Count > 0)
        {
            var i = open.MinBy(k => covariance[k, k]);
            open.Remove(i);
            var variance = Math.Clamp(covariance[i, i], 1e-12, 1 / LeastInformation);
            counts[i] = double.IsFinite(means[i] + variance) ? choose(means[i], variance) : 0;
            if (open.Count > 0)
            {
                var column = covariance.Column(i);
                means += column * ((counts[i] - means[i]) / variance);
                covariance -= column.OuterProduct(column) / variance;
            }
        }

        return counts;
    }
}
