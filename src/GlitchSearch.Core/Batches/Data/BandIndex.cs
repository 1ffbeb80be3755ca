using System.Runtime.InteropServices;
using System.Security.Cryptography;
using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Formats.Results;
using GlitchSearch.Statistics;
using PureHDF;
using PureHDF.Selections;

namespace GlitchSearch.Batches;

/// <summary>
/// Lets a unit read one band of a batch's data file, and know that it is the right data, without reading the rest. The batch's
/// definition keeps it: all of the data but its bins, and a checksum for each strip of frequencies.
/// </summary>
/// <param name="outline">The data cut to its first bin.</param>
/// <param name="binCount">The bins of each SFT of the whole data.</param>
/// <param name="sums">The checksum of each strip.</param>
internal sealed class BandIndex(SftData outline, int binCount, long[] sums)
{
    /// <summary>The member of a batch's head that holds the index. Batches of release 1.0, and of heterodyned data, have none.</summary>
    public const string Member = "bands";

    private const int StripBins = 128;

    public SftData Outline => outline;

    /// <summary>The bins of the whole data.</summary>
    public BinRange Bins => new(outline.FirstBin, outline.FirstBin + binCount - 1);

    public static Node Write(SftData data, ArchiveWriter archive, RunContext context)
    {
        var outline = new SftSelection { MinFrequency = data.MinFrequency, MaxFrequency = data.MinFrequency }.Apply(data);
        return new DataWriter(archive).Refer(outline).With(new() { ["bin_count"] = data.BinCount, ["strip_sums"] = Sums(data, context) });
    }

    public static BandIndex Read(Node node, ArchiveReader archive) =>
        new(new DataReader(archive).Resolve(node), node.Int("bin_count"), node.Get<long[]>("strip_sums"));

    /// <summary>The whole strips that hold some bins; null where the file cannot be read, or they are not those of the batch.</summary>
    public SftData? Load(string path, BinRange bins, RunContext context)
    {
        var strips = ((bins.First - outline.FirstBin) / StripBins)..((bins.Last - outline.FirstBin) / StripBins + 1);
        var first = strips.Start.Value * StripBins;
        var count = Math.Min(binCount, strips.End.Value * StripBins) - first;
        SftRows.RequireMemory(outline.Series.Select(series => (series.Detector, (long)series.Count)), count);
        SftData band;
        try
        {
            // Unbuffered, because each row's part is followed by much that is not wanted.
            using var stream = InputFile.Open(path);
            using var file = H5File.Open(stream, leaveOpen: true);
            var series = outline.Series.Select(one => ReadBins(file, one, first, count, context)).ToArray();
            band = outline.WithSeries(series, outline.FirstBin + first);
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            // The HDF5 library reports damage with exceptions of any type.
            return null;
        }

        return Sums(band, context).AsSpan().SequenceEqual(sums.AsSpan(strips)) ? band : null;
    }

    private static SftSeries ReadBins(IH5Group file, SftSeries series, int first, int count, RunContext context)
    {
        const int RowsAtOnce = 4096;
        var dataset = file.Dataset($"{ArchiveWriter.PathOf("sfts", 0)}/{series.Detector}/bins");
        var bins = new float[2 * count * series.Count];
        for (var row = 0; row < series.Count; row += RowsAtOnce)
        {
            context.Report("Reading SFTs", (double)row / series.Count);
            var rows = Math.Min(RowsAtOnce, series.Count - row);
            var selection = new HyperslabSelection(2, [(ulong)row, 2 * (ulong)first], [(ulong)rows, 2 * (ulong)count]);
            dataset.Read(bins.AsMemory(2 * count * row, 2 * count * rows), selection);
        }

        return new(series.Detector, series.Times, bins, series.Window);
    }

    /// <summary>The first eight bytes of the SHA-256 of each strip.</summary>
    private static long[] Sums(SftData data, RunContext context)
    {
        var sums = new long[(data.BinCount + StripBins - 1) / StripBins];
        context.For(sums.Length, strip =>
        {
            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            var count = Math.Min(StripBins, data.BinCount - strip * StripBins);
            foreach (var series in data.Series)
            {
                for (var sft = 0; sft < series.Count; sft++)
                {
                    hash.AppendData(MemoryMarshal.AsBytes(series.Row(sft).Slice(2 * strip * StripBins, 2 * count)));
                }
            }

            sums[strip] = BitConverter.ToInt64(hash.GetHashAndReset());
        });
        return sums;
    }
}
