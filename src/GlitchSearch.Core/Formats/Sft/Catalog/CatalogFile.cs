using GlitchSearch.Statistics;

namespace GlitchSearch.Formats;

/// <summary>One file of a catalogue.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Detector">Whose SFTs it holds.</param>
/// <param name="Bins">The bins of each of them.</param>
/// <param name="Length">Its size in bytes.</param>
/// <param name="Digest">What <see cref="SftIndex.Digest"/> was when the catalogue was made.</param>
internal sealed record CatalogFile(string Path, string Detector, BinRange Bins, long Length, long Digest)
{
    private long _verified;

    /// <summary>The file's time of writing, in ticks, when the checksums of its SFTs last held; zero before that.</summary>
    public long Verified
    {
        get => Volatile.Read(ref _verified);
        init => _verified = value;
    }

    public static CatalogFile Of(SftIndex index) =>
        new(index.Path, index.Detector, new(index.Header.FirstBin, (int)index.Header.EndBin - 1), index.Length, index.Digest);

    /// <summary>True where a load takes the whole of each SFT anyway, and verifies it then.</summary>
    public bool IsNarrow => 8L * Bins.Count < SftIndex.SmallBlock;

    public bool Overlaps(BinRange bins) => Bins.First <= bins.Last && bins.First <= Bins.Last;

    /// <summary>Refuses a file that is gone or has another size, without opening it.</summary>
    public void RequireLength()
    {
        if (Target() is var file && (!file.Exists || file.Length != Length))
        {
            throw Changed(file.Exists ? "has changed" : "has gone");
        }
    }

    /// <summary>
    /// Reads the headers again, and refuses other content. A checksum covers a whole SFT, which may be a thousand times the band
    /// that is wanted, so a broad file is verified once, and again only if it has been written to.
    /// </summary>
    public SftIndex Open(SftSelection times, bool verify, RunContext context)
    {
        RequireLength();
        var written = Target().LastWriteTimeUtc.Ticks;
        var index = SftIndex.Scan(Path, times, context);
        if (index.Digest != Digest)
        {
            throw Changed("has changed");
        }

        if (verify && !IsNarrow && Verified != written)
        {
            using var reader = new SftBlockReader(Path) { ReadAhead = true };
            foreach (var offset in index.Offsets)
            {
                context.Cancellation.ThrowIfCancellationRequested();
                reader.Read(offset, Bins.First, []);
            }

            Volatile.Write(ref _verified, written);
        }

        index.IsTrusted = !IsNarrow;
        return index;
    }

    private FileInfo Target()
    {
        var file = new FileInfo(Path);
        return file.LinkTarget is null ? file : (FileInfo)file.ResolveLinkTarget(returnFinalTarget: true)!;
    }

    private InputException Changed(string how) => new(
        $"'{Path}' {how} since its catalogue was made. Put the file back, or make the catalogue again. "
            + "A batch takes a new catalogue of the same SFTs at other paths, and needs a new folder for other SFTs.");
}
