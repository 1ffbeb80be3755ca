using System.Runtime.InteropServices;
using System.Text;

namespace GlitchSearch.Formats.Results;

/// <summary>The messages that describe one HDF5 group or dataset: an object header of version 2 (section IV.A.1.b).</summary>
internal sealed class ObjectHeader : IDisposable
{
    private const byte Utf8 = 1;

    // The signature, the version, the flags and the length of the messages.
    private const int PrefixLength = 10;

    // A group's first message is its count of links, after the message's type, length, flags and version.
    private const int LinkCountOffset = PrefixLength + 5;

    private readonly MemoryStream _bytes = new();
    private bool _hasAttributes;

    // The flags say that the length takes four bytes.
    private ObjectHeader() => _bytes.Write([.. "OHDR"u8, 2, 2, 0, 0, 0, 0]);

    private enum Message : byte
    {
        Dataspace = 0x01,
        LinkInfo = 0x02,
        Datatype = 0x03,
        FillValue = 0x05,
        Link = 0x06,
        Layout = 0x08,
        GroupInfo = 0x0A,
        Attribute = 0x0C,
        AttributeInfo = 0x15,
        ReferenceCount = 0x16,
    }

    // No heap and no index: every link or attribute is a message of the header itself.
    private static byte[] InHeader => [0, 0, .. Longs([Hdf5Writer.Undefined, Hdf5Writer.Undefined])];

    public static ObjectHeader OfGroup()
    {
        var header = new ObjectHeader();
        header.Add(Message.ReferenceCount, [0, .. BitConverter.GetBytes(1)]);
        header.Add(Message.LinkInfo, InHeader);
        header.Add(Message.GroupInfo, [0, 0]);
        return header;
    }

    /// <summary>The header of values that lie in one piece at an address.</summary>
    public static ObjectHeader OfDataset(ReadOnlySpan<byte> type, ReadOnlySpan<long> shape, long address, long length)
    {
        const byte simple = 1, contiguous = 1, allocatedLateAndFilledIfSet = 0x0A;
        var header = new ObjectHeader();
        header.Add(Message.Dataspace, [2, (byte)shape.Length, 0, simple, .. Longs(shape)]);
        header.Add(Message.Datatype, type);
        header.Add(Message.FillValue, [3, allocatedLateAndFilledIfSet]);
        header.Add(Message.Layout, [3, contiguous, .. Longs([address, length])]);
        return header;
    }

    /// <summary>The header of an empty dataset. It has chunks and may grow, since h5repack fails to compress it otherwise.</summary>
    public static ObjectHeader OfEmptyDataset(ReadOnlySpan<byte> type, ReadOnlySpan<long> shape)
    {
        const byte hasMaximum = 1, simple = 1, chunked = 2, allocatedByChunkAndFilledIfSet = 0x0B;
        const long unlimited = -1;
        long[] maximum = [.. Enumerable.Repeat(unlimited, shape.Length)];

        // The last dimension of a chunk is the size of one value, which the datatype states after its first four bytes.
        int[] chunk = [.. Enumerable.Repeat(1, shape.Length), BitConverter.ToInt32(type[4..])];
        var header = new ObjectHeader();
        header.Add(Message.Dataspace, [2, (byte)shape.Length, hasMaximum, simple, .. Longs(shape), .. Longs(maximum)]);
        header.Add(Message.Datatype, type);
        header.Add(Message.FillValue, [3, allocatedByChunkAndFilledIfSet]);
        header.Add(Message.Layout, [3, chunked, (byte)chunk.Length, .. Longs([Hdf5Writer.Undefined]), .. MemoryMarshal.AsBytes<int>(chunk)]);
        return header;
    }

    /// <summary>Raises the count of links in a group that has been written, and leaves the stream after it.</summary>
    public static void CountLinks(Stream stream, long address, int further)
    {
        var prefix = new byte[PrefixLength];
        stream.Position = address;
        stream.ReadExactly(prefix);
        var bytes = new byte[PrefixLength + BitConverter.ToInt32(prefix, PrefixLength - sizeof(int))];
        stream.Position = address;
        stream.ReadExactly(bytes);
        BitConverter.TryWriteBytes(bytes.AsSpan(LinkCountOffset), BitConverter.ToInt32(bytes, LinkCountOffset) + further);
        stream.Position = address;
        WriteWithChecksum(stream, bytes);
    }

    public void AddLink(string name, long address)
    {
        const byte encodingAndTwoByteLength = 0x11;
        var text = Encoding.UTF8.GetBytes(name);
        Add(Message.Link, [1, encodingAndTwoByteLength, Utf8, .. Short(text.Length), .. text, .. Longs([address])]);
    }

    public void AddAttribute(string name, ReadOnlySpan<byte> type, ReadOnlySpan<byte> value)
    {
        if (!_hasAttributes)
        {
            Add(Message.AttributeInfo, InHeader);
            _hasAttributes = true;
        }

        var text = Encoding.UTF8.GetBytes(name + '\0');
        ReadOnlySpan<byte> scalar = [2, 0, 0, 0];
        ReadOnlySpan<byte> lengths = [.. Short(text.Length), .. Short(type.Length), .. Short(scalar.Length)];
        Add(Message.Attribute, [3, 0, .. lengths, Utf8, .. text, .. type, .. scalar, .. value]);
    }

    /// <summary>Appends the header to a file, and gives its address.</summary>
    public long WriteTo(Stream stream)
    {
        var address = stream.Position;
        var bytes = _bytes.GetBuffer().AsSpan(0, (int)_bytes.Length);
        BitConverter.TryWriteBytes(bytes[(PrefixLength - sizeof(int))..], bytes.Length - PrefixLength);
        WriteWithChecksum(stream, bytes);
        return address;
    }

    public void Dispose() => _bytes.Dispose();

    private static void WriteWithChecksum(Stream stream, ReadOnlySpan<byte> bytes)
    {
        stream.Write(bytes);
        stream.Write(BitConverter.GetBytes(Lookup3.Hash(bytes)));
    }

    private static ReadOnlySpan<byte> Longs(ReadOnlySpan<long> values) => MemoryMarshal.AsBytes(values);

    private static byte[] Short(int value) => BitConverter.GetBytes(checked((ushort)value));

    private void Add(Message type, ReadOnlySpan<byte> content)
    {
        _bytes.Write([(byte)type, .. Short(content.Length), 0]);
        _bytes.Write(content);
    }
}
