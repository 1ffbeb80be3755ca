using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>The data of a batch: a copy in its folder, or the files of a catalogue. Units load bands of either.</summary>
internal sealed class BatchData
{
    private const string CatalogMember = "catalog";

    private readonly Lazy<SftData> _whole;
    private readonly Lazy<BandSource> _source;

    private BatchData(string path, string sum, BandIndex? index, CatalogBands? catalog, JobInputs? job, RunContext context)
    {
        Catalog = catalog;
        _whole = new(() => ResultFile.Read(path, context).First() is SftData data && StoredFollowUp.Sum(BandSource.Of(data)) == sum
            ? data
            : throw new InputException(
                $"'{path}' is not the data that this batch was made with. Put that file back, or submit the batch to a new folder."));
        _source = new(() =>
        {
            var source = catalog ?? (index is null ? BandSource.Of(Whole) : new CopiedBands(this, index, path, sum));
            return job?.InPlaceOf(source) ?? source;
        });
    }

    /// <summary>The files that the batch refers to; null where it has a copy of its data.</summary>
    public CatalogBands? Catalog { get; }

    public bool IsCopy => Catalog is null;

    /// <summary>Where units load their bands.</summary>
    public BandSource Source => _source.Value;

    /// <summary>All of the copy, read once.</summary>
    public SftData Whole => _whole.Value;

    /// <summary>The members of a batch's head that describe its data.</summary>
    public static Node Describe(BandSource data, ArchiveWriter archive, RunContext context) => new()
    {
        [CatalogMember] = data is CatalogBands catalog ? CatalogLayout.Write(catalog, new(archive)) : null,
        [BandIndex.Member] = data is { IsWhole: true, Outline.Heterodyne: null } ? BandIndex.Write(data.Outline, archive, context) : null,
    };

    /// <summary>The data that a head describes, if any. None of it is read yet.</summary>
    public static BatchData? Read(Node head, ArchiveReader archive, BatchFolder folder, JobInputs? job, RunContext context) =>
        head.Child("identity").OptionalText("data") is not { } sum ? null : new(
            folder.Data,
            sum,
            head.Optional(BandIndex.Member, node => BandIndex.Read(node, archive)),
            head.Optional(CatalogMember, node => CatalogLayout.Read(node, new(archive))),
            job,
            context);

    /// <summary>Refuses a copy that is missing or is other data, at the cost of one strip where there is an index.</summary>
    public void Check(RunContext context)
    {
        if (IsCopy)
        {
            var first = Source.Stretches[0].First;
            Source.Load(new BinRange(first, first), context with { Progress = null });
        }
    }

    private sealed class CopiedBands(BatchData data, BandIndex index, string path, string sum) : BandSource
    {
        public override SftData Outline => index.Outline;

        public override IReadOnlyList<BinRange> Stretches { get; } = [index.Bins];

        public override string Identity => sum;

        // Where the strips cannot be read, the reader of the whole file can say what is wrong.
        public override SftData Load(BinRange bins, RunContext context) => index.Load(path, bins, context) ?? data.Whole;
    }
}
