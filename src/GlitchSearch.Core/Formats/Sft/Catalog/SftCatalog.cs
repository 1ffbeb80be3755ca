using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>What some SFT files hold, without their bins. Work that is given it loads the bands that it needs.</summary>
public sealed class SftCatalog
{
    internal SftCatalog(CatalogBands bands) => Bands = bands;

    /// <summary>The detectors in name order.</summary>
    public string[] Detectors => Bands.Outline.Detectors;

    /// <summary>The number of SFTs over all detectors. One that is cut into several files counts once.</summary>
    public int SftCount => Bands.Outline.SftCount;

    /// <summary>The GPS start of the first SFT.</summary>
    public double StartTime => Bands.Outline.StartTime;

    /// <summary>The GPS end of the last SFT.</summary>
    public double EndTime => Bands.Outline.EndTime;

    /// <summary>The span in seconds, gaps included.</summary>
    public double Duration => Bands.Outline.Duration;

    /// <summary>The length of one SFT in seconds.</summary>
    public double SftDuration => Bands.Outline.SftDuration;

    /// <summary>The frequency of the lowest bin, in Hz.</summary>
    public double MinFrequency => Bands.Frequencies.Low;

    /// <summary>The frequency of the highest bin, in Hz.</summary>
    public double MaxFrequency => Bands.Frequencies.High;

    /// <summary>The full path of each file.</summary>
    public string[] Files => [.. Bands.Files.Select(file => file.Path)];

    /// <summary>The number of files.</summary>
    public int FileCount => Bands.Files.Count;

    /// <summary>The bytes of all the files.</summary>
    public long Length => Bands.Files.Sum(file => file.Length);

    /// <summary>The ephemeris that every analysis of this data uses.</summary>
    public Ephemeris Ephemeris => Bands.Outline.Ephemeris;

    /// <summary>The command that gives this catalogue again; empty where it is not known.</summary>
    public string Origin => Bands.Outline.Origin;

    /// <summary>What was left out or looked wrong.</summary>
    public IReadOnlyList<string> Warnings => Bands.Outline.Warnings;

    /// <summary>The SHA-256 of the band and of each SFT's time and checksum, in hexadecimal. The files' paths play no part.</summary>
    public string Fingerprint => Bands.Identity;

    internal CatalogBands Bands { get; }

    /// <summary>Reads the headers of the files. It refuses what <see cref="SftFile.Read"/> refuses from headers.</summary>
    public static SftCatalog Scan(IEnumerable<string> paths, SftSelection? selection = null, RunContext? context = null) =>
        new(CatalogScan.Run(InputFile.Distinct(paths), selection ?? new(), context ?? RunContext.Default));

    /// <summary>One band, in Hz, as <see cref="SftFile.Read"/> gives it. Files that have changed since the scan are refused.</summary>
    public SftData Load(double minFrequency, double maxFrequency, RunContext? context = null)
    {
        var asked = new SftSelection { MinFrequency = minFrequency, MaxFrequency = maxFrequency };
        asked.Validate();
        var (first, end) = asked.Bins(SftDuration);
        var (lowest, highest) = (Bands.Stretches[0].First, Bands.Stretches[^1].Last);
        return first <= highest && end > lowest
            ? Bands.Load(new((int)Math.Max(first, lowest), (int)Math.Min(end - 1, highest)), context ?? RunContext.Default)
            : throw asked.MissesBand(MinFrequency, MaxFrequency);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant(
        $"{SftCount} SFTs of {string.Join(", ", Detectors)}, {MinFrequency:0.####} to {MaxFrequency:0.####} Hz, in {FileCount} files");
}
