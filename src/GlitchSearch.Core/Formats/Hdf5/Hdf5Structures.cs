using System.Text;

namespace GlitchSearch.Formats;

/// <summary>
/// Checks the structures of an HDF5 file in which damage does most harm. Sections are those of the HDF5 File Format Specification 3.0.
/// </summary>
internal sealed class Hdf5Structures
{
    private const byte LinkMessage = 0x06, ContinuationMessage = 0x10;
    private const int SignatureLength = 4, ChecksumLength = 4;

    private readonly Stream _file;
    private readonly long _length;
    private readonly bool _hasLongAddresses;

    public Hdf5Structures(Stream file)
    {
        (_file, _length) = (file, file.Length);

        // The superblock's version decides where it states the sizes of addresses and lengths (section II.A).
        var start = Bytes(0, Math.Min(16, _length));
        _hasLongAddresses = start.Length == 16 && start.AsSpan(start[8] < 2 ? 13 : 9) is [8, 8, ..];
        file.Position = 0;
    }

    /// <summary>Throws if a damaged structure starts at the address. Moves the stream.</summary>
    public void Check(long address)
    {
        if (!_hasLongAddresses || address < 0 || address > _length - 16)
        {
            return;
        }

        var start = Bytes(address, 16);
        if (start.AsSpan().StartsWith("OHDR\u0002"u8))
        {
            CheckHeader(address, flags: start[5]);
        }
        else if (start.AsSpan().StartsWith("GCOL\u0001"u8))
        {
            CheckHeap(address, length: BitConverter.ToInt64(start, 8));
        }
    }

    private static InvalidDataException Damage(string what, long address) => new(Invariant($"the HDF5 {what} at byte {address} is not sound"));

    private static long Number(ReadOnlySpan<byte> bytes)
    {
        Span<byte> whole = stackalloc byte[sizeof(long)];
        bytes.CopyTo(whole);
        return BitConverter.ToInt64(whole);
    }

    // Section IV.A.2.g. A soft link is kept with the first step of its target.
    private static void NoteSoftLink(ReadOnlySpan<byte> message, Dictionary<string, string> targets)
    {
        const byte hasOrder = 4, hasType = 8, hasEncoding = 16, soft = 1;
        var flags = message[1];
        if ((flags & hasType) == 0 || message[2] != soft)
        {
            return;
        }

        var rest = message[(3 + ((flags & hasOrder) != 0 ? 8 : 0) + ((flags & hasEncoding) != 0 ? 1 : 0))..];
        var width = 1 << (flags & 3);
        var name = rest.Slice(width, (int)Number(rest[..width]));
        rest = rest[(width + name.Length)..];
        targets[Encoding.UTF8.GetString(name)] = Encoding.UTF8.GetString(rest.Slice(2, (int)Number(rest[..2]))).Split('/')[0];
    }

    // Section IV.A.1.b: blocks of messages, each with a checksum.
    private void CheckHeader(long address, byte flags)
    {
        const byte hasOrder = 4, hasPhases = 16, hasTimes = 32;
        var width = 1 << (flags & 3);
        var prefix = 6 + ((flags & hasTimes) != 0 ? 16 : 0) + ((flags & hasPhases) != 0 ? 4 : 0) + width;
        var messageHead = (flags & hasOrder) != 0 ? 6 : 4;
        List<(long Address, long Length)> blocks = [(address, prefix + Number(Bytes(address + prefix - width, width)) + ChecksumLength)];
        Dictionary<string, string> targets = new(StringComparer.Ordinal);
        for (var i = 0; i < blocks.Count; i++)
        {
            var block = Bytes(blocks[i].Address, blocks[i].Length).AsSpan();
            if (Lookup3.Hash(block[..^ChecksumLength]) != BitConverter.ToUInt32(block[^ChecksumLength..]) || blocks.IndexOf(blocks[i]) < i)
            {
                throw Damage("header", address);
            }

            for (var rest = block[(i == 0 ? prefix : SignatureLength)..^ChecksumLength]; rest.Length >= messageHead;)
            {
                var message = rest.Slice(messageHead, BitConverter.ToUInt16(rest[1..]));
                if (rest[0] == ContinuationMessage)
                {
                    blocks.Add((BitConverter.ToInt64(message), BitConverter.ToInt64(message[8..])));
                }
                else if (rest[0] == LinkMessage)
                {
                    NoteSoftLink(message, targets);
                }

                rest = rest[(messageHead + message.Length)..];
            }
        }

        RequireNoLoop(targets);
    }

    // PureHDF follows links within one group without a read, so the stream would not see their loop.
    private static void RequireNoLoop(Dictionary<string, string> targets)
    {
        // The HDF5 library's own limit.
        const int mostSteps = 16;
        foreach (var name in targets.Keys)
        {
            var steps = 0;
            for (var at = name; targets.TryGetValue(at, out var next); at = next)
            {
                steps = steps < mostSteps ? steps + 1 : throw new InvalidDataException($"the link {TextFile.Quote(name)} leads in a circle");
            }
        }
    }

    // Section III.E: texts with their lengths, for which PureHDF takes the memory before it reads.
    private void CheckHeap(long address, long length)
    {
        const int head = 16;
        for (long at = head; length - at >= head;)
        {
            var item = Bytes(address + at, head);
            if (BitConverter.ToUInt16(item) == 0)
            {
                return;
            }

            var size = BitConverter.ToInt64(item, 8);
            var room = Math.Min(length, _length) - at - head;
            at += size >= 0 && size <= room ? head + (size + 7) / 8 * 8 : throw Damage("heap of texts", address);
        }
    }

    private byte[] Bytes(long address, long count)
    {
        if (address < 0 || count < 0 || count > Math.Min(_length - address, Array.MaxLength))
        {
            throw new EndOfStreamException();
        }

        var bytes = new byte[count];
        _file.Position = address;
        _file.ReadExactly(bytes);
        return bytes;
    }
}
