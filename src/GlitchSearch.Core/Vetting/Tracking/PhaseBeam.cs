using System.Numerics;
using System.Runtime.CompilerServices;

namespace GlitchSearch.Vetting;

/// <summary>
/// Follows a phase from the samples in which it is known into those in which it is not: a Gaussian-sum filter (Alspach and Sorenson
/// 1972) over the walk and the model's coordinates. Wherever the predicted phase has grown too uncertain for one normal distribution,
/// each track splits into several. All tracks share one covariance, so hundreds cost little.
/// </summary>
internal sealed class PhaseBeam
{
    // The standard deviation in radians of a track's phase after a split, and the ratio to it at which the next split comes.
    private const double Narrow = 0.35, Ripe = 1.5;

    // The spacing of tracks, in their standard deviations; nearer ones are merged.
    private const double Spacing = 1.5;

    // The most children on each side of one track, and of all tracks together.
    private const int MostChildren = 150, MostOffspring = 6000;

    private const int WalkSize = 3;

    private readonly int _size;
    private readonly double[][] _covariance;
    private readonly List<(float[] Phases, int[]? Parents, int Best, double LnEvidence)> _history = [];
    private double[] _states, _lnWeights = [0];

    private PhaseBeam(int coordinates, WalkState state, WalkMatrix covariance)
    {
        _size = WalkSize + coordinates;
        _states = [state.Phase, state.Rate, state.Slope, .. new double[coordinates]];
        WalkState[] ofWalk = [covariance.OfPhase, covariance.OfRate, covariance.OfSlope];
        _covariance =
            [.. ofWalk.Select(row => (double[])[row.Phase, row.Rate, row.Slope, .. new double[coordinates]]), .. new double[coordinates][]];
        for (var i = WalkSize; i < _size; i++)
        {
            _covariance[i] = new double[_size];
            _covariance[i][i] = 1;
        }
    }

    /// <summary>Follows a solution through some samples, in their order, for as long as that adds to the evidence.</summary>
    /// <param name="solver">The fit to the known samples, whose filter has run up to the first of the others.</param>
    /// <param name="solution">Its solution.</param>
    /// <param name="series">The series with all samples.</param>
    /// <param name="samples">Those to follow.</param>
    /// <returns>The phase in each sample up to the best place to stop, and what the evidence has gained by each sample.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double[] Phases, double[] LnEvidence) Follow(PhaseSolver solver, PhaseSolution solution, PhaseSeries series,
        int[] samples)
    {
        // What the walk has taken up of each column is part of the state, and no longer of that column.
        var (model, filter) = (solver.Model, solver.Filter);
        var taken = Array.ConvertAll(model.Slopes, column => filter.Predict(column, samples[0]));
        var beam = new PhaseBeam(taken.Length, filter.Predict(solver.Residuals(solution), samples[0]), filter.Covariance);
        var fitted = model.PhaseOf(solution.Offsets).Add(-1, model.Baseline);
        double[] Row(int j)
        {
            var elapsed = Math.Abs(series.Times[j] - series.Times[samples[0]]);
            return [1, 0, 0, .. solver.Reduce([.. taken.Select((state, i) => model.Slopes[i][j] - state.After(elapsed).Phase)])];
        }

        var share = Tuning.Default.TrackedAmplitude;
        var (best, next) = (0.0, Row(samples[0]));
        for (var k = 0; k < samples.Length; k++)
        {
            var (j, row) = (samples[k], next);
            var later = samples[Math.Min(k + 1, samples.Length - 1)];
            var step = Math.Abs(series.Times[later] - series.Times[j]);
            var weight = share * share * series.Sums[j].SnrSquared(model.Series.Amplitudes);
            next = Row(later);

            // The phase's advance to the next sample stands for the frequency.
            var advance = next.Plus(-1, row).Add(1, [0, step, step * step / 2, .. new double[taken.Length]]);
            var parents = beam.Split(row, advance, Math.Min(Narrow, 1 / Math.Sqrt(Math.Sqrt(weight))));
            var lnEvidence = beam.Measure(row, fitted[j], 2 * share * series.Sums[j].Overlap(model.Series.Amplitudes), weight, parents);
            best = Math.Max(best, lnEvidence);
            if (lnEvidence < best - 2 * Tuning.Default.MostLag)
            {
                break;
            }

            beam.Advance(step, WalkMatrix.Gathered(solver.Walk, step));
        }

        return (beam.BestPath(), [.. beam._history.Select(each => each.LnEvidence)]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Project(double[] row, int track)
    {
        var state = _states.AsSpan(track * _size, row.Length);
        double sum = 0;
        for (var i = 0; i < row.Length; i++)
        {
            sum += row[i] * state[i];
        }

        return sum;
    }

    private double[] Times(double[] row) => Array.ConvertAll(_covariance, own => Columns.Dot(own, row));

    private void Shrink(double[] gain, double factor)
    {
        for (var i = 0; i < _size; i++)
        {
            _covariance[i].Add(-factor * gain[i], gain);
        }
    }

    // Replaces each track by children at a lattice of phases. Children that agree in phase, less whole turns, and in frequency have
    // the same future, so the likeliest takes the weight of all. Returns each new track's parent; null without a split.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[]? Split(double[] row, double[] advance, double narrow)
    {
        var gain = Times(row);
        var variance = Columns.Dot(gain, row);
        if (!(variance > Ripe * Ripe * narrow * narrow))
        {
            return null;
        }

        var spread = variance - narrow * narrow;
        Shrink(gain, spread / (variance * variance));
        var perTurn = Math.Ceiling(Math.Tau / (Spacing * narrow));
        var cell = Math.Tau / perTurn;
        var advanceCell = Spacing * Math.Sqrt(Math.Max(1e-30, Columns.Dot(Times(advance), advance)));
        var advancePerPhase = Columns.Dot(gain, advance) / variance;
        var reach = (int)Math.Min(MostChildren, 3.5 * Math.Sqrt(spread) / cell + 1);
        var top = _lnWeights.Max();
        var norm = cell / Math.Sqrt(Math.Tau * spread);
        var least = Math.Exp(-Tuning.Default.MostLag) * norm;
        Dictionary<long, Child> children = [];
        foreach (var track in Enumerable.Range(0, _lnWeights.Length).OrderByDescending(each => _lnWeights[each])
            .Take(MostOffspring / (2 * reach + 1)))
        {
            var (phase, ahead, own) = (Project(row, track), Project(advance, track), norm * Math.Exp(_lnWeights[track] - top));
            var nearest = (long)Math.Round(phase / cell);
            for (var point = nearest - reach; point <= nearest + reach; point++)
            {
                var move = point * cell - phase;
                var weight = own * Math.Exp(-move * move / (2 * spread));
                if (weight > least)
                {
                    var turn = (point % (long)perTurn + (long)perTurn) % (long)perTurn;
                    var key = (long)Math.Round((ahead + move * advancePerPhase) / advanceCell) * 1021 + turn;
                    ref var child = ref System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(children, key, out _);
                    child = weight > child.Own
                        ? new(track, move, weight, child.Total + weight)
                        : child with { Total = child.Total + weight };
                }
            }
        }

        Child[] kept = [.. children.Values.OrderByDescending(child => child.Total).Take(Tuning.Default.BeamWidth)];
        var states = new double[kept.Length * _size];
        for (var k = 0; k < kept.Length; k++)
        {
            for (var i = 0; i < _size; i++)
            {
                states[k * _size + i] = _states[kept[k].Parent * _size + i] + gain[i] * (kept[k].Move / variance);
            }
        }

        (_states, _lnWeights) = (states, Array.ConvertAll(kept, child => top + Math.Log(child.Total)));
        return Array.ConvertAll(kept, child => child.Parent);
    }

    // The likelihood of a sample is exp(Re(filter exp(-i phase)) - weight / 2). Returns the logarithm of the evidence so far.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Measure(double[] row, double fitted, Complex filter, double weight, int[]? parents)
    {
        var gain = Times(row);
        var variance = Math.Max(0, Columns.Dot(gain, row));
        var shrinking = 1 / (1 + weight * variance);
        var count = _lnWeights.Length;
        double[] predicted = new double[count], sines = new double[count], cosines = new double[count];
        for (var track = 0; track < count; track++)
        {
            predicted[track] = fitted + Project(row, track);
        }

        Columns.SinCos(predicted, sines, cosines);
        var phases = new float[count];
        var (best, common) = (0, (Math.Log(shrinking) - weight) / 2);
        for (var track = 0; track < count; track++)
        {
            var height = filter.Real * cosines[track] + filter.Imaginary * sines[track];
            var score = filter.Imaginary * cosines[track] - filter.Real * sines[track];
            _lnWeights[track] += common + height + variance * shrinking * (score * score - height + weight) / 2;
            phases[track] = (float)(predicted[track] + variance * shrinking * score);
            best = _lnWeights[track] > _lnWeights[best] ? track : best;
            var state = _states.AsSpan(track * _size, gain.Length);
            for (var i = 0; i < gain.Length; i++)
            {
                state[i] += gain[i] * shrinking * score;
            }
        }

        Shrink(gain, weight * shrinking);
        _history.Add((phases, parents, best, Sampling.LogSum.Of(_lnWeights)));
        return _history[^1].LnEvidence;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(double dt, WalkMatrix noise)
    {
        static void Carry(Span<double> vector, double dt) =>
            (vector[0], vector[1], vector[2]) = new WalkState(vector[0], vector[1], vector[2]).After(dt);

        for (var track = 0; track < _lnWeights.Length; track++)
        {
            Carry(_states.AsSpan(track * _size, WalkSize), dt);
        }

        _covariance[0].Add(dt, _covariance[1]).Add(dt * dt / 2, _covariance[2]);
        _covariance[1].Add(dt, _covariance[2]);
        Array.ForEach(_covariance, row => Carry(row, dt));
        WalkState[] rows = [noise.OfPhase, noise.OfRate, noise.OfSlope];
        for (var i = 0; i < WalkSize; i++)
        {
            _covariance[i].Add(1, [rows[i].Phase, rows[i].Rate, rows[i].Slope]);
        }
    }

    private double[] BestPath()
    {
        var last = Enumerable.Range(0, _history.Count).MaxBy(k => _history[k].LnEvidence);
        var path = new double[last + 1];
        for (int k = last, track = _history[last].Best; k >= 0; k--)
        {
            path[k] = _history[k].Phases[track];
            track = _history[k].Parents?[track] ?? track;
        }

        return path;
    }

    /// <summary>
    /// A track to be: its parent, the radians by which it moves from there, its own weight and that of all that it stands for.
    /// </summary>
    private readonly record struct Child(int Parent, double Move, double Own, double Total);
}
