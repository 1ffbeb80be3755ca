using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>A point of the unit cube with its statistic.</summary>
internal sealed record LocalMaximum(double[] Point, double TwoF);

/// <summary>F with the phase jumps at their best.</summary>
internal sealed class ProfileLikelihood(Evaluator evaluator) : ILikelihood
{
    public double LnLikelihood(ReadOnlySpan<double> point)
    {
        var twoF = evaluator.TwoF(point);
        return double.IsNaN(twoF) ? double.NegativeInfinity : twoF / 2;
    }
}

/// <summary>
/// Climbs to the nearest maximum with a small ensemble that is cooled as it goes. The statistic is a staircase in the
/// epochs, one noisy step an SFT, on which simplex and gradient methods stall.
/// </summary>
internal sealed class Climber(SearchModel model)
{
    public const int ShortSweeps = 30, LongSweeps = 120;

    private const int ShortClimbs = 16, LongClimbs = 5;

    // Offsets beyond these, in any one parameter, make two maxima distinct.
    private readonly double[] _reach = PhaseMetric.Reach(model.Layout, model.Map, 0.3);

    /// <summary>Short climbs from the loudest distinct starts, and long ones from the loudest of those; loudest first.</summary>
    public LocalMaximum[] Best(IEnumerable<LocalMaximum> starts, RunContext context)
    {
        var rough = Distinct(ClimbAll(Distinct(starts, ShortClimbs), ShortSweeps, context), ShortClimbs);
        var fine = ClimbAll([.. rough.Take(LongClimbs)], LongSweeps, context);
        return Distinct([.. fine, .. rough.Skip(LongClimbs)], ShortClimbs);
    }

    /// <summary>The loudest maxima that are not near a louder one.</summary>
    public LocalMaximum[] Distinct(IEnumerable<LocalMaximum> maxima, int most)
    {
        List<(LocalMaximum Maximum, double[] Values)> kept = [];
        foreach (var maximum in maxima.Where(m => double.IsFinite(m.TwoF)).OrderByDescending(m => m.TwoF).TakeWhile(_ => kept.Count < most))
        {
            var values = new double[model.Map.Parameters.Length];
            model.Map.ToValues(maximum.Point, values);
            if (!kept.Exists(other => IsNear(values, other.Values)))
            {
                kept.Add((maximum, values));
            }
        }

        return [.. kept.Select(each => each.Maximum)];
    }

    public LocalMaximum[] ClimbAll(LocalMaximum[] starts, int sweeps, RunContext context)
    {
        var maxima = new LocalMaximum[starts.Length];
        context.For(
            starts.Length,
            model.CreateEvaluator,
            (i, evaluator) => maxima[i] = Climb(starts[i], sweeps, evaluator, new(sweeps, i), context.Cancellation));
        return maxima;
    }

    /// <summary>Points scattered about a maximum by a fraction of the peak's width, the maximum first.</summary>
    public Population Scatter(double[] centre, int count, double fraction, ILikelihood likelihood, ref RandomStream random)
    {
        var points = new Population(count, centre.Length);
        for (var i = 0; i < count; i++)
        {
            var shrink = i == 0 ? 0 : fraction;
            do
            {
                for (var k = 0; k < centre.Length; k++)
                {
                    var low = Moved(k, -shrink);
                    var high = Moved(k, shrink);
                    points[i][k] = Math.Clamp(low + random.NextDouble() * (high - low), 1e-15, 1 - 1e-15);
                }

                points.LnLikelihoods[i] = likelihood.LnLikelihood(points[i]);
                shrink /= 2;
            }
            while (double.IsNegativeInfinity(points.LnLikelihoods[i]) && shrink > 1e-30);
        }

        return points;

        // The coordinates after the free parameters are phase jumps, whose peak fills the cube.
        double Moved(int k, double by) => by == 0 || k >= _reach.Length ? centre[k] + by : model.Map.Moved(k, centre[k], by * _reach[k]);
    }

    private LocalMaximum Climb(LocalMaximum start, int sweeps, Evaluator evaluator, RandomStream random, CancellationToken cancellation)
    {
        var free = model.Map.Free.Length;
        if (free == 0)
        {
            return start;
        }

        var profile = new ProfileLikelihood(evaluator);
        var walkers = Scatter(start.Point[..free], 4 + 2 * free, 0.3, profile, ref random);
        var metropolis = new Metropolis(profile, free);
        var best = start;
        sweeps = sweeps * (4 + free) / 8;
        for (var sweep = 0; sweep < sweeps; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();
            var beta = Math.Pow(100, Math.Pow((sweep + 1.0) / sweeps, 2));
            metropolis.Sweep(walkers, 1, beta, ref random);
            var top = walkers.Best;
            if (2 * walkers.LnLikelihoods[top] > best.TwoF)
            {
                best = new([.. walkers[top], .. start.Point[free..]], 2 * walkers.LnLikelihoods[top]);
            }
        }

        return best;
    }

    private bool IsNear(double[] x, double[] y) =>
        model.Map.Free.Zip(_reach).All(each => Math.Abs(x[each.First] - y[each.First]) <= each.Second);
}
