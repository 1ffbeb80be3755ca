using System.Runtime.InteropServices;

namespace GlitchSearch.Formats;

/// <summary>What one SFT file holds, from its headers alone.</summary>
internal sealed class SftIndex
{
    /// <summary>Below this size, reading through an SFT is quicker than asking the system for the next header.</summary>
    public const int SmallBlock = 16_384;

    private SftIndex(string path, SftHeader first) => (Path, Header, Detector) = (path, first, first.Detector);

    public string Path { get; }

    /// <summary>The first header; the others differ only in time, checksum and comment.</summary>
    public SftHeader Header { get; }

    public string Detector { get; }

    /// <summary>Whether the file's detector and band are selected. The rest of such a file alone is looked at.</summary>
    public bool Wanted { get; private set; }

    /// <summary>The end of the file's last SFT, selected or not.</summary>
    public double EndTime { get; private set; }

    /// <summary>The size of the file in bytes.</summary>
    public long Length { get; private set; }

    /// <summary>The number of selected SFTs.</summary>
    public int Count { get; private set; }

    /// <summary>A checksum of the checksums of the selected SFTs, each of which covers its header and its bins.</summary>
    public long Digest { get; private set; } = -1;

    /// <summary>True where only the wanted bins are to be read, and no checksum verified.</summary>
    public bool IsTrusted { get; set; }

    /// <summary>The start of each selected SFT, increasing.</summary>
    public List<double> Times { get; } = [];

    /// <summary>Where in the file each selected SFT begins.</summary>
    public List<long> Offsets { get; } = [];

    /// <summary>Frees <see cref="Times"/> and <see cref="Offsets"/>.</summary>
    public void ForgetRows()
    {
        Times.Clear();
        Offsets.Clear();
        Times.Capacity = Offsets.Capacity = 0;
    }

    public static SftIndex Scan(string path, SftSelection selection, RunContext context)
    {
        using var reader = new SftBlockReader(path);
        var header = reader.Header(0);
        var index = new SftIndex(path, header) { Length = reader.Length };
        var (first, end) = selection.Bins(header.Duration);
        index.Wanted = selection.Keeps(index.Detector) && header.FirstBin < end && header.EndBin > first;
        if (!index.Wanted)
        {
            return index;
        }

        if (!Astronomy.Detector.All.Any(d => d.Name == index.Detector))
        {
            // Damage is the likelier cause of a strange name.
            reader.Read(0, header.FirstBin, []);
            throw new InputException($"'{path}' holds SFTs of the detector {index.Detector}, which is not known. "
                + $"Use only SFTs of {string.Join(", ", Astronomy.Detector.All.Select(d => d.Name))}.");
        }

        reader.ReadAhead = header.BlockLength < SmallBlock;
        for (long offset = 0; ;)
        {
            if (selection.Keeps(header.Time, header.Duration))
            {
                index.Times.Add(header.Time);
                index.Offsets.Add(offset);
                index.Digest = (long)Crc64.Append((ulong)index.Digest, MemoryMarshal.AsBytes([header.Checksum]));
                SftRows.RequireWithinLimits(index.Detector, ++index.Count, 1);
            }

            offset += header.BlockLength;
            if (offset == reader.Length)
            {
                index.EndTime = header.Time + header.Duration;
                return index;
            }

            context.Cancellation.ThrowIfCancellationRequested();
            var next = reader.Header(offset);
            if (next.FaultAfter(header) is { } fault)
            {
                reader.Read(offset, next.FirstBin, []);
                throw reader.Invalid(offset, fault,
                    "One file holds one detector, duration, window and band, in time order; keep other SFTs in separate files.");
            }

            header = next;
        }
    }
}
