using System.Runtime.InteropServices;

namespace GlitchSearch.Formats.Results;

/// <summary>
/// Writes nodes as HDF5, each at once and children first, so that nothing of a node is kept but its address. PureHDF, which
/// reads these files, can only write one that is whole in memory. Sections are those of the HDF5 File Format Specification 3.0.
/// </summary>
internal sealed class Hdf5Writer
{
    /// <summary>The address of what does not exist.</summary>
    public const long Undefined = -1;

    /// <summary>The numbers in one read or write of SFT bins. HDF5 transfers are limited to 2 GB, and Ctrl+C waits for one.</summary>
    public const int SlabLength = 1 << 22;

    private const int SuperblockLength = 48;

    // The groups that are remembered by their content; beyond this number the list begins again.
    private const int MostKnown = 4096;

    private readonly Dictionary<string, long> _known = new(StringComparer.Ordinal);
    private readonly Dictionary<long, int> _uncountedLinks = [];
    private readonly Stream _stream;
    private readonly TextHeap _texts;

    /// <summary>Begins a file in an empty stream that can seek and be read.</summary>
    public Hdf5Writer(Stream stream)
    {
        _stream = stream;
        _texts = new(stream);
        stream.Write(new byte[SuperblockLength]);
    }

    public static ReadOnlySpan<byte> Signature => [0x89, 0x48, 0x44, 0x46, 0x0D, 0x0A, 0x1A, 0x0A];

    /// <summary>Writes a node as a group, which also holds groups that were written before, and gives its address.</summary>
    public long WriteGroup(Node node, RunContext context, IEnumerable<(string Name, long Address)>? written = null)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        using var header = ObjectHeader.OfGroup();
        foreach (var (name, value) in node.Members)
        {
            switch (value)
            {
                case Node child:
                    header.AddLink(name, WriteOnce(child, context));
                    break;
                case FloatRows rows:
                    header.AddLink(name, WriteRows(rows, context));
                    break;
                case Array array:
                    header.AddLink(name, WriteArray(array));
                    break;
                default:
                    AddAttribute(header, name, value);
                    break;
            }
        }

        foreach (var (name, address) in written ?? [])
        {
            header.AddLink(name, address);
        }

        return header.WriteTo(_stream);
    }

    /// <summary>
    /// Notes a link to a group beyond its first. HDF5 frees a group when it has seen as many links deleted as the group counts,
    /// and its tools look for further links only to a group that counts them.
    /// </summary>
    public void LinkAgain(long address) => _uncountedLinks[address] = _uncountedLinks.GetValueOrDefault(address) + 1;

    /// <summary>Ends the file with its root group: a superblock of version 2 (section II.A).</summary>
    public void Finish(long root)
    {
        _texts.Flush();
        CountLinks();
        var end = _stream.Position;
        byte[] superblock = [.. Signature, 2, sizeof(long), sizeof(long), 0, .. Bytes<long>([0, Undefined, end, root])];
        _stream.Position = 0;
        _stream.Write(superblock);
        _stream.Write(Bytes([Lookup3.Hash(superblock)]));
        _stream.Position = end;
    }

    private static ReadOnlySpan<byte> Bytes<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.AsBytes(values);

    // A follow-up repeats its candidate and priors in each of its searches, and a list its settings and lines in each follow-up.
    // An equal group is linked to again, which every reader takes for a copy. SFTs are shared as whole entries.
    private long WriteOnce(Node node, RunContext context)
    {
        if (node.Members.Any(member => member.Value is FloatRows))
        {
            return WriteGroup(node, context);
        }

        var content = Checksum.Of(node, context.Cancellation);
        if (_known.TryGetValue(content, out var address))
        {
            LinkAgain(address);
            return address;
        }

        address = WriteGroup(node, context);
        if (_known.Count == MostKnown)
        {
            _known.Clear();
            CountLinks();
        }

        return _known[content] = address;
    }

    private void CountLinks()
    {
        var end = _stream.Position;
        foreach (var (address, further) in _uncountedLinks)
        {
            ObjectHeader.CountLinks(_stream, address, further);
        }

        _uncountedLinks.Clear();
        _stream.Position = end;
    }

    private void AddAttribute(ObjectHeader header, string name, object value)
    {
        switch (value)
        {
            case double number:
                header.AddAttribute(name, DataTypes.Float64, Bytes([number]));
                break;
            case long number:
                header.AddAttribute(name, DataTypes.Int64, Bytes([number]));
                break;
            case bool flag:
                header.AddAttribute(name, DataTypes.Byte, Bytes([flag]));
                break;
            default:
                header.AddAttribute(name, DataTypes.Text, _texts.Add((string)value));
                break;
        }
    }

    private long WriteArray(Array array) => array switch
    {
        double[] numbers => WriteDataset(DataTypes.Float64, [array.Length], Bytes<double>(numbers)),
        long[] numbers => WriteDataset(DataTypes.Int64, [array.Length], Bytes<long>(numbers)),
        bool[] flags => WriteDataset(DataTypes.Byte, [array.Length], Bytes<bool>(flags)),
        string[] texts => WriteDataset(DataTypes.Text, [array.Length], [.. texts.SelectMany(_texts.Add)]),
        _ => WriteDataset(
            DataTypes.Float64,
            [array.GetLength(0), array.GetLength(1)],
            MemoryMarshal.CreateReadOnlySpan(ref MemoryMarshal.GetArrayDataReference(array), Buffer.ByteLength(array))),
    };

    private long WriteDataset(ReadOnlySpan<byte> type, ReadOnlySpan<long> shape, ReadOnlySpan<byte> values)
    {
        var address = _stream.Position;
        _stream.Write(values);
        using var header = values.IsEmpty
            ? ObjectHeader.OfEmptyDataset(type, shape)
            : ObjectHeader.OfDataset(type, shape, address, values.Length);
        return header.WriteTo(_stream);
    }

    private long WriteRows(FloatRows rows, RunContext context)
    {
        var address = _stream.Position;
        for (long first = 0; first < rows.Values.Length; first += SlabLength)
        {
            context.Report("Writing SFTs", (double)first / rows.Values.Length);
            _stream.Write(Bytes<float>(rows.Values.AsSpan((int)first, (int)Math.Min(SlabLength, rows.Values.Length - first))));
        }

        using var header = ObjectHeader.OfDataset(DataTypes.Float32, [rows.Rows, rows.Columns], address, _stream.Position - address);
        return header.WriteTo(_stream);
    }

    /// <summary>Datatype messages (section IV.A.2.d): class and version, three bytes of flags, the size, then the bit fields.</summary>
    private static class DataTypes
    {
        public static ReadOnlySpan<byte> Float64 => [0x11, 0x20, 63, 0, 8, 0, 0, 0, 0, 0, 64, 0, 52, 11, 0, 52, 0xFF, 3, 0, 0];

        public static ReadOnlySpan<byte> Float32 => [0x11, 0x20, 31, 0, 4, 0, 0, 0, 0, 0, 32, 0, 23, 8, 0, 23, 127, 0, 0, 0];

        public static ReadOnlySpan<byte> Int64 => [0x10, 0x08, 0, 0, 8, 0, 0, 0, 0, 0, 64, 0];

        public static ReadOnlySpan<byte> Byte => [0x10, 0, 0, 0, 1, 0, 0, 0, 0, 0, 8, 0];

        /// <summary>A UTF-8 string of any length, made of <see cref="Byte"/>.</summary>
        public static ReadOnlySpan<byte> Text => [0x19, 0x01, 0x01, 0, 16, 0, 0, 0, 0x10, 0, 0, 0, 1, 0, 0, 0, 0, 0, 8, 0];
    }
}
