using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// Picks paths through a slice that has just been summed, each a frequency for every interval and an epoch cell for every
/// glitch, as often as their share of the sum says. It works from the last interval back, and spreads each choice evenly.
/// </summary>
internal sealed class PathSampler(LatticeSlice slice)
{
    private readonly ParameterMap _map = slice.Plan.Model.Map;
    private int[][] _frequencies = [], _cells = [];
    private double[] _probabilities = [];
    private float[] _weights = [], _totals = [];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Draw(int count, ref RandomStream random)
    {
        var intervals = slice.Intervals;
        _frequencies = [.. intervals.Select(_ => new int[count])];
        _cells = [.. intervals.Select(_ => new int[count])];
        _probabilities = new double[count];
        Array.Fill(_probabilities, 1);
        if (intervals.Max(s => RoughMath.Padded(s.Length + s.Starts.Length)) is var room && room > _weights.Length)
        {
            _weights = new float[room];
            _totals = new float[room / Vector<float>.Count];
        }

        intervals[^1].Leaving.AsSpan(0, intervals[^1].Length).CopyTo(_weights);
        Choose(intervals[^1].Length, 0, _frequencies[^1], 0, count, ref random);
        for (var g = intervals.Length - 2; g >= 0; g--)
        {
            var before = intervals[g];
            var after = intervals[g + 1];
            for (int from = 0, to; from < count; from = to)
            {
                to = RunEnd(from, _frequencies[g + 1], _cells[g + 1]);
                Choose(after.StartWeights(_frequencies[g + 1][from], _cells[g + 1][from], _weights), 0, _cells[g], from, to, ref random);
            }

            for (int from = 0, to; from < count; from = to)
            {
                to = RunEnd(from, _frequencies[g + 1], _cells[g]);
                var cell = _cells[g][from];
                var windows = slice.Plan.Windows[g];
                var unjumped = after.First + _frequencies[g + 1][from] - slice.Shifts[g][cell] - before.First;
                var first = Math.Max(0, unjumped - windows[^1].Last);
                var length = Math.Max(0, Math.Min(before.Length - 1, unjumped - windows[0].First) - first + 1);
                before.Leaving.AsSpan(cell * before.Length + (length > 0 ? first : 0), length).CopyTo(_weights);
                foreach (var window in windows.AsSpan(windows.Length > 1 ? 0 : 1))
                {
                    var ln = (float)Math.Log(window.Mass);
                    for (var j = Math.Max(first, unjumped - window.Last); j <= Math.Min(first + length - 1, unjumped - window.First); j++)
                    {
                        _weights[j - first] += ln;
                    }
                }

                Choose(length, length > 0 ? first : 0, _frequencies[g], from, to, ref random);
            }
        }
    }

    /// <summary>
    /// Writes to <paramref name="values"/>, which hold the slice's parameters, a draw from the prior within one path's cells,
    /// or the nearest values where the prior misses a cell. Returns the prior mass of the cells over the path's probability.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Place(int path, Span<double> values, ref RandomStream random)
    {
        var plan = slice.Plan;
        var midTime = slice.Plan.Model.Layout.MidTime;
        var weight = _probabilities[path] > 0 ? 1 / _probabilities[path] : 0;
        var reached = LatticeSlice.Drift(values[.._map.AlphaIndex], midTime - _map.Space.ReferenceTime) - plan.Reference[0];
        for (var k = 0; k < slice.Intervals.Length; k++)
        {
            var index = 0;
            if (k > 0)
            {
                index = _map.TimeIndex(k - 1);
                weight *= DrawWithin(_map.Priors[index], plan.Epochs[k - 1][_cells[k - 1][path]].Time, out values[index], ref random);
                reached += LatticeSlice.Drift(_map.Jumps(values, k - 1), midTime - values[index++]);
            }

            var needed = (slice.Intervals[k].First + _frequencies[k][path]) * plan.Step - reached;
            weight *= DrawWithin(_map.Priors[index], new(needed - plan.Step / 2, needed + plan.Step / 2), out values[index], ref random);
            reached += values[index];
        }

        return weight;
    }

    /// <summary>Draws from the part of a prior in a range, and returns that part's mass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double DrawWithin(Prior prior, Interval range, out double value, ref RandomStream random)
    {
        var mass = LatticePlan.Mass(prior, range);
        value = prior.Quantile(prior.Cumulative(range.Low) + mass * random.NextDouble());
        return mass;
    }

    private static int RunEnd(int from, int[] first, int[] second)
    {
        var to = from + 1;
        while (to < first.Length && first[to] == first[from] && second[to] == second[from])
        {
            to++;
        }

        return to;
    }

    // Systematic sampling from the log-weights at the start of _weights, for the paths in a range.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Choose(int length, int origin, int[] choices, int from, int to, ref RandomStream random)
    {
        var most = RoughMath.Max(_weights.AsSpan(0, length));
        var total = 0.0;
        var vectors = RoughMath.Padded(length) / Vector<float>.Count;
        if (most < RoughMath.Nothing / 2)
        {
            _probabilities.AsSpan(from, to - from).Clear();
            return;
        }

        _weights.AsSpan(length, vectors * Vector<float>.Count - length).Fill(RoughMath.Nothing);
        for (var v = 0; v < vectors; v++)
        {
            var linear = RoughMath.Exp(new Vector<float>(_weights, v * Vector<float>.Count) - new Vector<float>(most));
            linear.CopyTo(_weights, v * Vector<float>.Count);
            total += _totals[v] = Vector.Sum(linear);
        }

        var offset = random.NextDouble();
        var vector = 0;
        var passed = 0.0;
        for (var path = from; path < to; path++)
        {
            var target = (path - from + offset) / (to - from) * total;
            for (; vector + 1 < vectors && passed + _totals[vector] <= target; vector++)
            {
                passed += _totals[vector];
            }

            var chosen = vector * Vector<float>.Count;
            var within = passed;
            for (var i = chosen; i < (vector + 1) * Vector<float>.Count && within <= target; within += _weights[i++])
            {
                chosen = _weights[i] > 0 ? i : chosen;
            }

            choices[path] = origin + Math.Min(chosen, length - 1);
            _probabilities[path] *= _weights[chosen] / total;
        }
    }
}
