using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;

namespace GlitchSearch.Formats.Results;

/// <summary>
/// The SHA-256 of a node's names, types, shapes and values. It does not depend on how HDF5 lays them out, so a repacked
/// file still passes. Stored files hold these sums: the bytes that go in must never change.
/// </summary>
internal static class Checksum
{
    /// <summary>The attribute that holds the sum of the rest of its group.</summary>
    public const string Attribute = "checksum";

    private const int Piece = 1 << 22;

    public static string Of(Node node, CancellationToken cancellation = default)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        Append(node);
        return Convert.ToHexStringLower(hash.GetHashAndReset());

        void Append(object value)
        {
            switch (value)
            {
                case Node group:
                    var members = group.Members.Where(member => group != node || member.Key != Attribute).ToArray();
                    Head('G', members.Length);
                    foreach (var (name, member) in members)
                    {
                        Append(name);
                        Append(member);
                    }

                    break;
                case string[] texts:
                    Head('S', texts.Length);
                    Array.ForEach(texts, Append);
                    break;
                case string text: Values<byte>('s', Encoding.UTF8.GetBytes(text)); break;
                case double number: Values<double>('d', [number]); break;
                case long number: Values<long>('l', [number]); break;
                case bool flag: Values<bool>('b', [flag]); break;
                case double[] numbers: Values<double>('D', numbers); break;
                case long[] numbers: Values<long>('L', numbers); break;
                case bool[] flags: Values<bool>('B', flags); break;
                case double[,] matrix:
                    Head('M', matrix.GetLength(0));
                    Values<double>('D', matrix.Length == 0 ? [] : MemoryMarshal.CreateReadOnlySpan(ref matrix[0, 0], matrix.Length));
                    break;
                case FloatRows rows:
                    Head('R', rows.Rows);
                    Values<float>('F', rows.Values);
                    break;
            }
        }

        void Head(char tag, long length) => hash.AppendData(MemoryMarshal.AsBytes<long>([tag, length]));

        void Values<T>(char tag, ReadOnlySpan<T> values)
            where T : unmanaged
        {
            Head(tag, values.Length);
            for (; !values.IsEmpty; values = values[Math.Min(Piece, values.Length)..])
            {
                cancellation.ThrowIfCancellationRequested();
                hash.AppendData(MemoryMarshal.AsBytes(values[..Math.Min(Piece, values.Length)]));
            }
        }
    }
}
