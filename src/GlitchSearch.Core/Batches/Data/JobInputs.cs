using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Statistics;

namespace GlitchSearch.Batches;

/// <summary>
/// What a job that cannot see the batch's folder is sent besides batch.h5: its unit's entry and its own band. Where the batch's
/// own files are not much more than that band they are linked; otherwise the band is cut out of them, in pieces.
/// </summary>
/// <param name="Folder">Where the job has them.</param>
/// <param name="Unit">Its unit.</param>
/// <param name="Entry">The unit's entry.</param>
/// <param name="Pieces">The bins of each piece; null where files are linked.</param>
internal sealed record JobInputs(BatchFolder Folder, int Unit, Node Entry, BinRange[]? Pieces)
{
    // Files are linked up to this many times the size of the band, and up to this number.
    private const int MostExcess = 4, MostLinks = 500;

    private const long PieceBytes = 32_000_000;

    // Another machine may round the edge of a band to the next bin.
    private const int SpareBins = 2;

    /// <summary>The inputs in a job's folder; null for the folder of a whole batch.</summary>
    public static JobInputs? Read(BatchFolder folder)
    {
        if (!File.Exists(folder.Job))
        {
            return null;
        }

        using var file = new RecordFile(folder.Job);
        return file.Read(0, node => new JobInputs(
            folder,
            node.Int("unit"),
            node.Child("entry"),
            node["pieces"] is null ? null : [.. node.Ints("pieces").Chunk(2).Select(ends => new BinRange(ends[0], ends[1]))]));
    }

    /// <summary>Fills a new folder with the inputs of a unit, and gives the bytes that the job will be sent from it.</summary>
    public static long Write(Batch batch, int unit, string path, RunContext context)
    {
        var folder = new BatchFolder(Directory.CreateDirectory(path).FullName);
        var entry = batch.Entry(unit);
        BinRange[]? pieces = null;
        var linked = 0L;
        if (batch.Data is { Source: var source } data)
        {
            var bands = source.IsWhole ? [] : Join(source, batch.Units.Bands(entry));
            var files = data.Catalog is { } catalog
                ? catalog.Files.Index().Where(each => bands.Exists(each.Item.Overlaps))
                    .Select(each => (Link: SftPath(folder, each.Index), Target: each.Item.Path, each.Item.Length)).ToArray()
                : [(folder.Data, Path.GetRelativePath(folder.Root, batch.Folder.Data), new FileInfo(batch.Folder.Data).Length)];
            linked = files.Sum(file => file.Length);
            if (source.IsWhole || (files.Length <= MostLinks && linked <= MostExcess * source.BytesPerBin * bands.Sum(band => band.Count)))
            {
                data.Catalog?.Files.Where(file => bands.Exists(file.Overlaps)).ToList().ForEach(file => file.RequireLength());
                Array.ForEach(files, file => File.CreateSymbolicLink(file.Link, file.Target));
            }
            else
            {
                pieces = [.. bands.SelectMany(band => Split(band, (int)Math.Max(1, PieceBytes / source.BytesPerBin)))];
                Array.ForEach(pieces, piece => ResultFile.Write(
                    SentBands.PathOf(folder, piece), overwrite: false, [SentBands.Cut(source.Load(piece, context), piece)], context));
                linked = 0;
            }
        }

        var ends = pieces?.SelectMany(piece => new[] { piece.First, piece.Last });
        RecordFile.Write(folder.Job, [new() { ["unit"] = unit, ["entry"] = entry, ["pieces"] = ends }]);
        return linked + new DirectoryInfo(path).EnumerateFiles().Where(file => file.LinkTarget is null).Sum(file => file.Length);
    }

    /// <summary>The same bands as the batch's source has, from what the job was sent.</summary>
    public BandSource InPlaceOf(BandSource source) =>
        Pieces is not null ? new SentBands(source, Folder, Pieces)
        : source is not CatalogBands catalog ? source
        : new CatalogBands(
            [.. catalog.Files.Select((file, i) => file with { Path = SftPath(Folder, i), Verified = 0 })],
            catalog.Outline,
            catalog.Selection,
            catalog.Verifies);

    private static string SftPath(BatchFolder folder, int file) => Path.Combine(folder.Root, $"file-{Node.Numbered(file)}.sft");

    private static IEnumerable<BinRange> Split(BinRange band, int most) => Enumerable.Range(0, (band.Count - 1) / most + 1)
        .Select(k => new BinRange(band.First + k * most, (int)Math.Min(band.Last, band.First + (k + 1L) * most - 1)));

    // The bins of some bands, rising and without overlaps. A band of which there is no data is left to the unit to report.
    private static List<BinRange> Join(BandSource source, IEnumerable<Interval> bands)
    {
        var spare = new Interval(-SpareBins, SpareBins) * new Interval(1 / source.Outline.SftDuration);
        var covered = bands.Select(band => source.TryCover(band + spare)).OfType<BinRange>();
        List<BinRange> joined = [];
        foreach (var bins in covered.OrderBy(bins => bins.First))
        {
            if (joined is [.., var last] && bins.First <= last.Last)
            {
                joined[^1] = last with { Last = Math.Max(last.Last, bins.Last) };
            }
            else
            {
                joined.Add(bins);
            }
        }

        return joined;
    }
}
