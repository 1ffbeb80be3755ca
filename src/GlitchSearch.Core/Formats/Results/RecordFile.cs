using System.Security.Cryptography;

namespace GlitchSearch.Formats.Results;

/// <summary>
/// A file of numbered nodes, any one of which is read and checked in a time that does not depend on their number. It holds a
/// signature, each node as <see cref="NodeBytes"/> with a checksum, the offset of each and of their end, and their number.
/// Safe to read from several threads.
/// </summary>
internal sealed class RecordFile : IDisposable
{
    private const int SumLength = 8;

    private readonly FileStream _file;
    private readonly string _path;
    private readonly long _table;

    public RecordFile(string path)
    {
        _path = path;
        _file = InputFile.Open(path);
        var length = _file.Length;
        var isOurs = length >= Signature.Length + 2 * sizeof(long) && Bytes(0, Signature.Length).AsSpan().SequenceEqual(Signature);
        var count = isOurs ? BitConverter.ToInt64(Bytes(length - sizeof(long), sizeof(long))) : 0;
        _table = length - (count + 2) * sizeof(long);
        if (count is < 1 or > int.MaxValue || _table < Signature.Length || Offset((int)count) != _table)
        {
            Dispose();
            throw Damaged(null);
        }

        Count = (int)count;
    }

    public int Count { get; }

    private static ReadOnlySpan<byte> Signature => "GlitchSearch records 1\n"u8;

    /// <summary>Writes the nodes as they come. The file appears when the last has.</summary>
    public static void Write(string path, IEnumerable<Node> records) => AtomicFile.Write(path, overwrite: true, stream =>
    {
        using var writer = new BinaryWriter(stream);
        writer.Write(Signature);
        List<long> offsets = [stream.Position];
        foreach (var bytes in records.Select(NodeBytes.Pack))
        {
            writer.Write(bytes);
            writer.Write(Sum(bytes, offsets.Count - 1));
            offsets.Add(stream.Position);
        }

        offsets.ForEach(writer.Write);
        writer.Write(offsets.Count - 1L);
    });

    public T Read<T>(int index, Func<Node, T> decode)
    {
        var (start, end) = index >= 0 && index < Count ? (Offset(index), Offset(index + 1)) : throw Damaged(null);
        if (start < 0 || end > _table || end - start is <= SumLength or > int.MaxValue / 2)
        {
            throw Damaged(null);
        }

        var bytes = Bytes(start, (int)(end - start - SumLength));
        try
        {
            return Sum(bytes, index) == BitConverter.ToInt64(Bytes(end - SumLength, SumLength))
                ? decode(NodeBytes.Unpack(bytes))
                : throw Damaged(null);
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException)
        {
            throw Damaged(e);
        }
    }

    public void Dispose() => _file.Dispose();

    private static long Sum(byte[] bytes, int index) => BitConverter.ToInt64(SHA256.HashData(bytes)) ^ index;

    private long Offset(int index) => BitConverter.ToInt64(Bytes(_table + (long)index * sizeof(long), sizeof(long)));

    private byte[] Bytes(long offset, int count)
    {
        var bytes = new byte[count];
        lock (_file)
        {
            _file.Position = offset;
            _file.ReadExactly(bytes);
        }

        return bytes;
    }

    private InputException Damaged(Exception? cause) => new($"'{_path}' is damaged or cut short. Copy it again.", cause);
}
