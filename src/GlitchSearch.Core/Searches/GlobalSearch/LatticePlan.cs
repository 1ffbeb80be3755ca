using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>A range of epochs that the lattice takes as one, placed at an edge between two blocks.</summary>
internal readonly record struct EpochCell(Interval Time, int Edge, double Mass);

/// <summary>The jumps from <paramref name="First"/> to <paramref name="Last"/> lattice steps, each about this probable.</summary>
internal readonly record struct JumpWindow(int First, int Last, double Mass);

/// <summary>
/// The lattice on which the statistic separates. An interval between glitches is known by its frequency at mid-span, a
/// whole number of steps from the origin, and by the two block edges that bound it. The parameters that the lattice does
/// not cover (spin-downs, their jumps, decays and the pointing) are held in a slice.
/// </summary>
internal sealed class LatticePlan
{
    private const double MostTableEntries = 8e6;

    // The phase that a spin-down offset may bend across half a block, in radians.
    private const double MostBend = 0.2;

    /// <param name="model">The search.</param>
    /// <param name="resolution">The frequency step, as the root of its mismatch over the longest interval.</param>
    /// <param name="epochs">The number of epoch cells that would fill the span.</param>
    /// <param name="jumpBlur">How far, in Hz either way, the width of a slice moves a frequency jump.</param>
    public LatticePlan(SearchModel model, double resolution, double epochs, double jumpBlur = 0)
    {
        Model = model;
        var data = model.Data;
        var layout = model.Layout;
        var glitches = model.Space.Glitches;
        var bounds = model.Bounds;
        double LongestAfter(int k) =>
            (k < glitches.Count ? glitches[k].Time.Maximum : data.EndTime) - (k > 0 ? glitches[k - 1].Time.Minimum : data.StartTime);
        var longest = Math.Min(Enumerable.Range(0, glitches.Count + 1).Max(LongestAfter), data.Duration / model.Space.Segments);
        longest = Math.Max(longest, data.SftDuration);
        Step = resolution * Math.Sqrt(3) / (Math.PI * longest);

        Interval[] spins = [.. Enumerable.Range(0, bounds.Terms).Select(k => bounds.SpinOfAnyStretch(k, layout.MidTime))];
        Reference = [spins[0].Low, .. spins.Skip(1).Select(s => s.Middle)];
        double[] offsets = [0, .. spins.Skip(1).Select(s => s.Width / 2)];
        var furthest = data.Duration / 2 + 600 + (bounds.Orbit?.Delay.High ?? 0);
        var decays = bounds.Glitches.SelectMany(glitch => glitch.Decays).ToArray();
        var count = Math.Ceiling(spins[0].Width / Step) + 1;
        var pad = Math.Ceiling((Taylor.Frequency(offsets, furthest) + decays.Sum(decay => Math.Abs(decay.F0.Largest))) / Step) + 1;

        // A decay that is over within a block bends only that one.
        var decaySlope = decays.Sum(d => Math.Abs(d.F0.Largest) / Math.Max(d.Time.Low, longest / 12));
        var slope = Taylor.Frequency(offsets.AsSpan(1), furthest) + decaySlope;
        var blockLength = Math.Min(longest / 12, 2 * Math.Sqrt(MostBend / (Math.PI * slope)));

        Interval[][] cells = [.. glitches.Select(g => Divide(new(g.Time.Minimum, g.Time.Maximum), data.Duration / epochs))];
        int[] required = [.. model.SegmentEdges.Concat(cells.SelectMany(c => c).Select(c => layout.SlotAt(c.Middle))).Distinct().Order()];
        var blocks = required.Zip(required.Skip(1), (from, to) => Subdivide(layout, from, to, blockLength));
        Edges = [.. blocks.SelectMany(edges => edges).Append(layout.SlotCount).Distinct()];
        SegmentEdges = [.. model.SegmentEdges.Select(slot => Array.BinarySearch(Edges, slot))];
        EpochCell Cell(Prior prior, Interval time) => new(time, Array.BinarySearch(Edges, layout.SlotAt(time.Middle)), Mass(prior, time));
        Epochs = [.. glitches.Select((g, k) => cells[k].Select(time => Cell(g.Time, time)).ToArray())];

        Fits = (count + 2 * pad) * (BlockCount + 2 * cells.Sum(c => c.Length)) <= MostTableEntries;
        (Count, Pad) = Fits ? ((int)count, (int)pad) : (0, 0);
        Windows = Fits ? [.. glitches.Select((g, k) => Approximate(g, cells[k][0].Width, jumpBlur))] : [];
    }

    public SearchModel Model { get; }

    /// <summary>False where the prior is too wide, for this step, to hold in memory; the plan is then of no use.</summary>
    public bool Fits { get; }

    /// <summary>The frequency step in Hz.</summary>
    public double Step { get; }

    /// <summary>The spins at mid-span of lattice point 0, in a slice at the middle of the prior.</summary>
    public double[] Reference { get; }

    /// <summary>The number of frequencies.</summary>
    public int Count { get; }

    /// <summary>How many steps a slice's spin-downs can shift a block's frequency, either way.</summary>
    public int Pad { get; }

    /// <summary>The first slot of each block, and the slot count.</summary>
    public int[] Edges { get; }

    public int BlockCount => Edges.Length - 1;

    /// <summary>The edges that bound the equal segments.</summary>
    public int[] SegmentEdges { get; }

    /// <summary>The cells of each glitch's epoch, in time order.</summary>
    public EpochCell[][] Epochs { get; }

    /// <summary>The prior of each glitch's frequency jump, as a few flat pieces.</summary>
    public JumpWindow[][] Windows { get; }

    /// <summary>The rough cost of one slice.</summary>
    public double SliceNanoseconds => 5000 + (Model.Space.Spins[0].Width + Model.Space.Glitches.Sum(g => g.Jumps[0].Width)) / Step
        * (0.8 * BlockCount + Epochs.Sum(e => 2.5 * e.Length) + Epochs.Skip(1).Sum(e => 0.15 * e.Length * e.Length));

    /// <summary>The probability of a range; for a single value, that of the value.</summary>
    public static double Mass(Prior prior, Interval range) =>
        prior.IsFixed
            ? (range.Low <= prior.First && prior.First <= range.High ? 1 : 0)
            : prior.Cumulative(range.High) - prior.Cumulative(range.Low);

    /// <summary>Equal cells no wider than <paramref name="width"/>.</summary>
    public static Interval[] Divide(Interval range, double width)
    {
        var count = Math.Max(1, (int)Math.Ceiling(range.Width / width - 1e-9));
        double Edge(int i) => range.Low + range.Width * i / count;
        return [.. Enumerable.Range(0, count).Select(i => new Interval(Edge(i), Edge(i + 1)))];
    }

    private static IEnumerable<int> Subdivide(SftLayout layout, int from, int to, double length) =>
        Divide(new(layout.Times[from], layout.Times[to - 1]), Math.Max(length, layout.Data.SftDuration))
            .Select(c => Math.Max(from, layout.SlotAt(c.Low)));

    private JumpWindow[] Approximate(GlitchPriors glitch, double epochWidth, double blur)
    {
        // Either frequency may lie anywhere in its cell, and higher jumps move the later one with the epoch.
        var prior = glitch.Jumps[0];
        var drift = Taylor.Frequency([.. glitch.Jumps.Skip(1).Select(p => Math.Max(-p.Minimum, p.Maximum))], Model.Data.Duration / 2);
        var reach = Step + blur + (drift > 0 ? (Step + drift * epochWidth) / 2 : 0);
        var first = (int)Math.Floor((prior.Minimum - reach) / Step) + 1;
        double[] masses =
        [
            .. Enumerable.Range(first, (int)Math.Ceiling((prior.Maximum + reach) / Step) - first)
                .Select(d => Mass(prior, new(d * Step - reach, d * Step + reach)) * Step / (2 * reach)),
        ];
        var floor = 1e-4 * masses.Max();
        List<JumpWindow> windows = [];
        for (int start = 0, end; start < masses.Length; start = end)
        {
            var level = Math.Max(floor, masses[Math.Min(start + (start == 0 ? 1 : 0), masses.Length - 1)]);

            // A piece runs while the mass stays within a factor of three, and takes in the prior's thinning last two steps.
            end = start + 1;
            while (end < masses.Length && (end + 2 >= masses.Length || Math.Max(floor, masses[end]) / level is > 0.3 and < 3))
            {
                end++;
            }

            windows.Add(new(first + start, first + end - 1, Math.Max(floor, masses[start..end].Average())));
        }

        return [.. windows];
    }
}
