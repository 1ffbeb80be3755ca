using System.Text;

namespace GlitchSearch.Formats.Results;

/// <summary>The strings of an HDF5 file, in global heap collections (section III.E). Only the last collection is in memory.</summary>
internal sealed class TextHeap(Stream stream)
{
    // The least that the format allows.
    private const int CollectionLength = 4096;

    // Of a collection, of each string in it, and of the free space at its end.
    private const int HeadLength = 16;

    private byte[] _collection = [];
    private long _address;
    private int _used;
    private int _count;

    /// <summary>Stores a string, and gives the 16 bytes that stand for it in an attribute or a dataset.</summary>
    public byte[] Add(string text)
    {
        var bytes = Encoding.UTF8.GetBytes(text);
        var length = HeadLength + (bytes.Length + 7) / 8 * 8;
        if (_used + length + HeadLength > _collection.Length)
        {
            Flush();
            Reserve(Math.Max(CollectionLength, length + 2 * HeadLength));
        }

        WriteHead(++_count, bytes.Length);
        bytes.CopyTo(_collection, _used + HeadLength);
        _used += length;
        return [.. BitConverter.GetBytes(bytes.Length), .. BitConverter.GetBytes(_address), .. BitConverter.GetBytes(_count)];
    }

    /// <summary>Writes the last collection into the room that was left for it.</summary>
    public void Flush()
    {
        if (_count == 0)
        {
            return;
        }

        WriteHead(0, _collection.Length - _used);
        var end = stream.Position;
        stream.Position = _address;
        stream.Write(_collection);
        stream.Position = end;
    }

    private void Reserve(int length)
    {
        _collection = new byte[length];
        _address = stream.Position;
        _used = HeadLength;
        _count = 0;
        stream.Write(_collection);
        "GCOL\u0001"u8.CopyTo(_collection);
        BitConverter.TryWriteBytes(_collection.AsSpan(8), (long)length);
    }

    private void WriteHead(int index, long length)
    {
        BitConverter.TryWriteBytes(_collection.AsSpan(_used), (ushort)index);
        BitConverter.TryWriteBytes(_collection.AsSpan(_used + 8), length);
    }
}
