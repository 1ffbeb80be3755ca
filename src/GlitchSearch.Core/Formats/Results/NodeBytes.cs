using System.IO.Compression;
using System.Runtime.InteropServices;

namespace GlitchSearch.Formats.Results;

/// <summary>
/// A node as plain bytes, for the many small records of checkpoints and batches, where HDF5 would cost more than the work.
/// Each value is a letter for its type and then its content. Batches store these bytes: they must stay readable.
/// </summary>
internal static class NodeBytes
{
    private const int MostDepth = 16;

    /// <summary>The node, compressed.</summary>
    public static byte[] Pack(Node node)
    {
        using var plain = new MemoryStream();
        using var writer = new BinaryWriter(plain);
        Write(writer, node);
        using var packed = new MemoryStream();
        using (var compressor = new DeflateStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            plain.WriteTo(compressor);
        }

        return packed.ToArray();
    }

    public static Node Unpack(byte[] bytes)
    {
        using var plain = new MemoryStream();
        using (var expander = new DeflateStream(new MemoryStream(bytes), CompressionMode.Decompress))
        {
            expander.CopyTo(plain);
        }

        plain.Position = 0;
        using var reader = new BinaryReader(plain);
        return Read(reader);
    }

    /// <summary>Writes a node without compression.</summary>
    public static void Write(BinaryWriter writer, Node node)
    {
        writer.Write7BitEncodedInt(node.Members.Count());
        foreach (var (name, value) in node.Members)
        {
            writer.Write(name);
            WriteValue(writer, value);
        }
    }

    public static Node Read(BinaryReader reader, int depth = 0)
    {
        var node = new Node();
        for (var count = reader.Read7BitEncodedInt(); count > 0; count--)
        {
            node[reader.ReadString()] = (char)reader.ReadByte() switch
            {
                'G' when depth < MostDepth => Read(reader, depth + 1),
                's' => reader.ReadString(),
                'd' => reader.ReadDouble(),
                'l' => reader.Read7BitEncodedInt64(),
                'b' => reader.ReadBoolean(),
                'S' => Enumerable.Range(0, reader.Read7BitEncodedInt()).Select(_ => reader.ReadString()),
                'D' => ReadArray<double>(reader),
                'L' => ReadArray<long>(reader),
                'B' => ReadArray<bool>(reader),
                'M' => ReadMatrix(reader),
                _ => throw new InvalidDataException("a value is of a kind that is never stored"),
            };
        }

        return node;
    }

    private static void WriteValue(BinaryWriter writer, object value)
    {
        switch (value)
        {
            case Node child: Write(Tagged('G'), child); break;
            case string text: Tagged('s').Write(text); break;
            case double number: Tagged('d').Write(number); break;
            case long number: Tagged('l').Write7BitEncodedInt64(number); break;
            case bool flag: Tagged('b').Write(flag); break;
            case double[] numbers: WriteArray<double>(Tagged('D'), numbers); break;
            case long[] numbers: WriteArray<long>(Tagged('L'), numbers); break;
            case bool[] flags: WriteArray<bool>(Tagged('B'), flags); break;
            case string[] texts:
                Tagged('S').Write7BitEncodedInt(texts.Length);
                Array.ForEach(texts, writer.Write);
                break;
            case double[,] matrix:
                Tagged('M').Write7BitEncodedInt(matrix.GetLength(0));
                writer.Write7BitEncodedInt(matrix.GetLength(1));
                writer.Write(BytesOf(matrix));
                break;
            default:
                throw new ArgumentException($"A {value.GetType().Name} belongs in an HDF5 file.", nameof(value));
        }

        BinaryWriter Tagged(char tag)
        {
            writer.Write((byte)tag);
            return writer;
        }
    }

    private static Span<byte> BytesOf(Array array) =>
        MemoryMarshal.CreateSpan(ref MemoryMarshal.GetArrayDataReference(array), Buffer.ByteLength(array));

    private static void WriteArray<T>(BinaryWriter writer, T[] values)
        where T : unmanaged
    {
        writer.Write7BitEncodedInt(values.Length);
        writer.Write(BytesOf(values));
    }

    private static T[] ReadArray<T>(BinaryReader reader)
        where T : unmanaged
    {
        var values = new T[reader.Read7BitEncodedInt()];
        reader.BaseStream.ReadExactly(BytesOf(values));
        return values;
    }

    private static double[,] ReadMatrix(BinaryReader reader)
    {
        var matrix = new double[reader.Read7BitEncodedInt(), reader.Read7BitEncodedInt()];
        reader.BaseStream.ReadExactly(BytesOf(matrix));
        return matrix;
    }
}
