using GlitchSearch.Data;
using GlitchSearch.Statistics;

namespace GlitchSearch.Formats.Results;

/// <summary>
/// Collects the bands of each data set that the results of a file used and, to trim the file, stores only those. Bands that
/// overlap are joined, so no bin is stored twice; that is why they are written after the results that refer to them.
/// </summary>
internal sealed class UsedBands(ArchiveWriter archive, DataWriter writer, bool trim)
{
    // Data sets are held until so many newer ones have come, so a pipeline that loads data for each candidate keeps few.
    private const int MostHeld = 4;

    // Finding the band of each result is not worth a warning about less.
    private const long LeastBytes = 2_000_000;

    private readonly List<Source> _held = [];

    /// <summary>The bytes of the bins outside every band.</summary>
    public long UnusedBytes { get; private set; }

    /// <summary>Notes the band that an item uses of some data. Gives the path of the trimmed data, or null to store it whole.</summary>
    public string? Use(SftData data, object item)
    {
        // Heterodyned data is stored as its samples, all of which every result uses.
        if (data.Heterodyne is not null || (!trim && Bytes(data, data.BinCount) < LeastBytes))
        {
            return null;
        }

        var source = Hold(data);
        var bins = source.Finder.BinsOf(item);
        var touched = source.Bands.FindAll(other => other.Bins.First <= bins.Last + 1 && bins.First <= other.Bins.Last + 1);
        source.Bands.RemoveAll(touched.Contains);
        foreach (var other in touched)
        {
            bins = new(Math.Min(bins.First, other.Bins.First), Math.Max(bins.Last, other.Bins.Last));
        }

        int[] places =
            !trim ? [] : touched.Count == 0 ? [archive.Reserve(DataWriter.Section)] : [.. touched.SelectMany(other => other.Places)];
        source.Bands.Add(new(bins, places));
        return trim ? ArchiveWriter.PathOf(DataWriter.Section, places[0]) : null;
    }

    /// <summary>Writes the bands that are still held.</summary>
    public void Finish()
    {
        _held.ForEach(Release);
        _held.Clear();
    }

    private static long Bytes(SftData data, int bins) => 2L * sizeof(float) * bins * data.SftCount;

    private static SftData Cut(SftData data, BinRange bins) => bins.Count == data.BinCount
        ? data
        : data.WithSeries(data.Series.Select(series => Cut(series, bins.First - data.FirstBin, bins.Count)), bins.First);

    private static SftSeries Cut(SftSeries series, int first, int count)
    {
        var bins = new float[2 * count * series.Count];
        for (var sft = 0; sft < series.Count; sft++)
        {
            series.Row(sft).Slice(2 * first, 2 * count).CopyTo(bins.AsSpan(2 * count * sft));
        }

        return new(series.Detector, series.Times, bins, series.Window);
    }

    private Source Hold(SftData data)
    {
        var source = _held.Find(held => ReferenceEquals(held.Data, data)) ?? new(data, new(data, archive.Context), []);
        _held.RemoveAll(held => ReferenceEquals(held, source));
        _held.Add(source);
        if (_held.Count > MostHeld)
        {
            Release(_held[0]);
            _held.RemoveAt(0);
        }

        return source;
    }

    private void Release(Source source)
    {
        UnusedBytes += Bytes(source.Data, source.Data.BinCount - source.Bands.Sum(band => band.Bins.Count));
        foreach (var band in source.Bands.Where(band => band.Places.Length > 0))
        {
            archive.Fill(DataWriter.Section, band.Places, writer.Describe(Cut(source.Data, band.Bins)));
        }
    }

    private sealed record Source(SftData Data, ResultBand Finder, List<Band> Bands);

    /// <summary>A run of bins, and the entries of /data that will hold it.</summary>
    private sealed record Band(BinRange Bins, int[] Places);
}
