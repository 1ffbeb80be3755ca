namespace GlitchSearch.Vetting;

/// <summary>
/// A run of segments, over which the tracks of a whole grid take only a few shapes: a slope, and perhaps a curvature. The power along
/// each shape is added once and shared by all templates that have it, as in the tree algorithm of Taylor (1974).
/// </summary>
internal sealed class SegmentBlock
{
    // The mean mismatch from rounding a track to a shape, along each axis of the shapes.
    private const double ShapeMismatch = 0.015;

    // For each axis of the shapes, the Hz that one step adds in each segment.
    private readonly double[][] _bends;

    public SegmentBlock(StackSlidePlan plan, int from, int to, double[] weights, double[] slack)
    {
        (From, To) = (from, to);
        (var offsets, Means) = MetricGrid.Centred([.. plan.Offsets.Select(own => own[from..to])], weights[from..to]);
        var grid = MetricGrid.For(offsets, weights[from..to], plan.CoherenceTime, ShapeMismatch);
        int[] kept = [.. Enumerable.Range(0, grid.Steps.Length).Where(k => grid.Steps[k] < grid.Extents[k])];
        Axes = [.. kept.Select(k => Array.ConvertAll(grid.Axes[k], each => each / grid.Steps[k]))];
        Halves = [.. Axes.Select(axis => Math.Ceiling(axis.Select((each, i) => Math.Abs(each) * (1 + slack[i])).Sum()))];
        double[] Bend(int k) =>
            offsets.Index().Aggregate(new double[to - from], (sum, own) => sum.Add(grid.Axes[k][own.Index] * grid.Steps[k], own.Item));

        _bends = [.. kept.Select(Bend)];
    }

    /// <summary>The first segment.</summary>
    public int From { get; }

    /// <summary>The end of the segments.</summary>
    public int To { get; }

    /// <summary>For each direction of the prior, the Hz that it adds on average here.</summary>
    public double[] Means { get; }

    /// <summary>For each axis of the shapes, the steps along it for each direction of the prior.</summary>
    public double[][] Axes { get; }

    /// <summary>The most steps on each side, along each axis.</summary>
    public double[] Halves { get; }

    public double ShapeCount => Halves.Aggregate(1.0, (product, half) => product * (2 * half + 1));

    /// <summary>The Hz by which a shape departs from its mean in each segment. Shapes are numbered with the first axis fastest.</summary>
    public double[] Shape(int number)
    {
        var offsets = new double[To - From];
        for (var k = 0; k < Halves.Length; k++)
        {
            (number, var digit) = Math.DivRem(number, 2 * (int)Halves[k] + 1);
            offsets.Add(digit - Halves[k], _bends[k]);
        }

        return offsets;
    }
}
