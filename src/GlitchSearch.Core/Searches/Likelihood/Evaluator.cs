using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The statistic of a search at any of its templates, without allocation. One instance serves one thread.</summary>
internal sealed class Evaluator : ILikelihood
{
    private readonly SearchModel _model;
    private readonly ParameterMap _map;
    private readonly SftLayout _layout;
    private readonly Kernel _kernel;
    private readonly double _toMid;
    private readonly double[] _spins, _lastSpins, _angles;
    private readonly (int From, int To)[] _lastRanges;
    private readonly SegmentSums[] _sums;

    public Evaluator(SearchModel model)
    {
        (_model, _map, _layout) = (model, model.Map, model.Layout);
        _kernel = Kernel.Create(model.Whitened, model.Tables, model.VectorBits);
        _toMid = _layout.MidTime - model.Space.ReferenceTime;
        _sums = new SegmentSums[Math.Max(model.Space.Segments, _map.GlitchCount + 1)];
        (_spins, _angles) = (new double[model.Bounds.Terms], new double[_sums.Length]);
        (_lastSpins, _lastRanges) = (new double[_spins.Length * _map.GlitchCount], new (int, int)[_map.GlitchCount]);
        Values = _map.Medians();
    }

    /// <summary>The values of the template to evaluate.</summary>
    public double[] Values { get; }

    /// <summary>2F at <see cref="Values"/>, with the best phase jumps if coherent; NaN where the epochs are out of order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double TwoF()
    {
        if (!_map.IsOrdered(Values))
        {
            return double.NaN;
        }

        Sum();
        if (_model.PhaseCount > 0)
        {
            return CoherentSum.Maximise(_sums, _angles).TwoF;
        }

        double twoF = 0;
        foreach (ref readonly var sums in _sums.AsSpan())
        {
            twoF += sums.TwoF;
        }

        return twoF;
    }

    /// <summary>The same at a point of the cube, whatever its phase coordinates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double TwoF(ReadOnlySpan<double> point)
    {
        _map.ToValues(point, Values);
        return TwoF();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double LnLikelihood(ReadOnlySpan<double> point)
    {
        var ln = _model.PhaseCount == 0 ? TwoF(point) / 2 : Join(point, [], out var jacobian) / 2 + Math.Log(jacobian);
        return double.IsNaN(ln) ? double.NegativeInfinity : ln;
    }

    /// <summary>2F of a coherent search at a point, with that point's phase jumps in radians.</summary>
    public double TwoFWithPhases(ReadOnlySpan<double> point, Span<double> jumps)
    {
        var twoF = Join(point, jumps, out _);
        for (var g = jumps.Length - 1; g >= 0; g--)
        {
            // The kernel's phases are zero at mid-span, where the continuous phase has gained this much from the glitch.
            var gained = Taylor.Cycles(_map.Jumps(Values, g), _layout.MidTime - Values[_map.TimeIndex(g)]);
            jumps[g] = Math.IEEERemainder(jumps[g] - (g > 0 ? jumps[g - 1] : 0) - Math.Tau * gained, Math.Tau);
        }

        return twoF;
    }

    // A phase jump is uniform, but its posterior is a thin ridge that winds round as the spins change. So the cube holds
    // the offset from the best phase, through a wrapped Cauchy map as wide as the ridge; the Jacobian undoes the map.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Join(ReadOnlySpan<double> point, Span<double> angles, out double jacobian)
    {
        jacobian = 1;
        _map.ToValues(point, Values);
        if (!_map.IsOrdered(Values))
        {
            return double.NaN;
        }

        Sum();
        var (whole, total) = (CoherentSum.Whole(_sums), _sums[0]);
        for (var k = 1; k < _sums.Length; k++)
        {
            var overlap = CoherentSum.Overlap(total, _sums[k], whole);
            var size = Math.Sqrt(overlap.Real * overlap.Real + overlap.Imaginary * overlap.Imaginary);
            double s = Math.Sqrt(1 + 2.5 * size), t = Math.Tan(Math.PI * (point[_map.Free.Length + k - 1] - 0.5));
            var turn = (size > 0 ? Complex.Conjugate(overlap) / size : 1) * new Complex(s * s - t * t, -2 * s * t) / (s * s + t * t);
            jacobian *= s * (1 + t * t) / (s * s + t * t);
            total += new SegmentSums(_sums[k].Fa * turn, _sums[k].Fb * turn, _sums[k].Matrix);
            if (!angles.IsEmpty)
            {
                angles[k - 1] = -turn.Phase;
            }
        }

        return total.TwoF;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum()
    {
        ReadOnlySpan<double> values = Values;
        Span<double> spins = _spins;
        var moved = _kernel.PointAt(values[_map.AlphaIndex], values[_map.AlphaIndex + 1]);
        for (var k = 0; k < spins.Length; k++)
        {
            spins[k] = 0;
        }

        Taylor.AddShifted(values[.._map.AlphaIndex], _toMid, spins);
        if (_map.GlitchCount == 0)
        {
            for (var k = 0; k < _sums.Length; k++)
            {
                _kernel.Sum(spins, _model.SegmentEdges[k], _model.SegmentEdges[k + 1], out _sums[k]);
            }

            return;
        }

        var from = 0;
        for (var g = 0; g < _map.GlitchCount; g++)
        {
            // The stretch before a glitch does not depend on its jumps, which a grid runs through fastest.
            var time = values[_map.TimeIndex(g)];
            var to = _layout.SlotAt(time);
            var changed = moved || _lastRanges[g].From != from || _lastRanges[g].To != to;
            for (var k = 0; k < spins.Length; k++)
            {
                changed |= _lastSpins[g * spins.Length + k] != spins[k];
                _lastSpins[g * spins.Length + k] = spins[k];
            }

            if (changed)
            {
                _kernel.Sum(spins, from, to, out _sums[g]);
                _lastRanges[g] = (from, to);
            }

            Taylor.AddShifted(_map.Jumps(values, g), _layout.MidTime - time, spins);
            from = to;
        }

        _kernel.Sum(spins, from, _layout.SlotCount, out _sums[^1]);
    }
}
