using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace GlitchSearch.Formats;

/// <summary>The SFT format's checksum: the reflected CRC of x^64 + x^4 + x^3 + x + 1, with no final inversion.</summary>
internal static class Crc64
{
    public const ulong Start = ulong.MaxValue;

    /// <summary>Continues a checksum over whole 8-byte words, which is all that an SFT consists of.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong Append(ulong crc, ReadOnlySpan<byte> words)
    {
        // Modulo the polynomial x^64 is x^4 + x^3 + x + 1, and reflected bits multiply by x with a right shift.
        // The left shifts bring back the four bits that this pushes out.
        for (; words.Length >= 8; words = words[8..])
        {
            crc ^= BinaryPrimitives.ReadUInt64LittleEndian(words);
            crc = (crc ^ (crc << 63)) ^ ((crc << 61) ^ (crc << 60));
            crc = (crc ^ (crc >> 1)) ^ ((crc >> 3) ^ (crc >> 4));
        }

        return crc;
    }
}
