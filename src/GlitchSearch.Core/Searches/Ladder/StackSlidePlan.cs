using GlitchSearch.Searches;
using MathNet.Numerics.LinearAlgebra;

namespace GlitchSearch.Ladder;

/// <summary>
/// The first rung: the longest coherence time at which a grid over a whole level of the prior fits a budget, and that grid.
/// Within a segment a template differs from the centre by a frequency alone, so one map of power serves them all.
/// </summary>
internal sealed class StackSlidePlan
{
    /// <summary>The frequencies of the map are this far apart, in units of the inverse coherence time.</summary>
    public const double FrequencyStep = 0.4;

    /// <summary>A stretch is sought in any run of up to so many blocks of segments.</summary>
    public const int MostBlocks = 12;

    // The mean mismatch along each axis of the grid.
    private const double AxisMismatch = 0.04;

    // The most that the mean template may lose to the curvature of its phase within a segment.
    private const double MostBendMismatch = 0.15;

    private readonly double[] _steps;
    private readonly int[] _counts;
    private readonly Matrix<double>? _directions;
    private readonly double[] _slack;

    private StackSlidePlan(Slopes slopes, TimeNodes nodes, Coverage cover, double coherenceTime)
    {
        Coordinates = slopes.Coordinates;
        Cover = cover;
        CoherenceTime = coherenceTime;
        Edges = nodes.Segments(coherenceTime, cover.From, cover.To);
        FrequencyAxis = Array.FindIndex(Coordinates.Axes, axis => axis.Parameter is { Kind: ParameterKind.Spin, Order: 0 });
        Others = [.. Enumerable.Range(0, Coordinates.Count).Where(i => i != FrequencyAxis)];
        double[] weights = [.. Enumerable.Range(0, SegmentCount).Select(s => slopes.Weights[Edges[s]..Edges[s + 1]].Sum())];
        var total = Math.Max(1e-30, weights.Sum());
        double[][] rates = [.. Others.Select(i => MeanRates(slopes, i, nodes, weights, total))];

        // The frequency is scanned, and takes up the mean offset of the other parameters.
        double Mean(double[] own) => own.Zip(weights, (rate, weight) => rate * weight).Sum() / total;

        MeanOffsets = [.. rates.Select(own => FrequencyAxis < 0 ? 0 : Mean(own))];
        Offsets = [.. rates.Select((own, i) => own.Select(rate => rate - MeanOffsets[i]).ToArray())];

        _steps = new double[Others.Length];
        _counts = new int[Others.Length];
        _slack = new double[Others.Length];
        _directions = Others.Length > 0 ? LayOutGrid(weights, total) : null;

        HalfCount = CountWithin(FrequencyReach());
        MapHalfCount = HalfCount + CountWithin(Enumerable.Range(0, SegmentCount).Max(FurthestOffset)) + 2;
        Cost = CostFor(nodes.Count);
    }

    public Coordinates Coordinates { get; }

    public Coverage Cover { get; }

    public double CoherenceTime { get; }

    /// <summary>The node at which each segment begins, and the end of the last.</summary>
    public int[] Edges { get; }

    public int SegmentCount => Edges.Length - 1;

    /// <summary>The Hz between two frequencies of the map.</summary>
    public double Spacing => FrequencyStep / CoherenceTime;

    /// <summary>The coordinate that is F0; -1 where that is fixed.</summary>
    public int FrequencyAxis { get; }

    /// <summary>The other coordinates. A point of the grid gives each in half-widths of its range.</summary>
    public int[] Others { get; }

    /// <summary>For each of them, the Hz that one half-width adds in each segment, less <see cref="MeanOffsets"/>.</summary>
    public double[][] Offsets { get; }

    public double[] MeanOffsets { get; }

    /// <summary>The frequencies that are scanned on each side of a point's own.</summary>
    public int HalfCount { get; }

    /// <summary>The frequencies of the map on each side of the centre.</summary>
    public int MapHalfCount { get; }

    public double Cost { get; }

    private double BendMismatch { get; set; }

    /// <summary>The plan of the longest coherence time that costs no more than a budget, or else of the shortest.</summary>
    public static StackSlidePlan For(Fitter fitter, PriorLevel level, Coverage cover, double budget)
    {
        var slopes = new Slopes(fitter, level);
        var nodes = fitter.Nodes;
        var duration = nodes.Duration(cover);
        for (var time = duration; ; time /= Math.Sqrt(2))
        {
            // However few the templates, several segments are needed to tell one stretch from the next.
            var isShortest = time / Math.Sqrt(2) < nodes.Length;
            if (isShortest || time * (MostBlocks - 1) <= duration)
            {
                var plan = new StackSlidePlan(slopes, nodes, cover, time);
                if (isShortest || (plan.Cost <= budget && plan.BendMismatch <= MostBendMismatch))
                {
                    return plan;
                }
            }
        }
    }

    /// <summary>The Hz that a point of the grid adds on average over the segments.</summary>
    public double MeanOffsetAt(double[] point)
    {
        double offset = 0;
        for (var i = 0; i < point.Length; i++)
        {
            offset += point[i] * MeanOffsets[i];
        }

        return offset;
    }

    /// <summary>The points of the grid whose cells touch the prior. Each holds only until the next is taken.</summary>
    public IEnumerable<double[]> Points()
    {
        var digits = new int[Others.Length];
        var point = new double[Others.Length];
        var directions = _directions?.AsColumnMajorArray() ?? [];
        do
        {
            var isInside = true;
            for (var i = 0; i < point.Length && isInside; i++)
            {
                point[i] = 0;
                for (var k = 0; k < digits.Length; k++)
                {
                    point[i] += directions[k * point.Length + i] * (digits[k] - (_counts[k] - 1) / 2.0) * _steps[k];
                }

                isInside = Math.Abs(point[i]) <= 1 + _slack[i];
            }

            if (isInside)
            {
                yield return point;
            }

        }
        while (Advance(digits));
    }

    // Counts up as an odometer does; false once it has gone all the way round.
    private bool Advance(int[] digits)
    {
        for (var k = 0; k < digits.Length; k++)
        {
            digits[k]++;
            if (digits[k] != _counts[k])
            {
                return true;
            }

            digits[k] = 0;
        }

        return false;
    }

    // Fills in the step and count along each axis of the metric, and how far a cell reaches in each coordinate. Returns the axes.
    // An offset f within a segment of length T costs (pi f T)^2 / 3, and a step s has the mean square s^2 / 12.
    private Matrix<double> LayOutGrid(double[] weights, double total)
    {
        var count = Others.Length;
        var scale = Math.Pow(Math.PI * CoherenceTime, 2) / 3 / total;
        var metric = Matrix<double>.Build.Dense(count, count, (i, j) => scale * LinearModel.Dot(Offsets[i], Offsets[j], weights));
        var decomposition = metric.Evd(Symmetricity.Symmetric);
        var directions = decomposition.EigenVectors;
        for (var k = 0; k < count; k++)
        {
            var extent = 2 * directions.Column(k).L1Norm();
            var curvature = Math.Max(1e-300, decomposition.EigenValues[k].Real);
            _steps[k] = Math.Min(extent, Math.Sqrt(12 * AxisMismatch / curvature));
            _counts[k] = (int)Math.Min(1e9, Math.Ceiling(extent / _steps[k] - 0.2));
            for (var i = 0; i < count; i++)
            {
                _slack[i] += Math.Abs(directions[i, k]) * _steps[k] / 2;
            }
        }

        return directions;
    }

    // The frequencies of the map within so many Hz.
    private int CountWithin(double reach) => (int)Math.Min(1e9, Math.Ceiling(reach / Spacing));

    // The Hz to scan on each side: the range of F0, and what the other parameters add within a cell.
    private double FrequencyReach()
    {
        if (FrequencyAxis < 0)
        {
            return 0;
        }

        var withinCell = MeanOffsets.Select((mean, i) => Math.Abs(mean) * Math.Min(1, _slack[i])).Sum();
        return Coordinates.Axes[FrequencyAxis].HalfWidth + withinCell;
    }

    // The most Hz that any point of the grid adds in a segment.
    private double FurthestOffset(int segment) =>
        Offsets.Select((offsets, i) => Math.Abs(offsets[segment] + MeanOffsets[i]) * (1 + _slack[i])).Sum();

    // In additions of one vector. About half of the grid's box lies in the prior; a map costs some 30 a node and frequency.
    private double CostFor(int nodeCount)
    {
        var vectors = Math.Ceiling((2.0 * HalfCount + 1) / 32) * 4;
        var blocks = Math.Min(MostBlocks, SegmentCount);
        var points = Math.Max(1, _counts.Aggregate(0.5, (product, count) => product * count));
        var ofPoint = SegmentCount * (vectors + 2) + blocks * blocks * (vectors + 8);
        var ofMap = 30.0 * (2.0 * MapHalfCount + 1) * nodeCount;
        return points * ofPoint + ofMap;
    }

    // Each segment's mean frequency per half-width. What a straight line leaves of the phase adds to the bend mismatch.
    private double[] MeanRates(Slopes slopes, int index, TimeNodes nodes, double[] weights, double total)
    {
        var rates = new double[SegmentCount];
        for (var segment = 0; segment < SegmentCount; segment++)
        {
            double sum = 0, squares = 0;
            var weight = Math.Max(1e-30, weights[segment]);
            var first = Edges[segment];
            for (var node = first; node < Edges[segment + 1]; node++)
            {
                rates[segment] += slopes.Weights[node] * slopes.Rates[index][node] / weight;
            }

            for (var node = first; node < Edges[segment + 1]; node++)
            {
                var straight = Math.Tau * rates[segment] * (nodes.Times[node] - nodes.Times[first]);
                var left = slopes.Phases[index][node] - slopes.Phases[index][first] - straight;
                sum += slopes.Weights[node] * left;
                squares += slopes.Weights[node] * left * left;
            }

            // A uniform offset has the mean square of a third of the half-width's square.
            BendMismatch += (squares - sum * sum / weight) / total / 3;
        }

        return rates;
    }

    /// <summary>The phase and frequency that one half-width of each coordinate adds at each node.</summary>
    private sealed class Slopes
    {
        private const double Step = 60;

        public Slopes(Fitter fitter, PriorLevel level)
        {
            var centre = fitter.Data.Prior.Centre;
            Coordinates = new(fitter.Data.Prior, level, centre, FitOptions.Coherent);

            // A line at the centre says nothing of the templates about it.
            var weights = fitter.Demodulator.Weights;
            fitter.Demodulator.Weights = weights with { Lines = null };
            Weights = [.. fitter.Sums(centre).Select(sums => sums.Matrix.A + sums.Matrix.B)];
            fitter.Demodulator.Weights = weights;

            Phases = PhasesAt(fitter, 0);
            Rates = [.. PhasesAt(fitter, Step).Zip(Phases, RatesBetween)];
        }

        public Coordinates Coordinates { get; }

        public double[] Weights { get; }

        public double[][] Phases { get; }

        public double[][] Rates { get; }

        private static double[] RatesBetween(double[] later, double[] now) => [.. later.Zip(now, (x, y) => (x - y) / (Math.Tau * Step))];

        private double[][] PhasesAt(Fitter fitter, double later)
        {
            fitter.Slopes.Prepare(fitter.Data.Prior.Centre, later);
            var phases = new double[Coordinates.Count][];
            for (var i = 0; i < phases.Length; i++)
            {
                phases[i] = new double[fitter.Nodes.Count];
                fitter.Slopes.Fill(Coordinates, i, Coordinates.Axes[i].HalfWidth, phases[i]);
            }

            return phases;
        }
    }
}
