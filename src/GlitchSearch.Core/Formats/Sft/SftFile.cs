using System.Buffers.Binary;
using System.Runtime.InteropServices;
using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>Reads and writes the SFT files of LALSuite (LIGO-T040164), versions 2 and 3 in either byte order.</summary>
public static class SftFile
{
    /// <summary>
    /// Joins files across time, frequency and detector, and verifies the checksum of every SFT that is used.
    /// Memory follows the selection, not the files.
    /// </summary>
    public static SftData Read(IEnumerable<string> paths, SftSelection? selection = null, RunContext? context = null) =>
        SftReader.Read(InputFile.Distinct(paths), selection ?? new(), context ?? RunContext.Default);

    /// <summary>Writes the SFTs of one detector to one file, whole or not at all.</summary>
    public static void Write(SftData data, string detector, string path, SftWriteOptions? options = null, RunContext? context = null)
    {
        options ??= new();
        context ??= RunContext.Default;
        InputException.RequireBetween(options.Version, 2, 3, nameof(options.Version));
        var series = SeriesOf(data, detector);
        if (series.Times[0] < 0 || series.Times[^1] >= int.MaxValue)
        {
            throw new InputException(Invariant($"The SFTs of {detector} start from GPS {series.Times[0]} to {series.Times[^1]}, ")
                + Invariant($"and the format holds only 0 to {int.MaxValue - 1}. Select times in that range."));
        }

        AtomicFile.Write(path, options.Overwrite, stream =>
        {
            var block = new byte[SftHeader.Size + 8 * series.BinCount];
            for (var i = 0; i < series.Count; i++)
            {
                context.Report("Writing SFTs", (double)i / series.Count);
                Encode(data, series, i, options, block);
                stream.Write(block);
            }
        });
    }

    /// <summary>The conventional file name, such as <c>H-2400_H1_1800SFT_GlitchSearch-1000000000-4320000.sft</c>.</summary>
    public static string StandardName(SftData data, string detector, string label = "GlitchSearch")
    {
        if (label.Length is 0 or > 100 || !label.All(char.IsAsciiLetterOrDigit))
        {
            throw new InputException($"Label is '{label}'. SFT file names allow only letters and digits there; give 1 to 100 of them.");
        }

        var series = SeriesOf(data, detector);
        var start = Math.Floor(series.Times[0]);
        var span = Math.Ceiling(series.Times[^1] + data.SftDuration) - start;
        return Invariant(
            $"{series.Detector[0]}-{series.Count}_{series.Detector}_{data.SftDuration:F0}SFT_{label}-{start:F0}-{span:F0}.sft");
    }

    private static SftSeries SeriesOf(SftData data, string detector)
    {
        if (data.Heterodyne is not null)
        {
            throw new InputException(
                "The data is heterodyned, and an SFT file cannot hold its noise levels. Save it in a result file instead.");
        }

        new SftSelection { Detectors = [detector] }.RequireDetectors(data.Detectors, "what was given");
        return data.Series.First(s => s.Detector == Astronomy.Detector.Named(detector).Name);
    }

    private static void Encode(SftData data, SftSeries series, int sft, SftWriteOptions options, Span<byte> block)
    {
        var seconds = Math.Floor(series.Times[sft]);
        var header = new SftHeader
        {
            Version = options.Version,
            Seconds = (int)seconds,
            Nanoseconds = (int)Math.Min(Math.Round((series.Times[sft] - seconds) * 1e9), 999_999_999),
            Duration = data.SftDuration,
            FirstBin = data.FirstBin,
            BinCount = series.BinCount,
            Site = (byte)series.Detector[0],
            Number = (byte)series.Detector[1],
            Window = options.Version == 2 ? SftWindow.Unknown : (ushort)series.Window,
        };
        var swap = options.BigEndian == BitConverter.IsLittleEndian;
        var words = MemoryMarshal.Cast<byte, int>(block[SftHeader.Size..]);
        MemoryMarshal.Cast<float, int>(series.Row(sft)).CopyTo(words);
        if (swap)
        {
            BinaryPrimitives.ReverseEndianness(words, words);
        }

        MemoryMarshal.Write(block, swap ? header.Swap() : header);
        header.Checksum = Crc64.Append(Crc64.Start, block);
        MemoryMarshal.Write(block, swap ? header.Swap() : header);
    }
}

/// <summary>How an SFT file is written.</summary>
public sealed record SftWriteOptions
{
    /// <summary>The format's version: 3, or 2 for older programs, which has no place for the window.</summary>
    public int Version { get; init; } = 3;

    /// <summary>Whether numbers are stored with the most significant byte first.</summary>
    public bool BigEndian { get; init; }

    /// <summary>Whether a file that is there may be replaced.</summary>
    public bool Overwrite { get; init; }
}
