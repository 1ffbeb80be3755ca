using System.Runtime.CompilerServices;
using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>Evaluates a grid point by point, which suits any grid. A unit is a point.</summary>
internal sealed class PointScan : GridScan
{
    private const int Piece = 2048;

    // With this many points at each pointing, preparing tables for it alone can pay.
    private const int PointsForOwnTables = 1000;

    private readonly SearchModel _model;
    private readonly GridShape _shape;
    private readonly bool _hasTablesForEachPointing;

    public PointScan(SearchModel model, GridShape shape)
    {
        _model = model;
        _shape = shape;
        UnitNanoseconds = model.Nanoseconds;
        if (!model.Bounds.PointingIsFixed && shape.PointsPerPointing >= PointsForOwnTables)
        {
            var atOnePointing = AtPointing(model.Map.Medians()).Nanoseconds;
            _hasTablesForEachPointing = atOnePointing < UnitNanoseconds;
            UnitNanoseconds = Math.Min(atOnePointing, UnitNanoseconds);
        }
    }

    public override string Key => "grid";

    public override long UnitCount => _shape.PointCount;

    public override double UnitNanoseconds { get; }

    public override GridWorker CreateWorker(GridMaxima maxima) => new Worker(this, _shape, maxima).Scan;

    private SearchModel AtPointing(double[] values)
    {
        Prior Held(Prior prior, int i) => _model.Map.Parameters[i].Info.IsPointing ? Prior.Fixed(values[i]) : prior;
        var space = _model.Map.With([.. _model.Map.Priors.Select(Held)]);
        return new(_model.Whitened, space, _model.VectorBits) { Templates = _shape.PointsPerPointing };
    }

    private sealed class Worker(PointScan scan, GridShape shape, GridMaxima maxima)
    {
        private readonly int[] _positions = new int[shape.Counts.Length];
        private readonly double[] _twoF = new double[Piece];
        private Evaluator _evaluator = scan._model.CreateEvaluator();
        private long _pointing = -1;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Scan(long from, long to)
        {
            var axis = shape.Order[^1];
            var index = scan._model.Map.Free[axis];
            while (from < to)
            {
                shape.Locate(from, _positions);
                shape.Fill(_positions, _evaluator.Values);
                if (scan._hasTablesForEachPointing && from / shape.PointsPerPointing != _pointing)
                {
                    _evaluator = scan.AtPointing(_evaluator.Values).CreateEvaluator();
                    _pointing = from / shape.PointsPerPointing;
                    continue;
                }

                var count = (int)Math.Min(Math.Min(Piece, to - from), shape.Counts[axis] - _positions[axis]);
                for (var i = 0; i < count; i++)
                {
                    _evaluator.Values[index] = shape.Value(axis, _positions[axis] + i);
                    var twoF = _evaluator.TwoF();
                    _twoF[i] = double.IsNaN(twoF) ? double.NegativeInfinity : twoF;
                }

                maxima.Add(_positions, axis, _twoF.AsSpan(0, count));
                from += count;
            }
        }
    }
}
