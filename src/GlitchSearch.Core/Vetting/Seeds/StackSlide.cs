using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>
/// Runs the first rung: adds each segment's power along every template of a grid (Brady and Creighton 2000). A template
/// counts with its loudest run of blocks, so a stretch between glitches is found without knowing where they are.
/// </summary>
internal sealed class StackSlide
{
    // The blocks, rounded up to whole vectors.
    private const int Lanes = 16;

    // The points that are kept for each peak that is wanted; most are neighbours of a louder one.
    private const int PointsPerPeak = 40;

    // An end of a run inside the data is one of about e^2 that were tried.
    private const double LnEndTrials = 2;

    private readonly StackSlidePlan _plan;
    private readonly BlockRows _rows;
    private readonly CancellationToken _cancellation;
    private readonly PriorityQueue<(double[] Point, int Column), short> _kept = new();
    private readonly int _mostKept;
    private readonly int _scanned;
    private readonly Vector<short> _lastMask;

    // With a block in each lane: the column and the steps along each axis of the shapes that each direction adds, and each axis' stride.
    private readonly float[] _forms, _strides, _origins = new float[Lanes];
    private readonly int _axes;
    private readonly int[] _shapes = new int[Lanes], _starts = new int[Lanes];

    private StackSlide(Fitter fitter, StackSlidePlan plan, Template centre, int count)
    {
        (_plan, _cancellation, _mostKept) = (plan, fitter.Demodulator.Cancellation, PointsPerPeak * count);
        _rows = new(plan, new(fitter, plan, centre));
        _scanned = 2 * plan.HalfCount + 1;
        _lastMask = Vector.LessThanOrEqual(Vector<short>.Indices, new((short)((_scanned - 1) % Vector<short>.Count)));
        _axes = plan.Blocks.Max(block => block.Axes.Length);
        var directions = plan.Offsets.Length;
        (_forms, _strides) = (new float[(_axes + 1) * directions * Lanes + Lanes], new float[_axes * Lanes + Lanes]);
        foreach (var (b, block) in plan.Blocks.Index())
        {
            double stride = 1;
            _origins[b] = _rows.FirstShapes[b] + (float)(block.ShapeCount - 1) / 2;
            for (var i = 0; i < directions; i++)
            {
                _forms[i * Lanes + b] = (float)((plan.MeanOffsets[i] + block.Means[i]) / plan.Spacing);
            }

            for (var k = 0; k < block.Axes.Length; stride *= 2 * block.Halves[k++] + 1)
            {
                _strides[k * Lanes + b] = (float)stride;
                for (var i = 0; i < directions; i++)
                {
                    _forms[((k + 1) * directions + i) * Lanes + b] = (float)block.Axes[k][i];
                }
            }
        }
    }

    /// <summary>The nanoseconds that a scan of so many points takes, roughly; infinite where its rows would not fit.</summary>
    public static double Cost(StackSlidePlan plan, double points)
    {
        // Shapes are numbered in single precision.
        const double MostShapes = 1 << 23;
        var length = (double)BlockRows.LengthFor(plan);
        double Rows(SegmentBlock block) => Math.Min(points, Math.Ceiling(block.ShapeCount / 2));

        var ofRows = plan.Blocks.Sum(block => Rows(block) * ((block.To - block.From) * (8 + length / 20) + length));
        var ofPoint = 30 + plan.Blocks.Length * (2 + 0.6 * Math.Ceiling((2.0 * plan.HalfCount + 1) / 16));
        var fits = plan.Blocks.Sum(Rows) * length <= BlockRows.MostValues && plan.Blocks.Sum(block => block.ShapeCount) <= MostShapes
            && length * plan.SegmentCount <= BlockRows.MostValues / 2;
        return fits ? points * ofPoint + ofRows : double.PositiveInfinity;
    }

    /// <summary>
    /// Distinct templates, loudest first, each with the nodes in which it is loud. The centre may differ from the plan's own in its
    /// spins and glitches.
    /// </summary>
    public static (Template Template, Coverage Cover)[] Run(Fitter fitter, StackSlidePlan plan, Template centre)
    {
        var search = new StackSlide(fitter, plan, centre, plan.Peaks);
        plan.Visit(search.Scan);
        List<Peak> distinct = [];
        var peaks = search._kept.UnorderedItems.Select(item => search.LoudestRun(item.Element.Point, item.Element.Column));
        foreach (var peak in peaks.OrderByDescending(peak => peak.LnLikelihood))
        {
            if (distinct.Count < plan.Peaks && !distinct.Any(other => search.IsNear(peak, other)))
            {
                distinct.Add(peak);
            }
        }

        double[] difference = [.. centre.Spins.Select((spin, order) => spin - plan.Slopes.Level.Centre.Spin(order))];
        Template TemplateOf(Peak peak) =>
            plan.Slopes.TemplateAt(peak.Point, peak.Offset).Shifted(difference, centre.ReferenceTime).WithGlitches(centre.Glitches);

        return [.. distinct.Select(peak => (TemplateOf(peak), new Coverage(plan.Edges[peak.From], plan.Edges[peak.To])))];
    }

    // Finds where the lowest scanned frequency of a point lies in each block's row.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Locate(double[] point)
    {
        var last = new Vector<float>(2 * _plan.MapHalfCount + 1 - _scanned);
        for (var lane = 0; lane < Lanes; lane += Vector<float>.Count)
        {
            var shape = new Vector<float>(_origins, lane);
            for (var k = 0; k <= _axes; k++)
            {
                Vector<float> sum = default;
                for (var i = 0; i < point.Length; i++)
                {
                    sum += (float)point[i] * Vector.LoadUnsafe(ref _forms[(k * point.Length + i) * Lanes + lane]);
                }

                if (k == 0)
                {
                    var column = Vector.Round(sum) + new Vector<float>(_plan.MapHalfCount - _plan.HalfCount);
                    Vector.ConvertToInt32Native(Vector.ClampNative(column, Vector<float>.Zero, last)).CopyTo(_starts, lane);
                }
                else
                {
                    shape += Vector.Round(sum) * Vector.LoadUnsafe(ref _strides[(k - 1) * Lanes + lane]);
                }
            }

            Vector.ConvertToInt32Native(shape).CopyTo(_shapes, lane);
        }

        for (var block = 0; block < _plan.Blocks.Length; block++)
        {
            _starts[block] += _rows.OffsetOf(block, _shapes[block]);
        }
    }

    // Kadane's algorithm gives the best run of blocks at all scanned frequencies at once.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Scan(double[] point)
    {
        _cancellation.ThrowIfCancellationRequested();
        Locate(point);
        ref var values = ref _rows.Values[0];
        ReadOnlySpan<int> starts = _starts.AsSpan(0, _plan.Blocks.Length);
        var floor = _kept.Count >= _mostKept && _kept.TryPeek(out _, out var least) ? least : (short)-1;
        var loudest = -1;
        for (var column = 0; column < _scanned; column += Vector<short>.Count)
        {
            Vector<short> run = default, best = default;
            foreach (var start in starts)
            {
                run = Vector.Max(run + Vector.LoadUnsafe(ref values, (nuint)(start + column)), Vector<short>.Zero);
                best = Vector.Max(best, run);
            }

            best = column + Vector<short>.Count >= _scanned ? best & _lastMask : best;
            if (Vector.GreaterThanAny(best, new(floor)))
            {
                for (var lane = 0; lane < Vector<short>.Count; lane++)
                {
                    (floor, loudest) = best[lane] > floor ? (best[lane], column + lane) : (floor, loudest);
                }
            }
        }

        if (loudest >= 0)
        {
            _kept.Enqueue(([.. point], loudest), floor);
            if (_kept.Count > _mostKept)
            {
                _kept.Dequeue();
            }
        }
    }

    private Peak LoudestRun(double[] point, int column)
    {
        Locate(point);
        var blocks = _plan.Blocks;
        (double LnLikelihood, int From, int To) best = (double.NegativeInfinity, 0, _plan.SegmentCount);
        for (var first = 0; first < blocks.Length; first++)
        {
            PowerSum sum = default;
            for (var last = first; last < blocks.Length; last++)
            {
                sum += _rows.Noise[last] with { Power = _rows.Noise[last].Mean + _rows.PowerOf(last, _starts[last] + column) };
                var lnLikelihood = sum.LnLikelihood - LnEndTrials * ((first > 0 ? 1 : 0) + (last < blocks.Length - 1 ? 1 : 0));
                best = lnLikelihood > best.LnLikelihood ? (lnLikelihood, blocks[first].From, blocks[last].To) : best;
            }
        }

        return new(point, (column - _plan.HalfCount) * _plan.Spacing, best.From, best.To, best.LnLikelihood);
    }

    // True if the two stay within a bin of each other over most of the segments of the first.
    private bool IsNear(Peak peak, Peak other)
    {
        var stride = Math.Max(1, (peak.To - peak.From) / 32);
        var near = 0;
        for (var segment = Math.Max(peak.From, other.From); segment < Math.Min(peak.To, other.To); segment += stride)
        {
            var apart = peak.Offset - other.Offset;
            for (var i = 0; i < peak.Point.Length; i++)
            {
                apart += (peak.Point[i] - other.Point[i]) * (_plan.Offsets[i][segment] + _plan.MeanOffsets[i]);
            }

            near += Math.Abs(apart) * _plan.CoherenceTime < 0.7 ? stride : 0;
        }

        return near > 0.6 * (peak.To - peak.From);
    }

    /// <summary>A point of the grid, the Hz that are added to its F0, and the run of segments in which it is loudest.</summary>
    private sealed record Peak(double[] Point, double Offset, int From, int To, double LnLikelihood);
}
