using System.IO.Compression;
using System.Text;

namespace GlitchSearch.Formats;

/// <summary>The first header and the binary tables of a FITS file, which may be packed with gzip. Images are passed over.</summary>
internal sealed record FitsFile(FitsHeader Header, IReadOnlyList<FitsTable> Tables)
{
    public const int MaxBytes = 1 << 30;

    private const int BlockLength = 2880, MostHeaderBlocks = 1000, MostUnits = 10_000;

    private static ReadOnlySpan<byte> Signature => "SIMPLE  ="u8;

    public static bool Recognises(string path)
    {
        using var stream = Open(path);
        Span<byte> start = stackalloc byte[Signature.Length];
        try
        {
            return stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) == start.Length && start.SequenceEqual(Signature);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    public static FitsFile Read(string path, CancellationToken cancellation = default)
    {
        using var stream = Open(path);
        List<FitsHeader> headers = [];
        List<FitsTable> tables = [];
        double total = 0;
        try
        {
            while (ReadHeader(stream, headers.Count == 0) is { } header)
            {
                cancellation.ThrowIfCancellationRequested();
                headers.Add(header);
                var length = Math.Ceiling(DataLength(header) / BlockLength) * BlockLength;
                if (stream.CanSeek && length > stream.Length - stream.Position)
                {
                    throw new EndOfStreamException();
                }

                if ((total += length) > MaxBytes || headers.Count > MostUnits)
                {
                    throw new InputException(
                        Invariant($"'{path}' holds more than {MaxBytes >> 20} MB or {MostUnits} tables, the limit for a FITS file. ")
                        + "Check that it is the file you meant, or write it with fewer rows or statistics.");
                }

                var bytes = GC.AllocateUninitializedArray<byte>((int)length);
                stream.ReadExactly(bytes);
                if (header.Text("XTENSION") == "BINTABLE")
                {
                    tables.Add(new(header, bytes));
                }
            }

            return new(headers[0], tables);
        }
        catch (EndOfStreamException e)
        {
            throw new InputException($"'{path}' is a FITS file that is cut short. Copy it again, or wait until the search has finished.", e);
        }
        catch (InvalidDataException e)
        {
            throw new InputException($"'{path}' is a damaged FITS file: {e.Message.TrimEnd('.')}. Copy it again, or write it anew.", e);
        }
    }

    private static Stream Open(string path)
    {
        var file = InputFile.Open(path);
        var isPacked = file.ReadByte() == 0x1f && file.ReadByte() == 0x8b;
        file.Position = 0;
        return isPacked ? new GZipStream(file, CompressionMode.Decompress) : file;
    }

    // Null at the end of the file.
    private static FitsHeader? ReadHeader(Stream stream, bool isFirst)
    {
        var header = new FitsHeader();
        var block = new byte[BlockLength];
        for (var count = 0; count < MostHeaderBlocks; count++)
        {
            var read = stream.ReadAtLeast(block, BlockLength, throwOnEndOfStream: false);
            if (read < BlockLength)
            {
                return read == 0 && count == 0 && !isFirst ? null : throw new EndOfStreamException();
            }

            if (count == 0 && !block.AsSpan().StartsWith(isFirst ? Signature : "XTENSION="u8))
            {
                throw new InvalidDataException("a header does not start where one should");
            }

            for (var at = 0; at < BlockLength; at += FitsHeader.CardLength)
            {
                if (block.AsSpan(at, FitsHeader.CardLength).ContainsAnyExceptInRange((byte)' ', (byte)'~'))
                {
                    throw new InvalidDataException("a header holds bytes that are not text");
                }

                if (!header.Add(Encoding.ASCII.GetString(block, at, FitsHeader.CardLength)))
                {
                    return header;
                }
            }
        }

        throw new InvalidDataException("a header has no end");
    }

    // FITS Standard 4.0, equation 2.
    private static double DataLength(FitsHeader header)
    {
        double Required(string keyword, long most) =>
            header.Count(keyword, most) ?? throw new InvalidDataException($"a header's {keyword} is missing or not valid");

        var bits = Math.Abs(header.Number("BITPIX") ?? 0) is (8 or 16 or 32 or 64) and var known
            ? known
            : throw new InvalidDataException("a header's BITPIX is missing or not valid");
        var axes = Enumerable.Range(1, (int)Required("NAXIS", 20)).Select(axis => Required(Invariant($"NAXIS{axis}"), 1L << 40)).ToArray();
        var values = axes.Length == 0 ? 0 : axes.Aggregate((product, length) => product * length);
        return bits / 8 * (header.Count("GCOUNT", int.MaxValue) ?? 1) * ((header.Count("PCOUNT", 1L << 40) ?? 0) + values);
    }
}
