using System.Runtime.CompilerServices;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// The first rung at one coherence time: its grid over a level of the prior, what it costs and what it can find. Within a segment a
/// template differs from the centre by a frequency alone, so one map of power serves them all.
/// </summary>
internal sealed class StackSlidePlan
{
    /// <summary>A stretch is sought in any run of up to so many blocks of segments.</summary>
    public const int MostBlocks = 12;

    // The frequencies of the map are this far apart, in units of the inverse coherence time: a mean mismatch of 0.03.
    private const double FrequencyStep = 1.0 / 3;

    // The mean mismatch along each axis of the grid.
    private const double AxisMismatch = 0.04;

    // The most that the mean template may lose to the curvature of its phase within a segment.
    private const double MostBendMismatch = 0.15;

    // The ratio of one coherence time that is considered to the next.
    private const double TimeRatio = 1.1;

    private readonly MetricGrid _grid;
    private readonly int[] _counts;
    private readonly double[] _slack;
    private double _bendMismatch;

    private StackSlidePlan(PriorSlopes slopes, Coverage cover, double coherenceTime, SftLayout layout)
    {
        (Slopes, Cover, CoherenceTime) = (slopes, cover, coherenceTime);
        Edges = slopes.Nodes.Segments(coherenceTime, cover.From, cover.To);
        var noise = Array.ConvertAll(Enumerable.Range(0, SegmentCount).ToArray(), NoiseOf);
        var weights = Array.ConvertAll(noise, each => each.Mean);
        double[][] rates = [.. slopes.Rates.Select((_, k) => MeanRates(k, weights))];

        // The frequency is scanned, and takes up the mean offset of the other parameters.
        (Offsets, MeanOffsets) = slopes.ScansFrequency ? MetricGrid.Centred(rates, weights) : (rates, new double[rates.Length]);
        _grid = MetricGrid.For(Offsets, weights, coherenceTime, AxisMismatch);
        _counts = [.. _grid.Extents.Zip(_grid.Steps, (extent, step) => (int)Math.Min(1e9, Math.Ceiling(extent / step - 0.2)))];
        _slack = [.. rates.Select((_, i) => _grid.Axes.Zip(_grid.Steps, (axis, step) => Math.Abs(axis[i]) * step / 2).Sum())];

        var withinCell = MeanOffsets.Select((mean, i) => Math.Abs(mean) * Math.Min(1, _slack[i])).Sum();
        HalfCount = CountWithin(slopes.FrequencyReach + withinCell);
        MapHalfCount = HalfCount + CountWithin(rates.Select((own, i) => own.Max(Math.Abs) * (1 + _slack[i])).Sum()) + 2;

        var blocks = Math.Min(MostBlocks, SegmentCount);
        Blocks = [.. Enumerable.Range(0, blocks)
            .Select(b => new SegmentBlock(this, b * SegmentCount / blocks, (b + 1) * SegmentCount / blocks, weights, _slack))];

        // About half of the grid's box lies in the prior.
        var points = Math.Max(1, _counts.Aggregate(0.5, (product, count) => product * count));
        LnTrials = Math.Log(points * (2.0 * HalfCount + 1));
        Cost = StackSlide.Cost(this, points) + PowerMap.Cost(this, layout);
        var total = noise.Aggregate((sum, each) => sum + each);
        Shape = total.Mean * total.Mean / Math.Max(1e-300, total.Variance);
    }

    public PriorSlopes Slopes { get; }

    public Coverage Cover { get; }

    public double CoherenceTime { get; }

    /// <summary>The node at which each segment begins, and the end of the last.</summary>
    public int[] Edges { get; }

    public int SegmentCount => Edges.Length - 1;

    public SegmentBlock[] Blocks { get; }

    /// <summary>The Hz between two frequencies of the map.</summary>
    public double Spacing => FrequencyStep / CoherenceTime;

    /// <summary>For each direction of the prior, the Hz that it adds in each segment, less <see cref="MeanOffsets"/>.</summary>
    public double[][] Offsets { get; }

    public double[] MeanOffsets { get; }

    /// <summary>The frequencies that are scanned on each side of a point's own.</summary>
    public int HalfCount { get; }

    /// <summary>The frequencies of the map on each side of the centre.</summary>
    public int MapHalfCount { get; }

    /// <summary>The nanoseconds that the rung takes, roughly.</summary>
    public double Cost { get; }

    /// <summary>The logarithm of the number of templates.</summary>
    public double LnTrials { get; }

    /// <summary>How many of its peaks climb.</summary>
    public int Peaks => (int)Math.Clamp(Cost / Tuning.Default.ClimbCost, Tuning.Default.Peaks.Least, Tuning.Default.Peaks.Most);

    /// <summary>
    /// The coherent 2F at which 99 % of signals are among the peaks that climb. The power is a gamma variable, to which a signal adds
    /// x with a variance of 2 x; the threshold is the value that as many templates of noise reach.
    /// </summary>
    public double WeakestTwoF
    {
        get
        {
            const double Deviations = 2.33;
            var tuning = Tuning.Default;
            var shape = tuning.SteadyShare * Shape;
            var rarity = Math.Max(3, LnTrials - Math.Log(Peaks) - 2);
            var threshold = Math.Sqrt(2 * shape * rarity) + 2 * rarity / 3;
            var needed = threshold + Deviations * (Deviations + Math.Sqrt(Deviations * Deviations + shape + 2 * threshold));
            return 2 * needed / (tuning.KeptPower * tuning.SteadyShare);
        }
    }

    // The shape of the gamma distribution of the summed power in noise.
    private double Shape { get; }

    /// <summary>
    /// The plan of the longest coherence time within a budget, or else of the shortest. Given a weakest signal, it is no longer than
    /// that needs.
    /// </summary>
    public static StackSlidePlan For(PriorSlopes slopes, Coverage cover, SftLayout layout, double budget, double? weakestTwoF = null)
    {
        // However few the templates, several segments are needed to tell one stretch from the next.
        var shortest = slopes.Nodes.Length;
        var longest = Math.Max(shortest, slopes.Nodes.Duration(cover) / (MostBlocks - 0.01));
        var count = (int)(Math.Log(longest / shortest) / Math.Log(TimeRatio)) + 1;
        var plans = new StackSlidePlan?[count];
        StackSlidePlan Plan(int index) => plans[index] ??= new(slopes, cover, longest / Math.Pow(TimeRatio, index), layout);

        // The first index at which a condition holds that holds for all later ones.
        static int First(int low, int high, Func<int, bool> holds)
        {
            while (low < high)
            {
                var middle = (low + high) / 2;
                (low, high) = holds(middle) ? (low, middle) : (middle + 1, high);
            }

            return low;
        }

        bool IsAffordable(int index) => Plan(index).Cost <= budget && Plan(index)._bendMismatch <= MostBendMismatch;
        bool IsTooShort(int index) => Plan(index).WeakestTwoF > weakestTwoF;

        var enough = weakestTwoF is null ? 0 : Math.Max(0, First(0, count, IsTooShort) - 1);
        return Plan(IsAffordable(enough) ? enough : First(enough, count - 1, IsAffordable));
    }

    /// <summary>Visits the points of the grid whose cells touch the prior. The array is the same at each visit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(Action<double[]> visit) => Visit(0, new double[_counts.Length], new double[_counts.Length], visit);

    // The last axis is the finest. Along it the ends of the cube are solved for, so that no time is spent outside.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int axis, double[] origin, double[] point, Action<double[]> visit)
    {
        if (_counts.Length == 0)
        {
            visit(point);
            return;
        }

        var (direction, step, middle) = (_grid.Axes[axis], _grid.Steps[axis], (_counts[axis] - 1) / 2.0);
        var isLast = axis == _counts.Length - 1;
        double first = 0, last = _counts[axis] - 1;
        for (var i = 0; i < origin.Length && isLast; i++)
        {
            var rate = Math.CopySign(Math.Max(1e-300, Math.Abs(direction[i] * step)), direction[i]);
            double one = middle + (-1 - _slack[i] - origin[i]) / rate, other = middle + (1 + _slack[i] - origin[i]) / rate;
            (first, last) = (Math.Max(first, Math.Min(one, other)), Math.Min(last, Math.Max(one, other)));
        }

        var target = isLast ? point : new double[origin.Length];
        for (var digit = Math.Ceiling(first); digit <= last; digit++)
        {
            for (var i = 0; i < target.Length; i++)
            {
                target[i] = origin[i] + direction[i] * (digit - middle) * step;
            }

            if (isLast)
            {
                visit(point);
            }
            else
            {
                Visit(axis + 1, target, point, visit);
            }
        }
    }

    // The frequencies of the map within so many Hz.
    private int CountWithin(double reach) => (int)Math.Min(1e8, Math.Ceiling(reach / Spacing));

    private PowerSum NoiseOf(int segment)
    {
        AntennaMatrix matrix = default;
        for (var node = Edges[segment]; node < Edges[segment + 1]; node++)
        {
            matrix += Slopes.Matrices[node];
        }

        return PowerSum.Of(new(0, 0, matrix));
    }

    // Each segment's mean frequency along a direction. What a straight line leaves of the phase adds to the bend mismatch.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] MeanRates(int direction, double[] weights)
    {
        var (times, matrices, phases, own) = (Slopes.Nodes.Times, Slopes.Matrices, Slopes.Phases[direction], Slopes.Rates[direction]);
        var total = Math.Max(1e-30, weights.Sum());
        var rates = new double[SegmentCount];
        for (var segment = 0; segment < rates.Length; segment++)
        {
            double sum = 0, squares = 0, rate = 0;
            var weight = Math.Max(1e-30, weights[segment]);
            var (first, end) = (Edges[segment], Edges[segment + 1]);
            for (var node = first; node < end; node++)
            {
                rate += (matrices[node].A + matrices[node].B) * own[node];
            }

            rates[segment] = rate / weight;
            for (var node = first; node < end; node++)
            {
                var left = phases[node] - phases[first] - Math.Tau * rates[segment] * (times[node] - times[first]);
                sum += (matrices[node].A + matrices[node].B) * left;
                squares += (matrices[node].A + matrices[node].B) * left * left;
            }

            // A uniform offset has the mean square of a third of the half-width's square.
            _bendMismatch += (squares - sum * sum / weight) / total / 3;
        }

        return rates;
    }
}
