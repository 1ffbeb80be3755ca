using System.Security.Cryptography;

namespace GlitchSearch.Formats;

internal enum SealState
{
    Absent,
    Broken,
    Intact,
}

/// <summary>The end of a stored file: the SHA-256 of every byte before it, then a marker.</summary>
internal static class Seal
{
    public static int Length => SHA256.HashSizeInBytes + Marker.Length;

    private static ReadOnlySpan<byte> Marker => "GlitchSearch SHA"u8;

    public static void Append(Stream stream, RunContext context)
    {
        stream.Write(Digest(stream, stream.Length, context));
        stream.Write(Marker);
    }

    public static SealState Check(Stream stream, RunContext context)
    {
        if (stream.Length < Length)
        {
            return SealState.Absent;
        }

        var seal = new byte[Length];
        var start = stream.Seek(-Length, SeekOrigin.End);
        stream.ReadExactly(seal);
        return !seal.AsSpan().EndsWith(Marker) ? SealState.Absent
            : seal.AsSpan().StartsWith(Digest(stream, start, context)) ? SealState.Intact
            : SealState.Broken;
    }

    // Leaves the stream after the bytes that it has summed.
    private static byte[] Digest(Stream stream, long length, RunContext context)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        var buffer = new byte[Math.Min(length, 1 << 20)];
        for (stream.Position = 0; stream.Position < length;)
        {
            context.Report("Summing the file", (double)stream.Position / length);
            var piece = buffer.AsSpan(0, (int)Math.Min(buffer.Length, length - stream.Position));
            stream.ReadExactly(piece);
            hash.AppendData(piece);
        }

        return hash.GetHashAndReset();
    }
}
