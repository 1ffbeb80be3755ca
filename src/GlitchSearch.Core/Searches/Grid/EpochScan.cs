using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// Evaluates a grid over one glitch that jumps in frequency alone. The spins on each side of it then do not depend on its epoch,
/// so running sums give every epoch for the price of one template. A unit is all the epochs at one point of the other axes.
/// </summary>
internal sealed class EpochScan : GridScan
{
    private const int MostEpochs = 1 << 16;

    private readonly SearchModel _model;
    private readonly GridShape _shape;
    private readonly int _axis;
    private readonly int[] _otherAxes;
    private readonly KernelChoice _kernels;

    // The stretches of data before the first epoch, between the epochs, and after the last.
    private readonly TimePart[] _parts;

    private EpochScan(SearchModel model, GridShape shape, int axis)
    {
        _model = model;
        _shape = shape;
        _axis = axis;
        _otherAxes = [.. shape.Order.Where(other => other != axis)];
        var epochs = Enumerable.Range(0, shape.Counts[axis]).Select(position => model.Layout.SlotAt(shape.Value(axis, position)));
        int[] cuts = [0, .. epochs, model.Layout.SlotCount];
        _parts = [.. cuts.Zip(cuts.Skip(1), (from, to) => new TimePart(from, to, 0))];
        _kernels = new(model.Whitened, model.Bounds, cuts, 0, UnitCount, model.VectorBits);
    }

    public override string Key => "grid by epoch";

    public override long UnitCount => _shape.PointCount / _shape.Counts[_axis];

    public override double UnitNanoseconds => 100 + 1.2 * _kernels.Nanoseconds + (_model.PhaseCount > 0 ? 80 : 10) * _parts.Length;

    /// <summary>The scan of a grid; null where the grid is of another kind.</summary>
    public static EpochScan? For(SearchModel model, GridShape shape)
    {
        var map = model.Map;
        if (map.GlitchCount != 1 || map.Space.Segments != 1 || model.Bounds.HasDecays || model.Bounds.Window is not null
            || model.Bounds.Glitches[0].Jumps.Skip(1).Any(jump => jump != default))
        {
            return null;
        }

        var axis = Array.IndexOf(map.Free, map.TimeIndex(0));
        return axis >= 0 && shape.Counts[axis] <= MostEpochs ? new(model, shape, axis) : null;
    }

    public override GridWorker CreateWorker(GridMaxima maxima) => new Worker(this, _model.Map.Model, maxima).Scan;

    private sealed class Worker(EpochScan scan, PhaseModel model, GridMaxima maxima)
    {
        private readonly IPartKernel _kernel = scan._kernels.CreateKernel();
        private readonly double[] _values = scan._model.Map.Medians();
        private readonly double[] _spins = new double[model.Terms], _lastSpins = new double[model.Terms];
        private readonly int[] _positions = new int[scan._shape.Counts.Length];
        private readonly SegmentSums[] _before = new SegmentSums[scan._parts.Length - 1], _after = new SegmentSums[scan._parts.Length - 1];
        private readonly double[] _twoFBefore = new double[scan._parts.Length - 1], _twoF = new double[scan._parts.Length - 1];

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Scan(long from, long to)
        {
            var toMidTime = scan._model.Layout.MidTime - model.ReferenceTime;
            var isCoherent = scan._model.PhaseCount > 0;
            Span<double> angles = stackalloc double[2];
            for (var unit = from; unit < to; unit++)
            {
                scan._shape.Locate(unit, scan._otherAxes, _positions);
                scan._shape.Fill(_positions, _values);
                var moved = model.IsSkyAlone
                    ? _kernel.PointAt(_values[model.AlphaIndex], _values[model.AlphaIndex + 1])
                    : _kernel.PointAt(model.PointingAt(_values));
                _spins.AsSpan().Clear();
                Taylor.AddShifted(_values.AsSpan(0, model.AlphaIndex), toMidTime, _spins);
                if (moved || !_spins.AsSpan().SequenceEqual(_lastSpins))
                {
                    SumBefore();
                }

                _spins[0] += model.Jumps(_values, 0)[0];
                _kernel.Sum(_spins, [], scan._parts.AsSpan(1), _after);
                SegmentSums after = default;
                for (var epoch = _after.Length - 1; epoch >= 0; epoch--)
                {
                    after += _after[epoch];
                    _twoF[epoch] = isCoherent ? Joined(_before[epoch], after, angles) : _twoFBefore[epoch] + after.TwoF;
                }

                maxima.Add(_positions, scan._axis, _twoF);
            }
        }

        [MethodImpl(MethodImplOptions.NoInlining)]
        private static double Joined(SegmentSums before, SegmentSums after, Span<double> angles) =>
            CoherentSum.Maximise([before, after], angles).TwoF;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void SumBefore()
        {
            _spins.CopyTo(_lastSpins, 0);
            _kernel.Sum(_spins, [], scan._parts.AsSpan(..^1), _before);
            SegmentSums before = default;
            for (var epoch = 0; epoch < _before.Length; epoch++)
            {
                before += _before[epoch];
                _before[epoch] = before;
                _twoFBefore[epoch] = before.TwoF;
            }
        }
    }
}
