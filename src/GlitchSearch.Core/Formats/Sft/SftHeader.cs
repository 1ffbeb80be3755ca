using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace GlitchSearch.Formats;

/// <summary>The 48 bytes before each SFT, laid out as in the file (LIGO-T040164).</summary>
[StructLayout(LayoutKind.Sequential, Pack = 1)]
internal struct SftHeader
{
    public const int Size = 48, ChecksumOffset = 32;

    public double Version;
    public int Seconds, Nanoseconds;
    public double Duration;
    public int FirstBin, BinCount;
    public ulong Checksum;
    public byte Site, Number;
    public ushort Window;
    public int CommentLength;

    public readonly double Time => Seconds + Nanoseconds / 1e9;

    public readonly string Detector => new([Printable(Site), Printable(Number)]);

    /// <summary>The index after the last bin.</summary>
    public readonly long EndBin => (long)FirstBin + BinCount;

    /// <summary>The bytes of the header, the comment and the bins.</summary>
    public readonly long BlockLength => Size + (long)CommentLength + 8L * BinCount;

    /// <summary>Decodes a header; <paramref name="swapped"/> says that the file's byte order is not this machine's.</summary>
    public static SftHeader Read(ReadOnlySpan<byte> bytes, out bool swapped)
    {
        var header = MemoryMarshal.Read<SftHeader>(bytes);
        swapped = Reverse(header.Version) is 1 or 2 or 3;
        if (swapped)
        {
            header = header.Swap();
        }

        // Version 2 has padding here.
        header.Window = header.Version == 2 ? SftWindow.Unknown : header.Window;
        return header;
    }

    /// <summary>The header in the other byte order.</summary>
    public readonly SftHeader Swap() => this with
    {
        Version = Reverse(Version),
        Seconds = BinaryPrimitives.ReverseEndianness(Seconds),
        Nanoseconds = BinaryPrimitives.ReverseEndianness(Nanoseconds),
        Duration = Reverse(Duration),
        FirstBin = BinaryPrimitives.ReverseEndianness(FirstBin),
        BinCount = BinaryPrimitives.ReverseEndianness(BinCount),
        Checksum = BinaryPrimitives.ReverseEndianness(Checksum),
        Window = BinaryPrimitives.ReverseEndianness(Window),
        CommentLength = BinaryPrimitives.ReverseEndianness(CommentLength),
    };

    /// <summary>What makes this header invalid in itself, or null.</summary>
    public readonly string? Fault() =>
        Version is not (2 or 3) ? "it does not start with the version number 2 or 3"
        : Nanoseconds is < 0 or > 999_999_999 ? Invariant($"its GPS nanoseconds are {Nanoseconds}, outside the range 0 to 999999999")
        : !(Duration > 0) ? Invariant($"its duration is {Duration} s, which is not positive")
        : Duration is < 1e-6 or > 1e9 ? Invariant($"its duration is {Duration} s, outside the range 1e-6 to 1e9")
        : FirstBin < 0 ? Invariant($"its first frequency bin is negative ({FirstBin})")
        : BinCount < 1 ? Invariant($"it has no bins (the number of bins is {BinCount})")
        : BinCount > Limits.BinsPerSft ? Invariant($"it claims {BinCount} bins, above the limit of {Limits.BinsPerSft}")
        : EndBin > int.MaxValue ? Invariant($"its last frequency bin is {EndBin - 1}, above the limit of {int.MaxValue - 1}")
        : CommentLength < 0 || CommentLength % 8 != 0
            ? Invariant($"its comment length is {CommentLength}, not 0 or a positive multiple of 8")
        : null;

    /// <summary>What forbids this SFT from following another in one file, or null.</summary>
    public readonly string? FaultAfter(in SftHeader before) =>
        Duration != before.Duration ? Invariant($"the SFT duration changes from {before.Duration} s to {Duration} s")
        : FirstBin != before.FirstBin ? Invariant($"the first frequency bin changes from {before.FirstBin} to {FirstBin}")
        : BinCount != before.BinCount ? Invariant($"the number of bins changes from {before.BinCount} to {BinCount}")
        : Site != before.Site || Number != before.Number ? $"the detector changes from {before.Detector} to {Detector}"
        : Window != before.Window ? $"the window changes from {SftWindow.Name(before.Window)} to {SftWindow.Name(Window)}"
        : Time <= before.Time ? Invariant($"the GPS times are not increasing ({Time} follows {before.Time})")
        : null;

    private static double Reverse(double value) =>
        BitConverter.Int64BitsToDouble(BinaryPrimitives.ReverseEndianness(BitConverter.DoubleToInt64Bits(value)));

    private static char Printable(byte letter) => letter is > 32 and < 127 ? (char)letter : '?';
}
