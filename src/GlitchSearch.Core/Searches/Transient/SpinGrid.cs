using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The templates of a band: each at the middle of its cell in a box of spins. F0 runs fastest.</summary>
/// <param name="Centre">The template that gives everything but the spins. It has no window.</param>
/// <param name="Ranges">The range of each spin, by order.</param>
/// <param name="Counts">The cells along each.</param>
internal sealed record SpinGrid(Template Centre, Prior[] Ranges, long[] Counts)
{
    /// <summary>The refinement of the loudest template tries every neighbour, of which there are 3 to this power.</summary>
    public const int MostFreeSpins = 4;

    private const double MostTemplates = 1e9, MostWindows = 1e14;

    // The starts at which the longest window is tried for its metric.
    private const int TrialStarts = 9;

    public long Count => Counts.Aggregate(1L, (product, count) => product * count);

    public TemplateBounds Bounds => (SearchSpace.Of(Centre) with { Spins = Ranges }).Bounds();

    /// <summary>Spaces the templates so that no signal in the box loses more than a fraction of its 2F in any window.</summary>
    public static SpinGrid Cover(Template centre, Prior[] ranges, double mismatch, WindowGrid windows, SftLayout layout)
    {
        // In the worst corner of a cell the phase errors of all spins add up, so each gets an equal share of the root.
        var share = Math.Sqrt(mismatch) / Math.Max(1, ranges.Count(range => !range.IsFixed));
        double Cells(Prior range, int order) => range.IsFixed ? 1
            : Math.Max(1, Math.Ceiling(range.Width * PhaseSpread(order, centre.ReferenceTime, windows, layout) / (2 * share)));

        double[] counts = [.. ranges.Select(Cells)];
        var templates = counts.Aggregate(1.0, (product, count) => product * count);
        if (!(templates <= MostTemplates && templates * windows.Count <= MostWindows))
        {
            throw new InputException(Invariant($"The band needs {templates:G3} templates of {windows.Count} windows each; ")
                + Invariant($"the limits are {MostTemplates:G1} templates and {MostWindows:G1} windows. ")
                + "Narrow or fix F0 and F1, give a ReferenceTime within the data, or raise Step or Mismatch.");
        }

        return new(centre, ranges, [.. counts.Select(count => (long)count)]);
    }

    public double Step(int order) => Ranges[order].Width / Counts[order];

    public double[] SpinsAt(long index)
    {
        var spins = new double[Ranges.Length];
        for (var order = 0; order < spins.Length; order++)
        {
            spins[order] = Ranges[order].Minimum + (index % Counts[order] + 0.5) * Step(order);
            index /= Counts[order];
        }

        return spins;
    }

    public Template With(double[] spins) => new(Centre) { Spins = spins.Freeze() };

    /// <summary>The first so many cells in F0, moved by an offset in Hz.</summary>
    public SpinGrid Part(long cells, double offset)
    {
        var least = Ranges[0].Minimum + offset;
        var most = least + cells * Step(0);
        return new(Centre, [most > least ? Prior.Uniform(least, most) : Prior.Fixed(least), .. Ranges[1..]], [cells, .. Counts[1..]]);
    }

    // The root of the metric's diagonal: the standard deviation of the phase per unit of a spin, weighted by the signal's power.
    private static double PhaseSpread(int order, double referenceTime, WindowGrid windows, SftLayout layout)
    {
        var factor = Math.Tau / MathNet.Numerics.SpecialFunctions.Factorial(order + 1);
        var largest = 0.0;
        for (var trial = 0; trial < TrialStarts; trial++)
        {
            var window = windows.At((int)((windows.Starts.Length - 1L) * trial / (TrialStarts - 1)), windows.Durations.Length - 1);
            var times = layout.Times[layout.SlotAt(window.Start)..layout.SlotAt(window.End)];
            double[] powers = [.. times.Select(time => Math.Pow(window.Weight(time), 2))];
            double[] phases = [.. times.Select(time => factor * Math.Pow(time - referenceTime, order + 1))];
            if (times.Length > 0)
            {
                var mean = powers.Zip(phases, (power, phase) => power * phase).Sum() / powers.Sum();
                largest = Math.Max(largest, powers.Zip(phases, (power, phase) => power * Math.Pow(phase - mean, 2)).Sum() / powers.Sum());
            }
        }

        return Math.Sqrt(largest);
    }
}
