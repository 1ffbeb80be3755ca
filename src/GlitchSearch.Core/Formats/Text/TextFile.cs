using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace GlitchSearch.Formats;

/// <summary>A line without its surrounding space; <paramref name="Offset"/> is where it starts in the text.</summary>
internal readonly partial record struct TextLine(int Number, int Offset, string Text)
{
    /// <summary>Whether the line is a comment or a code fence. A spreadsheet's error value, such as #N/A, is neither.</summary>
    public bool IsComment => (Text[0] == '#' && !ErrorValue().IsMatch(Text)) || Text[0] == '%'
        || Text.StartsWith("//", StringComparison.Ordinal) || Text.StartsWith("```", StringComparison.Ordinal);

    /// <summary>The text before a comment that starts after a space, outside quotation marks.</summary>
    public string Code
    {
        get
        {
            var isQuoted = false;
            for (var i = 0; i < Text.Length; i++)
            {
                isQuoted = Text[i] == '"' ? !isQuoted && Text.IndexOf('"', i + 1) > 0 : isQuoted;
                if (Text[i] is '#' or '%' && i > 0 && !isQuoted && (char.IsWhiteSpace(Text[i - 1]) || Text[i - 1] == ';'))
                {
                    return Text[..i].TrimEnd();
                }
            }

            return Text;
        }
    }

    [GeneratedRegex(@"^#(?:N/A|NV|[A-Z]{3,7}(?:/0)?[!?])(?:\z| *[,;|\t]| +[+-]?[0-9])")]
    private static partial Regex ErrorValue();
}

/// <summary>The one place where users' text files are unpacked, decoded and given uniform line ends, spaces and minus signs.</summary>
internal sealed class TextFile
{
    public const int MaxBytes = 128 << 20;

    private readonly CancellationToken _cancellation;

    private TextFile(string path, string text, bool guessed, CancellationToken cancellation) =>
        (Path, Text, EncodingIsGuessed, _cancellation) = (path, text, guessed, cancellation);

    public string Path { get; }

    public string Text { get; }

    /// <summary>Whether the file is not Unicode, so that letters beyond ASCII may be wrong.</summary>
    public bool EncodingIsGuessed { get; }

    /// <summary>The lines that are not blank.</summary>
    public IEnumerable<TextLine> Lines
    {
        get
        {
            for (int start = 0, number = 1; start < Text.Length; number++)
            {
                ThrowIfCancelled();
                var end = Text.IndexOf('\n', start) is >= 0 and var found ? found : Text.Length;
                var line = Text.AsSpan(start, end - start).Trim().ToString();
                if (line.Length > 0)
                {
                    yield return new(number, start, line);
                }

                start = end + 1;
            }
        }
    }

    public static TextFile Read(string path, RunContext? context = null) => Read(path, Unpack(path), context);

    /// <summary>The text of a file that has been unpacked.</summary>
    public static TextFile Read(string path, ReadOnlySpan<byte> bytes, RunContext? context)
    {
        var (text, guessed) = Decode(bytes, path);
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n').Replace("\ufeff", "", StringComparison.Ordinal)
            .Replace('\u00a0', ' ').Replace('\u202f', ' ').Replace('\u2009', ' ').Replace('\u2212', '-').Replace('\ufffe', '\ufffd');
        var head = text[..Math.Min(text.Length, 1000)];
        if (head.Count(c => char.IsControl(c) && c is not ('\n' or '\t')) > 4 + head.Length / 20)
        {
            throw new InputException($"'{path}' is a binary file, not text. Check that it is the file you meant.");
        }

        return new(path, text, guessed, context?.Cancellation ?? default);
    }

    /// <summary>Text that another file holds; <paramref name="place"/> names it in messages.</summary>
    public static TextFile Of(string place, string text) => new(place, text.ReplaceLineEndings("\n"), false, default);

    /// <summary>Some of the user's text, short and harmless enough for a message.</summary>
    public static string Quote(string text) =>
        $"'{string.Concat(text.Take(80).Select(c => c == '\t' ? ' ' : char.IsControl(c) ? '?' : c))}{(text.Length > 80 ? "..." : "")}'";

    public void ThrowIfCancelled() => _cancellation.ThrowIfCancellationRequested();

    /// <summary>The place of something in the file, to start a message; line 0 stands for the whole file.</summary>
    public string Place(int line) => line > 0 ? Invariant($"'{Path}', line {line}") : $"'{Path}'";

    public InputException Error(int line, string message) => new($"{Place(line)}: {message}");

    /// <summary>The bytes of a file, or those that it holds if it is gzipped.</summary>
    public static ArraySegment<byte> Unpack(string path)
    {
        using var file = InputFile.Open(path);
        InputException TooLarge() => new(Invariant($"'{path}' holds more than {MaxBytes >> 20} MB, the limit for a text file. ")
            + "Check that it is the file you meant, or split it.");
        if (file.Length > MaxBytes)
        {
            throw TooLarge();
        }

        try
        {
            var bytes = new byte[file.Length];
            file.ReadExactly(bytes);
            if (bytes is not [0x1f, 0x8b, ..])
            {
                return bytes;
            }

            using var gzip = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            using var plain = new MemoryStream();
            var chunk = new byte[1 << 16];
            for (int count; (count = gzip.Read(chunk)) > 0;)
            {
                plain.Write(chunk, 0, plain.Length + count <= MaxBytes ? count : throw TooLarge());
            }

            // GZipStream takes a stream that stops early for a whole one. A whole one ends with its unpacked length.
            return bytes.Length >= 18 && BitConverter.ToUInt32(bytes, bytes.Length - 4) == plain.Length
                ? new(plain.GetBuffer(), 0, (int)plain.Length)
                : throw new InvalidDataException("It is truncated, or several gzip files in one.");
        }
        catch (Exception e) when (e is IOException or InvalidDataException)
        {
            throw new InputException($"'{path}' cannot be read or unpacked: {e.Message} Copy or download it again.", e);
        }
    }

    private static (string Text, bool Guessed) Decode(ReadOnlySpan<byte> bytes, string path)
    {
        var encoding = bytes switch
        {
            [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..] =>
                throw new InputException($"'{path}' is a workbook or a zip archive, not text. Save the sheet as CSV."),
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] =>
                throw new InputException($"'{path}' is an HDF5 file, not text. If it holds strain or saved results, import it as such."),
            _ when bytes.StartsWith("SIMPLE  ="u8) =>
                throw new InputException($"'{path}' is a FITS file, not text. Save its table as CSV or ECSV."),
            [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
            [0xff, 0xfe, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xfe, 0xff, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
        };
        return encoding is not null ? (encoding.GetString(bytes), false) : (DecodeMixed(bytes), true);
    }

    /// <summary>UTF-8 wherever it is valid, and Windows-1252 for the other bytes.</summary>
    private static string DecodeMixed(ReadOnlySpan<byte> bytes)
    {
        var (text, length, legacy) = (new char[bytes.Length], 0, CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
        while (!bytes.IsEmpty)
        {
            Utf8.ToUtf16(bytes, text.AsSpan(length), out var read, out var written, replaceInvalidSequences: false);
            var invalid = bytes.Slice(read, Math.Min(1, bytes.Length - read));
            length += written + legacy.GetChars(invalid, text.AsSpan(length + written));
            bytes = bytes[(read + invalid.Length)..];
        }

        return new(text, 0, length);
    }
}
