using System.Runtime.InteropServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>
/// Finds the nearest of the clusters so far within a mismatch, in a time that does not grow with their number. They are filed in
/// cells of up to four coordinates in which the metric is Euclidean.
/// </summary>
internal sealed class PeakIndex
{
    private const int MostAxes = 4;

    // Only rows that differ in nothing but their orbits can crowd a cell. Those beyond this many stay apart.
    private const int MostInCell = 256;

    // The radius in units of a cell's width. A row then has neighbours in 1.5 cells along each axis.
    private const double Margin = 0.25;

    private readonly StageSegments _segments;
    private readonly StageMetric _metric;
    private readonly double _mismatch;
    private readonly double[][] _axes;
    private readonly Dictionary<long, int> _newestInCell;
    private readonly List<(int Previous, Orbit? Orbit)> _peaks;
    private readonly List<double> _coordinates;
    private readonly Dictionary<(int, int, int, int, int), StageMetric> _orbitMetrics = [];

    public PeakIndex(StageSegments segments, int spins, double mismatch, int mostPeaks)
    {
        (_segments, _mismatch) = (segments, mismatch);
        _metric = new(segments, spins, null);
        (_newestInCell, _peaks, _coordinates) = (new(mostPeaks), new(mostPeaks), new(mostPeaks * _metric.Size));
        _axes = [.. Axes(_metric).Select(axis => Array.ConvertAll(axis, slope => slope * Margin / Math.Sqrt(mismatch)))];
    }

    /// <summary>Adds the next cluster.</summary>
    public void Add(MetricPoint point)
    {
        long cell = 0;
        foreach (var axis in _axes)
        {
            cell = Extend(cell, Math.Floor(Along(axis, point)));
        }

        _peaks.Add((_newestInCell.GetValueOrDefault(cell, -1), point.Orbit));
        _newestInCell[cell] = _peaks.Count - 1;
        _coordinates.AddRange(point.Coordinates);
    }

    /// <summary>The number of the nearest cluster, or of any that is near enough if that will do; else -1.</summary>
    public int Nearest(MetricPoint point, bool takesAny = false)
    {
        Span<long> cells = stackalloc long[1 << MostAxes];
        var count = 1;
        foreach (var axis in _axes)
        {
            var place = Along(axis, point);
            var (low, high) = (Math.Floor(place - Margin), Math.Floor(place + Margin));
            for (var i = 0; i < count; i++)
            {
                (cells[count + i], cells[i]) = (Extend(cells[i], high), Extend(cells[i], low));
            }

            count *= high > low ? 2 : 1;
        }

        var (nearest, least) = (-1, _mismatch);
        foreach (var cell in cells[..count])
        {
            for (int peak = _newestInCell.GetValueOrDefault(cell, -1), seen = 0; peak >= 0 && seen < MostInCell; peak = _peaks[peak].Previous, seen++)
            {
                (nearest, least) = Mismatch(peak, point) is var mismatch && mismatch < least ? (peak, mismatch) : (nearest, least);
                if (takesAny && nearest >= 0)
                {
                    return nearest;
                }
            }
        }

        return nearest;
    }

    // The first rows of the metric's Cholesky factor, with the spins first and then the directions of the sky that are best resolved.
    private static IEnumerable<double[]> Axes(StageMetric metric)
    {
        var rest = MathNet.Numerics.LinearAlgebra.Matrix<double>.Build.DenseOfArray(metric.Elements);
        for (var step = 0; step < MostAxes; step++)
        {
            var pivot = step < metric.Spins ? step : Enumerable.Range(metric.Spins, 3).MaxBy(i => rest[i, i]);
            if (rest[pivot, pivot] > 1e-10 * metric.Elements[pivot, pivot])
            {
                var axis = rest.Column(pivot) / Math.Sqrt(rest[pivot, pivot]);
                rest -= axis.OuterProduct(axis);
                yield return axis.ToArray();
            }
        }
    }

    private static double Along(double[] axis, MetricPoint point)
    {
        double sum = 0;
        for (var i = 0; i < axis.Length; i++)
        {
            sum += axis[i] * point.Coordinates[i];
        }

        return sum;
    }

    private static long Extend(long cell, double place) => unchecked((cell + (long)place) * 0x2545F4914F6CDD1D);

    private double Mismatch(int peak, MetricPoint point)
    {
        var size = _metric.Size;
        var centre = CollectionsMarshal.AsSpan(_coordinates).Slice(peak * size, size);
        Span<double> offset = stackalloc double[size + StageMetric.OrbitKinds.Count];
        for (var i = 0; i < size; i++)
        {
            offset[i] = point.Coordinates[i] - centre[i];
        }

        if (_peaks[peak].Orbit is not { } own || point.Orbit is not { } other)
        {
            return _peaks[peak].Orbit == point.Orbit ? _metric.Mismatch(offset) : double.PositiveInfinity;
        }

        var lag = StageMetric.Periapsis(other, _segments.Middle) - StageMetric.Periapsis(own, _segments.Middle);
        offset[size] = centre[0] * (other.Asini - own.Asini);
        offset[size + 1] = centre[0] * (other.Period - own.Period);
        offset[size + 2] = centre[0] * Math.IEEERemainder(lag, own.Period);
        offset[size + 3] = centre[0] * (other.Eccentricity - own.Eccentricity);
        offset[size + 4] = centre[0] * Math.IEEERemainder(other.Argp - own.Argp, Math.Tau);
        return MetricNear(own).Mismatch(offset);
    }

    // Orbits that are alike share a metric. Their phase matters only where the span holds few of them.
    private StageMetric MetricNear(Orbit orbit)
    {
        var isSlow = orbit.Period > (_segments.End - _segments.Start) / 10;
        var phase = isSlow ? (int)(64 * (StageMetric.Periapsis(orbit, _segments.Middle) - _segments.Middle) / orbit.Period) : 0;
        var key = (
            (int)(10 * Math.Log(orbit.Asini)), (int)(20 * Math.Log(orbit.Period)), phase, (int)(20 * orbit.Eccentricity), (int)(2 * orbit.Argp));
        return _orbitMetrics.TryGetValue(key, out var metric) ? metric : _orbitMetrics[key] = new(_segments, _metric.Spins, orbit);
    }
}
