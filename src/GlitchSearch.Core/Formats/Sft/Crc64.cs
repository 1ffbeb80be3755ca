using System.Buffers.Binary;
using System.Numerics;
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
        if (!Vector.IsHardwareAccelerated || !BitConverter.IsLittleEndian || words.Length < 4 * Vector<byte>.Count)
        {
            return AppendInTurn(crc, words);
        }

        // Each of n lanes sums every n-th word. Squaring is linear here, so x^(64 n) is x^(4 n) + x^(3 n) + x^n + 1.
        var n = Vector<ulong>.Count;
        var sums = new Vector<ulong>(words) ^ Vector.CreateScalar(crc);
        for (words = words[(8 * n)..]; words.Length >= 8 * n; words = words[(8 * n)..])
        {
            var carry = (sums << (64 - n)) ^ (sums << (64 - 3 * n)) ^ (sums << (64 - 4 * n));
            var kept = (sums ^ (sums >>> n)) ^ ((sums >>> (3 * n)) ^ (sums >>> (4 * n))) ^ new Vector<ulong>(words);
            sums = (kept ^ carry) ^ ((carry >>> 1) ^ (carry >>> 3) ^ (carry >>> 4));
        }

        Span<byte> lanes = stackalloc byte[Vector<byte>.Count];
        sums.CopyTo(lanes);
        return AppendInTurn(AppendInTurn(0, lanes), words);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ulong AppendInTurn(ulong crc, ReadOnlySpan<byte> words)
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
