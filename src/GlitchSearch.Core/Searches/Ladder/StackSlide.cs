using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Ladder;

/// <summary>
/// Runs the first rung: adds each segment's power along every template of a grid (Brady and Creighton 2000). A template
/// counts with its loudest run of segments, so a stretch between glitches is found without knowing where they are.
/// </summary>
internal sealed class StackSlide
{
    // Four vectors of frequencies are added at once.
    private const int Unrolled = 4;
    private const int PeaksKept = 600;

    private readonly StackSlidePlan _plan;
    private readonly int _width;
    private readonly int _rowLength;
    private readonly float[] _map;
    private readonly int[] _blockEdges;
    private readonly PowerSum[] _noise;

    private StackSlide(Fitter fitter, StackSlidePlan plan, Template centre)
    {
        _plan = plan;
        var chunk = Unrolled * Vector<float>.Count;
        _width = (2 * plan.HalfCount + chunk) / chunk * chunk;
        _rowLength = 2 * plan.MapHalfCount + 1 + chunk;
        _map = new float[plan.SegmentCount * _rowLength];
        var blocks = Math.Min(StackSlidePlan.MostBlocks, plan.SegmentCount);
        _blockEdges = [.. Enumerable.Range(0, blocks + 1).Select(block => block * plan.SegmentCount / blocks)];
        var noise = FillMap(fitter, centre);
        _noise = new PowerSum[blocks + 1];
        for (var block = 0; block < blocks; block++)
        {
            _noise[block + 1] = _noise[block];
            for (var segment = _blockEdges[block]; segment < _blockEdges[block + 1]; segment++)
            {
                _noise[block + 1] += noise[segment];
            }
        }
    }

    /// <summary>Up to so many distinct templates about a centre, loudest first, each with the nodes in which it is loud.</summary>
    public static (Template Template, Coverage Cover)[] Run(Fitter fitter, StackSlidePlan plan, Template centre, int count)
    {
        var search = new StackSlide(fitter, plan, centre);
        List<Peak> distinct = [];
        foreach (var peak in search.Scan(fitter.Demodulator.Cancellation))
        {
            if (distinct.Count < count && !distinct.Any(other => search.IsNear(peak, other)))
            {
                distinct.Add(peak);
            }
        }

        return [.. distinct.Select(peak => (search.TemplateOf(peak, fitter.Data.Prior.Centre, centre), search.CoverOf(peak)))];
    }

    // The nodes of one demodulation are turned to the frequencies near it, as long as that loses under 5 % within a node.
    // The map holds the power less its mean in noise, which a line lowers. Returns each segment's noise away from lines.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private PowerSum[] FillMap(Fitter fitter, Template centre)
    {
        var nodes = fitter.Nodes;
        var count = 2 * _plan.MapHalfCount + 1;
        var group = (int)Math.Clamp(0.25 / (nodes.Length * _plan.Spacing), 1, count);
        var perSecond = -Math.Tau * _plan.Spacing;
        Complex[] turns = [.. nodes.Times.Select(time => Complex.FromPolarCoordinates(1, perSecond * (time - nodes.Times[0])))];
        Complex[] starts = [.. turns.Select(turn => Complex.FromPolarCoordinates(1, -turn.Phase * (group / 2)))];
        var filters = new Complex[2 * group];
        var noise = new PowerSum[_plan.SegmentCount];
        for (var first = 0; first < count; first += group)
        {
            var offset = (first + group / 2 - _plan.MapHalfCount) * _plan.Spacing;
            var sums = fitter.Sums(centre.Shifted(Math.Max(offset, -centre.F0 / 2)));
            for (var segment = 0; segment < _plan.SegmentCount; segment++)
            {
                Array.Clear(filters);
                AntennaMatrix matrix = default;
                for (var node = _plan.Edges[segment]; node < _plan.Edges[segment + 1]; node++)
                {
                    matrix += sums[node].Matrix;
                    var fa = sums[node].Fa * starts[node];
                    var fb = sums[node].Fb * starts[node];
                    for (var k = 0; k < filters.Length; k += 2)
                    {
                        filters[k] += fa;
                        filters[k + 1] += fb;
                        fa *= turns[node];
                        fb *= turns[node];
                    }
                }

                for (var k = 0; k < Math.Min(group, count - first); k++)
                {
                    var power = PowerSum.Of(new SegmentSums(filters[2 * k], filters[2 * k + 1], matrix));
                    _map[segment * _rowLength + first + k] = (float)(power.Power - power.Mean);
                    noise[segment] = power.Mean > noise[segment].Mean ? power : noise[segment];
                }
            }
        }

        return noise;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Peak[] Scan(CancellationToken cancellation)
    {
        var blocks = _blockEdges.Length - 1;
        var running = new float[(blocks + 1) * _width];
        var padded = (_plan.SegmentCount + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        float[] InBins(double[] offsets) =>
            [.. offsets.Select(offset => (float)(offset / _plan.Spacing)), .. new float[padded - offsets.Length]];

        float[][] bins = [.. _plan.Offsets.Select(InBins)];
        var starts = new int[padded];
        var kept = new PriorityQueue<Peak, double>();
        foreach (var point in _plan.Points())
        {
            cancellation.ThrowIfCancellationRequested();
            var lowest = _plan.MeanOffsetAt(point) / _plan.Spacing - _plan.HalfCount;
            FindStarts(point, bins, (float)(lowest + _plan.MapHalfCount + 0.5), starts);
            Stack(starts, running);

            var floor = kept.Count < PeaksKept ? -1 : kept.Peek().LnLikelihood;
            if (LoudestRun(running, floor) is { } peak)
            {
                peak = peak with { Point = [.. point], Frequency = (lowest + peak.Frequency) * _plan.Spacing };
                kept.Enqueue(peak, peak.LnLikelihood);
                if (kept.Count > PeaksKept)
                {
                    kept.Dequeue();
                }
            }
        }

        return [.. kept.UnorderedItems.Select(item => item.Element).OrderByDescending(peak => peak.LnLikelihood)];
    }

    // The column of the map at which each segment's lowest scanned frequency lies.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindStarts(double[] point, float[][] bins, float origin, int[] starts)
    {
        var last = new Vector<float>(_rowLength - _width);
        for (var segment = 0; segment < starts.Length; segment += Vector<float>.Count)
        {
            var column = new Vector<float>(origin);
            for (var i = 0; i < point.Length; i++)
            {
                column += (float)point[i] * new Vector<float>(bins[i], segment);
            }

            Vector.ConvertToInt32Native(Vector.ClampNative(column, Vector<float>.Zero, last)).CopyTo(starts, segment);
        }
    }

    // Row b of the result is the power of all blocks before b, at each scanned frequency.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stack(int[] starts, float[] running)
    {
        var lanes = (nuint)Vector<float>.Count;
        for (var column = 0; column < _width; column += Unrolled * Vector<float>.Count)
        {
            Vector<float> first = default, second = default, third = default, fourth = default;
            for (var block = 1; block < _blockEdges.Length; block++)
            {
                for (var segment = _blockEdges[block - 1]; segment < _blockEdges[block]; segment++)
                {
                    ref var row = ref _map[segment * _rowLength + starts[segment] + column];
                    first += Vector.LoadUnsafe(ref row);
                    second += Vector.LoadUnsafe(ref row, lanes);
                    third += Vector.LoadUnsafe(ref row, 2 * lanes);
                    fourth += Vector.LoadUnsafe(ref row, 3 * lanes);
                }

                ref var total = ref running[block * _width + column];
                first.StoreUnsafe(ref total);
                second.StoreUnsafe(ref total, lanes);
                third.StoreUnsafe(ref total, 2 * lanes);
                fourth.StoreUnsafe(ref total, 3 * lanes);
            }
        }
    }

    // The best run of blocks at any frequency, if it is above the floor. Its Frequency counts the scanned ones.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Peak? LoudestRun(float[] running, double floor)
    {
        var scanned = 2 * _plan.HalfCount + 1;
        for (var block = 0; block < _blockEdges.Length; block++)
        {
            running.AsSpan(block * _width + scanned, _width - scanned).Clear();
        }

        (int From, int To, float Power) best = (-1, -1, 0);
        for (var from = 0; from < _blockEdges.Length; from++)
        {
            for (var to = from + 1; to < _blockEdges.Length; to++)
            {
                var most = Vector<float>.Zero;
                for (var column = 0; column < scanned; column += Vector<float>.Count)
                {
                    var upToEnd = new Vector<float>(running, to * _width + column);
                    var upToStart = new Vector<float>(running, from * _width + column);
                    most = Vector.MaxNative(most, upToEnd - upToStart);
                }

                // The normal approximation is an upper bound, and needs no logarithm.
                var noise = _noise[to] - _noise[from];
                var needed = floor < 0 ? -1 : Math.Sqrt(2 * floor * noise.Variance);
                if (Vector.GreaterThanAny(most, new((float)needed)))
                {
                    float power = 0;
                    for (var lane = 0; lane < Vector<float>.Count; lane++)
                    {
                        power = Math.Max(power, most[lane]);
                    }

                    var lnLikelihood = (noise with { Power = noise.Mean + power }).LnLikelihood;
                    if (lnLikelihood > floor)
                    {
                        floor = lnLikelihood;
                        best = (from, to, power);
                    }
                }
            }
        }

        for (var column = 0; best.From >= 0 && column < scanned; column++)
        {
            if (running[best.To * _width + column] - running[best.From * _width + column] >= best.Power || column == scanned - 1)
            {
                return new([], column, _blockEdges[best.From], _blockEdges[best.To], floor);
            }
        }

        return null;
    }

    // True if the two stay within a bin of each other over most of the segments of the first.
    private bool IsNear(Peak peak, Peak other)
    {
        var stride = Math.Max(1, (peak.To - peak.From) / 32);
        var near = 0;
        for (var segment = peak.From; segment < peak.To; segment += stride)
        {
            var apart = peak.Frequency - other.Frequency;
            for (var i = 0; i < peak.Point.Length; i++)
            {
                apart += (peak.Point[i] - other.Point[i]) * _plan.Offsets[i][segment];
            }

            var isShared = segment >= other.From && segment < other.To;
            if (isShared && Math.Abs(apart) * _plan.CoherenceTime < 0.7)
            {
                near += stride;
            }
        }

        return near > 0.6 * (peak.To - peak.From);
    }

    private Coverage CoverOf(Peak peak) => new(_plan.Edges[peak.From], _plan.Edges[peak.To]);

    // The point holds about the prior's centre; a search about other spins adds their difference.
    private Template TemplateOf(Peak peak, Template ofPrior, Template centre)
    {
        var axes = _plan.Coordinates.Axes;
        var values = _plan.Coordinates.Read(ofPrior);
        foreach (var (i, index) in _plan.Others.Index())
        {
            values[index] = Math.Clamp(values[index] + peak.Point[i] * axes[index].HalfWidth, axes[index].Least, axes[index].Most);
        }

        if (_plan.FrequencyAxis >= 0)
        {
            values[_plan.FrequencyAxis] += peak.Frequency - _plan.MeanOffsetAt(peak.Point);
        }

        double[] difference = [.. centre.Spins.Select((spin, order) => spin - ofPrior.Spin(order))];
        return (Fitter.TryWrite(_plan.Coordinates, values) ?? ofPrior).Shifted(difference, centre.ReferenceTime);
    }

    /// <summary>A point of the grid, its mean offset in Hz, and the run of segments in which it is loudest.</summary>
    private sealed record Peak(double[] Point, double Frequency, int From, int To, double LnLikelihood);
}
