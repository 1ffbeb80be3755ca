using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// Evaluates the F0 axis of a grid by Fourier transforms. A row is a stretch of that axis at one point of the others. A unit is
/// a number of rows that differ only in spin-downs and jumps, and so share the resampling of the data.
/// </summary>
internal sealed class FrequencyScan : GridScan
{
    // F0 is the first of all parameters.
    private const int Axis = 0;
    private const int LongestRow = 1 << 16, ShortestRow = 256, MostRows = 4096;
    private const double MostBytes = 48e6, PointsPerUnit = 3e7;

    private readonly SearchModel _model;
    private readonly GridShape _shape;
    private readonly int[] _rowAxes, _outerAxes;
    private readonly int _rowLength, _rowsPerUnit;
    private readonly long _rows, _stretches, _unitsPerStretch;

    private FrequencyScan(SearchModel model, GridShape shape)
    {
        _model = model;
        _shape = shape;
        var map = model.Map;
        bool IsInRow(int axis) => map.Parameters[map.Free[axis]].Kind is ParameterKind.Spin or ParameterKind.Jump;
        _rowAxes = [.. shape.Order.Where(axis => axis != Axis && IsInRow(axis))];
        _outerAxes = [.. shape.Order.Where(axis => !IsInRow(axis))];
        _rows = shape.PointsOn(_rowAxes);

        // Frequencies further apart than the data resolves need a longer series each, and every part adds its ramps.
        var parts = map.Space.Segments + map.GlitchCount;
        var coarseness = Step * model.Data.Duration;
        var longest = Math.Min(2.0 * LongestRow * map.Space.Segments / coarseness, MostBytes / 16 / (1.2 * coarseness + 0.15 * parts));
        _stretches = (long)Math.Ceiling(shape.Counts[Axis] / Math.Clamp(longest, ShortestRow, LongestRow));
        _rowLength = (int)((shape.Counts[Axis] + _stretches - 1) / _stretches);
        _stretches = (shape.Counts[Axis] + (long)_rowLength - 1) / _rowLength;

        _unitsPerStretch = (long)Math.Ceiling(_rows / Math.Clamp(PointsPerUnit / _rowLength / parts, 16, MostRows));
        _rowsPerUnit = (int)((_rows + _unitsPerStretch - 1) / _unitsPerStretch);
        _unitsPerStretch = (_rows + _rowsPerUnit - 1) / _rowsPerUnit;
        UnitCount = shape.PointsOn(_outerAxes) * _stretches * _unitsPerStretch;

        var typical = new Unit(this);
        typical.Load(0, map.Centre());
        UnitNanoseconds = typical.Rows.Nanoseconds() + model.Layout.SlotCount * (model.Bounds.PointingIsFixed ? 0 : 4);
    }

    public override string Key => "grid by frequency";

    public override long UnitCount { get; }

    public override double UnitNanoseconds { get; }

    private double Step => _shape.Step(Axis);

    /// <summary>The scan of a grid; null where it has no F0 axis, or has too loud a signal.</summary>
    public static FrequencyScan? For(SearchModel model, GridShape shape) =>
        model.Map.Free[Axis] == 0 && shape.Counts[Axis] > 1 && Resampler.Suits(model.Whitened) ? new(model, shape) : null;

    public override GridWorker CreateWorker(GridMaxima maxima)
    {
        var unit = new Unit(this);
        var kernel = Kernel.Create(_model.Whitened, bits: _model.VectorBits);
        var resampler = Resampler.Create(kernel, _model.VectorBits);
        return (from, to) =>
        {
            for (var index = from; index < to; index++)
            {
                if (unit.Load(index))
                {
                    kernel.PointAt(unit.Pointing);
                    unit.Rows.Evaluate(kernel, resampler, (row, twoF) => maxima.AddLong(unit.PositionsOf(row), Axis, twoF));
                }
            }
        };
    }

    /// <summary>The rows of one unit at a time.</summary>
    private sealed class Unit(FrequencyScan scan)
    {
        private readonly GridShape _shape = scan._shape;
        private readonly double[] _values = scan._model.Map.Medians();
        private readonly int[] _positions = new int[scan._shape.Counts.Length];
        private long _firstRow;

        public FrequencyRows Rows { get; } =
            new(scan._model.Whitened, scan._model.Map.Model, scan._model.Space.Segments, scan.Step, scan._model.PhaseCount > 0);

        public Pointing Pointing => scan._model.Map.Model.PointingAt(_values);

        /// <summary>Moves to a unit; false if its epochs are out of order. Values that are given stand for those of the outer axes.</summary>
        public bool Load(long index, double[]? outer = null)
        {
            var (rest, chunk) = Math.DivRem(index, scan._unitsPerStretch);
            var (outerPoint, stretch) = Math.DivRem(rest, scan._stretches);
            _shape.Locate(outerPoint, scan._outerAxes, _positions);
            _positions[Axis] = (int)(stretch * scan._rowLength);
            _firstRow = chunk * scan._rowsPerUnit;

            Rows.Clear(Math.Min(scan._rowLength, _shape.Counts[Axis] - _positions[Axis]));
            for (var row = 0; row < Math.Min(scan._rowsPerUnit, scan._rows - _firstRow); row++)
            {
                _shape.Fill(PositionsOf(row), _values);
                foreach (var axis in outer is null ? [] : scan._outerAxes)
                {
                    _values[scan._model.Map.Free[axis]] = outer![scan._model.Map.Free[axis]];
                }

                if (outer is null && !scan._model.Map.IsOrdered(_values))
                {
                    return false;
                }

                Rows.Add(_values);
            }

            return true;
        }

        /// <summary>The position of a row's first point.</summary>
        public int[] PositionsOf(int row)
        {
            _shape.Locate(_firstRow + row, scan._rowAxes, _positions);
            return _positions;
        }
    }
}
