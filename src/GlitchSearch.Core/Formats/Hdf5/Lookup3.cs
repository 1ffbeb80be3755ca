using System.Runtime.InteropServices;

namespace GlitchSearch.Formats;

/// <summary>Bob Jenkins's hash lookup3 (2006, public domain), the checksum of HDF5's own structures.</summary>
internal static class Lookup3
{
    private const int BlockLength = 12;

    public static uint Hash(ReadOnlySpan<byte> bytes)
    {
        var a = 0xDEADBEEF + (uint)bytes.Length;
        var b = a;
        var c = a;
        Span<uint> block = stackalloc uint[3];
        while (!bytes.IsEmpty)
        {
            var length = Math.Min(BlockLength, bytes.Length);
            block.Clear();
            bytes[..length].CopyTo(MemoryMarshal.AsBytes(block));
            bytes = bytes[length..];
            a += block[0];
            b += block[1];
            c += block[2];
            if (bytes.IsEmpty)
            {
                return Finish(a, b, c);
            }

            Mix(ref a, ref c, b, 4);
            Mix(ref b, ref a, c, 6);
            Mix(ref c, ref b, a, 8);
            Mix(ref a, ref c, b, 16);
            Mix(ref b, ref a, c, 19);
            Mix(ref c, ref b, a, 4);
        }

        return c;
    }

    private static void Mix(ref uint x, ref uint y, uint z, int turn)
    {
        x = (x - y) ^ uint.RotateLeft(y, turn);
        y += z;
    }

    private static uint Finish(uint a, uint b, uint c)
    {
        c = (c ^ b) - uint.RotateLeft(b, 14);
        a = (a ^ c) - uint.RotateLeft(c, 11);
        b = (b ^ a) - uint.RotateLeft(a, 25);
        c = (c ^ b) - uint.RotateLeft(b, 16);
        a = (a ^ c) - uint.RotateLeft(c, 4);
        b = (b ^ a) - uint.RotateLeft(a, 14);
        return (c ^ b) - uint.RotateLeft(b, 24);
    }
}
