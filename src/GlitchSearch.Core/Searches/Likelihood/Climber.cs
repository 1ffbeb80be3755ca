using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>A point of the unit cube with its statistic.</summary>
internal sealed record Summit(double[] Point, double TwoF);

/// <summary>
/// Climbs to the nearest maximum with a small ensemble that is cooled as it goes. The statistic is a staircase in the
/// epochs, one noisy step an SFT, on which simplex and gradient methods stall.
/// </summary>
internal sealed class Climber(SearchModel model)
{
    // Offsets beyond these, in any one parameter, make two summits distinct.
    private readonly double[] _reach = PhaseMetric.Reach(model.Layout, model.Map, 0.3);

    /// <summary>The loudest summits that are not near a louder one.</summary>
    public Summit[] Distinct(IEnumerable<Summit> summits, int most)
    {
        List<Summit> kept = [];
        foreach (var summit in summits.Where(s => double.IsFinite(s.TwoF)).OrderByDescending(s => s.TwoF))
        {
            if (kept.Count < most && !kept.Any(other => IsNear(summit.Point, other.Point)))
            {
                kept.Add(summit);
            }
        }

        return [.. kept];
    }

    public Summit[] ClimbAll(Summit[] starts, int sweeps, RunContext context)
    {
        var summits = new Summit[starts.Length];
        context.For(starts.Length, model.CreateEvaluator, (i, evaluator) => summits[i] = Climb(starts[i], sweeps, evaluator, new(sweeps, i), context.Cancellation));
        return summits;
    }

    /// <summary>Points scattered about a summit by a fraction of the peak's width, the summit first.</summary>
    public Population Scatter(double[] centre, int count, double fraction, ILikelihood likelihood, ref RandomStream random)
    {
        var (map, points) = (model.Map, new Population(count, centre.Length));
        for (var i = 0; i < count; i++)
        {
            var shrink = i == 0 ? 0 : fraction;
            do
            {
                for (var k = 0; k < centre.Length; k++)
                {
                    var (low, high) = k < _reach.Length ? (Moved(k, -shrink), Moved(k, shrink)) : (centre[k] - shrink, centre[k] + shrink);
                    points[i][k] = Math.Clamp(low + random.NextDouble() * (high - low), 1e-15, 1 - 1e-15);
                }

                points.LnLikelihoods[i] = likelihood.LnLikelihood(points[i]);
                shrink /= 2;
            }
            while (double.IsNegativeInfinity(points.LnLikelihoods[i]) && shrink > 1e-30);
        }

        return points;

        double Moved(int k, double by) => by == 0 ? centre[k] : map.Priors[map.Free[k]].Cumulative(map.Value(k, centre[k]) + by * _reach[k]);
    }

    private Summit Climb(Summit start, int sweeps, Evaluator evaluator, RandomStream random, CancellationToken cancellation)
    {
        var (free, best) = (model.Map.Free.Length, start);
        if (free == 0)
        {
            return start;
        }

        var profile = new Profile(evaluator);
        var (walkers, mover) = (Scatter(start.Point[..free], 4 + 2 * free, 0.3, profile, ref random), new Mover(profile, free));
        sweeps = sweeps * (4 + free) / 8;
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            mover.Sweep(walkers, 1, Math.Pow(100, Math.Pow((sweep + 1.0) / sweeps, 2)), ref random);
            if (walkers.Best is var top && 2 * walkers.LnLikelihoods[top] > best.TwoF)
            {
                best = new([.. walkers[top], .. start.Point[free..]], 2 * walkers.LnLikelihoods[top]);
            }
        }

        return best;
    }

    private bool IsNear(double[] x, double[] y)
    {
        for (var k = 0; k < _reach.Length; k++)
        {
            if (Math.Abs(model.Map.Value(k, x[k]) - model.Map.Value(k, y[k])) > _reach[k])
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>F with the phase jumps at their best.</summary>
    private sealed class Profile(Evaluator evaluator) : ILikelihood
    {
        public double LnLikelihood(ReadOnlySpan<double> point) => evaluator.TwoF(point) is var twoF && double.IsNaN(twoF) ? double.NegativeInfinity : twoF / 2;
    }
}
