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
    private readonly PartSums _parts;
    private readonly SegmentSums[] _sums;
    private readonly double[] _angles;

    // The kernel, where it sums several templates faster together than one by one.
    private readonly Kernel? _batchKernel;
    private TemplateBatch? _batch;

    public Evaluator(SearchModel model)
    {
        _model = model;
        _map = model.Map;
        var kernel = model.Kernels.CreateKernel();
        _parts = new(kernel, model.Layout, _map.Model, model.Space.Segments);
        var isPlain = model.PhaseCount == 0 && TemplateBatch.Serves(_map.Model, model.Space.Segments);
        _batchKernel = isPlain && model.Kernels.Blocks is not null ? kernel as Kernel : null;
        _sums = _parts.Sums;
        _angles = new double[_sums.Length];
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

        _parts.Compute(Values);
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Evaluate(Population points, int count)
    {
        if (_batchKernel is null)
        {
            points.Evaluate(this, count);
            return;
        }

        var batch = _batch ??= new(_batchKernel, _map.Model, _model.Space.Segments, Values);
        for (var first = 0; first < count; first += TemplateBatch.Capacity)
        {
            var lnLikelihoods = points.LnLikelihoods.AsSpan(first, Math.Min(TemplateBatch.Capacity, count - first));
            _map.ToColumns(points, first, lnLikelihoods.Length, batch.Values);
            batch.Compute(lnLikelihoods.Length);
            for (var place = 0; place < lnLikelihoods.Length; place++)
            {
                lnLikelihoods[place] = double.IsNaN(batch.TwoF[place]) ? double.NegativeInfinity : batch.TwoF[place] / 2;
            }
        }
    }

    /// <summary>2F of a coherent search at a point, with that point's phase jumps in radians.</summary>
    public double TwoFWithPhases(ReadOnlySpan<double> point, Span<double> jumps)
    {
        var twoF = Join(point, jumps, out _);
        ToPhaseJumps(jumps);
        return twoF;
    }

    /// <summary>The template at <see cref="Values"/>; for a coherent search, with its best phase jumps.</summary>
    public Template ToTemplate()
    {
        var template = _map.ToTemplate(Values);
        if (_model.PhaseCount == 0)
        {
            return template;
        }

        TwoF();
        var jumps = _angles[1..];
        ToPhaseJumps(jumps);
        for (var g = 0; g < jumps.Length; g++)
        {
            template = Parameter.Of(ParameterKind.PhaseJump, 0, g).With(template, jumps[g]);
        }

        return template;
    }

    // From the phase of each part after the first to the jump at each glitch.
    private void ToPhaseJumps(Span<double> angles)
    {
        for (var g = angles.Length - 1; g >= 0; g--)
        {
            // The kernel's phases are zero at mid-span, where the continuous phase has gained this much from the glitch.
            var gained = Taylor.Cycles(_map.Jumps(Values, g), _model.Layout.MidTime - Values[_map.TimeIndex(g)]);
            angles[g] = Math.IEEERemainder(angles[g] - (g > 0 ? angles[g - 1] : 0) - Math.Tau * gained, Math.Tau);
        }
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

        _parts.Compute(Values);
        var whole = CoherentSum.Whole(_sums);
        var total = _sums[0];
        for (var k = 1; k < _sums.Length; k++)
        {
            var overlap = CoherentSum.Overlap(total, _sums[k], whole);
            var size = Math.Sqrt(overlap.Real * overlap.Real + overlap.Imaginary * overlap.Imaginary);
            var s = Math.Sqrt(1 + 2.5 * size);
            var t = Math.Tan(Math.PI * (point[_map.Free.Length + k - 1] - 0.5));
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
}
