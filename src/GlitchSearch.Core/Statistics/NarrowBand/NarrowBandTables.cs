using System.Runtime.CompilerServices;
using GlitchSearch.Signals;

namespace GlitchSearch.Statistics;

/// <summary>
/// The data of a search, demodulated about a reference template and merged into blocks of hours or days. Within a block any
/// other template differs from the reference by a phase, a frequency, a spin-down and a small step on the sky, whatever its
/// spins, orbit and decays; the block's Fa and Fb are that phase times a polynomial in the rest.
/// </summary>
/// <remarks>
/// The sky is cut into tiles, each with its own reference. Blocks form runs of 16, one to a lane, and a run has a cell of
/// polynomials for each range of frequency offset. Tiles and cells are built on first use, by whichever thread needs them.
/// </remarks>
internal sealed class NarrowBandTables
{
    private const int Lanes = SftLayout.Lanes;

    private readonly Lazy<SkyTile>[] _tiles;

    public NarrowBandTables(WhitenedData data, TemplateBounds bounds, ResidualPhase residual, NarrowBandPlan plan, int[] cuts, int bits)
    {
        Data = data;
        Bounds = bounds;
        Residual = residual;
        Plan = plan;
        Bits = bits;
        Starts = Arrange(data.Layout, plan.BlockDuration, cuts);
        BlockOf = new int[data.Layout.SlotCount + 1];
        for (var block = 0; block < Starts.Length - 1; block++)
        {
            BlockOf.AsSpan(Starts[block]..Starts[block + 1]).Fill(block);
        }

        BlockOf[^1] = Starts.Length - 1;
        AlphaReach = bounds.Alpha.Width / plan.AlphaTiles / 2;
        DeltaReach = bounds.Delta.Width / plan.DeltaTiles / 2;
        Nodes = new(plan.Terms);
        Rows = ExpansionTerm.Rows(plan.Terms);
        MeanSquareTime = plan.BlockDuration * plan.BlockDuration / 12;
        _tiles = [.. Enumerable.Range(0, plan.AlphaTiles * plan.DeltaTiles).Select(index => new Lazy<SkyTile>(() => Build(index)))];
    }

    public WhitenedData Data { get; }

    public TemplateBounds Bounds { get; }

    public ResidualPhase Residual { get; }

    public NarrowBandPlan Plan { get; }

    public int Bits { get; }

    public ChebyshevNodes Nodes { get; }

    /// <summary>The vectors in a cell.</summary>
    public int Rows { get; }

    /// <summary>The mean square of the time from the middle of a full block. The phase that a slope gives is counted from there.</summary>
    public double MeanSquareTime { get; }

    /// <summary>The first slot of each block, and the slot count. A run that ends early is padded with empty blocks.</summary>
    public int[] Starts { get; }

    /// <summary>A multiple of 16.</summary>
    public int BlockCount => Starts.Length - 1;

    /// <summary>The block of each slot, and the block count.</summary>
    public int[] BlockOf { get; }

    /// <summary>Half of a tile's width in right ascension.</summary>
    public double AlphaReach { get; }

    /// <summary>Half of a tile's width in declination.</summary>
    public double DeltaReach { get; }

    /// <summary>Tables for a box of templates; null where none would be accurate, or faster than <paramref name="rival"/>.</summary>
    /// <param name="data">The data.</param>
    /// <param name="bounds">The box.</param>
    /// <param name="cuts">The slots at which the parts of every template end, in order.</param>
    /// <param name="edges">The number of other slots at which a template's parts end.</param>
    /// <param name="templates">The number of templates expected.</param>
    /// <param name="rival">The nanoseconds that a template would take without these tables.</param>
    /// <param name="bits">The register width.</param>
    public static NarrowBandTables? For(
        WhitenedData data, TemplateBounds bounds, int[] cuts, int edges, double templates, double rival, int bits)
    {
        // An exponential window weighs every SFT anew, and no polynomial follows a tabulated phase.
        if (bounds.Window?.Shape == TransientWindow.Exponential || bounds.Wander is not null)
        {
            return null;
        }

        var residual = new ResidualPhase(data.Layout, bounds);
        var plan = new NarrowBandPlanner(data, bounds, residual, cuts.Length, edges, templates).Plans().MinBy(each => each.Nanoseconds);
        return plan?.Nanoseconds < rival ? new(data, bounds, residual, plan, cuts, bits) : null;
    }

    public IPartKernel CreateKernel() => VectorWidth.Create(Bits, new Factory(this));

    /// <summary>The tile that holds a sky position; null outside the box.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SkyTile? TileAt(double alpha, double delta)
    {
        var column = Place(alpha, Bounds.Alpha, Plan.AlphaTiles);
        var row = Place(delta, Bounds.Delta, Plan.DeltaTiles);
        return column < 0 || row < 0 ? null : _tiles[row * Plan.AlphaTiles + column].Value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Place(double value, Interval range, int count) =>
        !(value >= range.Low && value <= range.High) ? -1
        : count == 1 ? 0
        : Math.Min(count - 1, (int)((value - range.Low) / range.Width * count));

    private static int[] Arrange(SftLayout layout, double duration, int[] cuts)
    {
        List<int> starts = [];
        var times = layout.Times;
        var nextCut = 0;
        for (var slot = 0; slot < times.Length;)
        {
            while (starts.Count % Lanes != 0 && times[slot] - times[starts[starts.Count & -Lanes]] > NarrowBandPlan.LongestRun * duration)
            {
                starts.Add(slot);
            }

            starts.Add(slot);
            while (nextCut < cuts.Length && cuts[nextCut] <= slot)
            {
                nextCut++;
            }

            var end = Math.Max(slot + 1, layout.SlotAt(times[slot] + duration));
            slot = nextCut < cuts.Length ? Math.Min(end, cuts[nextCut]) : end;
        }

        do
        {
            starts.Add(times.Length);
        }
        while (starts.Count % Lanes != 1);
        return [.. starts];
    }

    private SkyTile Build(int index)
    {
        var (row, column) = Math.DivRem(index, Plan.AlphaTiles);
        return new(this, Bounds.Alpha.Low + (2 * column + 1) * AlphaReach, Bounds.Delta.Low + (2 * row + 1) * DeltaReach);
    }

    private sealed class Factory(NarrowBandTables tables) : IVectorFactory<IPartKernel>
    {
        IPartKernel IVectorFactory<IPartKernel>.Create<TF, TD>() => new NarrowBandKernel<TF, TD>(tables);
    }
}
