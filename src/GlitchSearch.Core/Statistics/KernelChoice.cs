namespace GlitchSearch.Statistics;

/// <summary>The fastest accurate way to sum the templates of a box, with the tables that its kernels share.</summary>
internal sealed class KernelChoice
{
    /// <summary>The templates of a typical search, over which the building of tables is spread.</summary>
    public const double UsualTemplates = 150_000;

    private readonly WhitenedData _data;
    private readonly int _bits;

    /// <param name="data">The data.</param>
    /// <param name="bounds">The box.</param>
    /// <param name="cuts">The slots at which the parts of every template begin, and the slot count.</param>
    /// <param name="edges">The number of other slots at which a template's parts end.</param>
    /// <param name="templates">The number of templates expected.</param>
    /// <param name="bits">The register width; null for the processor's best.</param>
    public KernelChoice(WhitenedData data, TemplateBounds bounds, int[] cuts, int edges, double templates, int? bits = null)
    {
        _data = data;
        _bits = bits ?? VectorWidth.Best;
        Blocks = BlockTables.For(data, bounds);

        var decays = bounds.Glitches.Sum(glitch => glitch.Decays.Length) + (Blocks is null ? bounds.OngoingDecays.Count : 0);
        var perSlot = (Blocks is null || bounds.HasDecays ? 2 : 0.05) + 2 * decays;
        perSlot += bounds.Orbit is not null && !bounds.PointingIsFixed ? 8 : 0;
        var parts = cuts.Length - 1 + edges;
        Nanoseconds = 60.0 * parts + data.Layout.SlotCount * perSlot;

        var perTemplate = 40 + 10.0 * parts;
        NarrowBand = NarrowBandTables.For(data, bounds, cuts, edges, templates, Nanoseconds - perTemplate, _bits);
        if (NarrowBand is not null)
        {
            Blocks = null;
            Nanoseconds = perTemplate + NarrowBand.Plan.Nanoseconds;
        }
    }

    public BlockTables? Blocks { get; }

    public NarrowBandTables? NarrowBand { get; }

    /// <summary>The rough time of one template.</summary>
    public double Nanoseconds { get; }

    public IPartKernel CreateKernel() => NarrowBand?.CreateKernel() ?? Kernel.Create(_data, Blocks, _bits);
}
