namespace GlitchSearch.Searches;

/// <summary>
/// The slices of a lattice: a regular grid with the pointing changing slowest, thinned evenly where it would cost too much.
/// </summary>
internal sealed class SliceGrid
{
    private readonly ParameterMap _map;
    private readonly int[] _indices, _counts;
    private readonly double[] _medians;

    /// <param name="plan">The lattice.</param>
    /// <param name="resolution">The step in each parameter, as the root of its mismatch.</param>
    public SliceGrid(LatticePlan plan, double resolution)
    {
        var model = plan.Model;
        _map = model.Map;
        _indices = SliceMetric.Indices(_map);
        _medians = _map.Medians();
        double[] wanted = [.. _indices.Select(index => Extent(index) / (resolution * SliceMetric.Unit(model, index)))];
        var pointingAxes = _indices.Count(index => _map.Parameters[index].Info.IsPointing);
        var pointingNanoseconds = 50.0 * model.Layout.SlotCount + 3.0 * plan.BlockCount * (plan.Count + 2 * plan.Pad);

        double[] Counts() => [.. wanted.Select(n => Math.Max(1, Math.Ceiling(n / Coarseness)))];
        double Nanoseconds() => Product(Counts()) * plan.SliceNanoseconds + Product(Counts().Take(pointingAxes)) * pointingNanoseconds;
        while (Nanoseconds() > PeakFinder.MostNanoseconds && Product(Counts()) > 1)
        {
            Coarseness *= 1.1;
        }

        _counts = [.. Counts().Select(n => (int)n)];
        Count = (int)Product(Counts());
        PerPointing = (int)Product(Counts().Skip(pointingAxes));
        Blur = SliceMetric.Blur(model, ParameterKind.Spin, _indices, _indices.Select((index, k) => _map.Priors[index].Width / _counts[k]));
    }

    /// <summary>How many times wider than the metric asks the steps are.</summary>
    public double Coarseness { get; } = 1;

    public int Count { get; }

    /// <summary>The number of consecutive slices that share a sky position, an orbit and a window.</summary>
    public int PerPointing { get; }

    /// <summary>How far, in Hz either way, the width of a slice moves the frequency at mid-span.</summary>
    public double Blur { get; }

    public double[] Values(int slice)
    {
        double[] values = [.. _medians];
        for (var k = _indices.Length - 1; k >= 0; k--)
        {
            var index = _indices[k];
            var prior = _map.Priors[index];
            var offset = Extent(index) * (slice % _counts[k] + 0.5) / _counts[k];
            values[index] = SliceMetric.IsLogarithmic(_map.Parameters[index]) ? prior.Minimum * Math.Exp(offset) : prior.Minimum + offset;
            slice /= _counts[k];
        }

        return values;
    }

    private static double Product(IEnumerable<double> factors) => factors.Aggregate(1.0, (x, y) => x * y);

    private double Extent(int index)
    {
        var prior = _map.Priors[index];
        return SliceMetric.IsLogarithmic(_map.Parameters[index]) ? Math.Log(prior.Maximum / prior.Minimum) : prior.Width;
    }
}
