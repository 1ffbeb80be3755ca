using System.Buffers.Binary;
using System.Text;

namespace GlitchSearch.Formats;

/// <summary>
/// The binary output of lalpulsar_heterodyne: the header of its text files, padded to 2048 bytes, and then three doubles a row.
/// Its oldest files have no header.
/// </summary>
internal static class HeterodynedBinary
{
    private const int HeaderLength = 2048, Columns = 3, RowLength = Columns * sizeof(double);

    public static bool Recognises(ReadOnlySpan<byte> bytes) => HasRows(bytes) || (IsHeader(bytes) && HasRows(bytes[HeaderLength..]));

    public static List<HeterodynedPart> Read(string path, ReadOnlyMemory<byte> bytes, RunContext context)
    {
        SampleRows rows = new(path);
        var columns = HeterodynedColumns.Usual(Columns)!;
        for (var at = 0; at < bytes.Length;)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var rest = bytes[at..];
            if (!IsRow(rest.Span) && IsHeader(rest.Span))
            {
                var header = TextFile.Of(path, Encoding.UTF8.GetString(rest.Span[..HeaderLength]));
                rows.AddHeader([.. header.Lines]);
                columns = HeterodynedColumns.Named(header, header.Lines, ["0", "0", "0"]) ?? columns;
                at += HeaderLength;
                continue;
            }

            if (!IsRow(rest.Span))
            {
                var fault = rest.Length < RowLength ? "ends inside a row" : "has a row that does not start with a GPS time";
                throw new InputException(Invariant($"'{path}' {fault}, at byte {at}. It is cut short or damaged; copy it again."));
            }

            rows.AddRow(columns, column => BinaryPrimitives.ReadDoubleLittleEndian(rest.Span[(column * sizeof(double))..]));
            at += RowLength;
        }

        return rows.Parts();
    }

    private static bool IsHeader(ReadOnlySpan<byte> bytes) => bytes.Length >= HeaderLength && bytes.StartsWith("%%"u8);

    // Text does not pass for such a number: its last two bytes would be one beyond ASCII and the letter A.
    private static bool IsRow(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= RowLength && BinaryPrimitives.ReadDoubleLittleEndian(bytes) is > 1e8 and < int.MaxValue;

    // Two of the first three, so that neither one damaged row nor one accent in a title decides.
    private static bool HasRows(ReadOnlySpan<byte> bytes)
    {
        var (rows, good) = (Math.Min(3, bytes.Length / RowLength), 0);
        for (var row = 0; row < rows; row++)
        {
            good += IsRow(bytes[(row * RowLength)..]) ? 1 : 0;
        }

        return 2 * good > rows;
    }
}
