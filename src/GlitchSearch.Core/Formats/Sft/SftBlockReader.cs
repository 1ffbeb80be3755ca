using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GlitchSearch.Formats;

/// <summary>Reads single SFTs from one file through a small buffer, however large they are.</summary>
internal sealed class SftBlockReader(string path) : IDisposable
{
    private const int BufferSize = 1 << 17;

    private readonly FileStream _file = InputFile.Open(path);
    private readonly byte[] _buffer = ArrayPool<byte>.Shared.Rent(BufferSize);
    private long _start, _length = -1;
    private int _held;

    public long Length => _length >= 0 ? _length : _length = _file.Length;

    /// <summary>Whether a read fetches a whole buffer, which pays when what follows is wanted too.</summary>
    public bool ReadAhead { get; set; }

    public void Dispose()
    {
        _file.Dispose();
        ArrayPool<byte>.Shared.Return(_buffer);
    }

    /// <summary>The valid header of an SFT that lies wholly inside the file.</summary>
    public SftHeader Header(long offset)
    {
        var rest = Length - offset;
        if (rest < SftHeader.Size)
        {
            throw Invalid(offset, Invariant($"the file is truncated, with {rest} bytes where a header needs {SftHeader.Size}"));
        }

        var bytes = Bytes(offset, SftHeader.Size);
        var header = SftHeader.Read(bytes, out _);
        if (header.Fault() is { } fault)
        {
            throw offset == 0 && header.Version is not (2 or 3) ? NotAnSft(header, bytes) : Invalid(offset, fault);
        }

        return header.BlockLength <= rest ? header
            : throw Invalid(offset,
                Invariant($"the file is truncated, with {rest} bytes where the SFT's {header.BinCount} bins need {header.BlockLength}"));
    }

    /// <summary>Verifies the SFT at an offset, unless it is trusted, and copies its bins from <paramref name="firstBin"/> on.</summary>
    public void Read(long offset, long firstBin, Span<float> bins, bool isTrusted = false)
    {
        Span<byte> stored = stackalloc byte[SftHeader.Size];
        Bytes(offset, SftHeader.Size).CopyTo(stored);
        var header = SftHeader.Read(stored, out var swapped);
        if (isTrusted)
        {
            var target = MemoryMarshal.AsBytes(bins);
            var from = offset + SftHeader.Size + header.CommentLength + 8 * (firstBin - header.FirstBin);
            for (var done = 0; done < target.Length; done += BufferSize)
            {
                Bytes(from + done, Math.Min(target.Length - done, BufferSize)).CopyTo(target[done..]);
            }
        }
        else
        {
            ReadWhole(offset, header, stored, firstBin, bins);
        }

        if (swapped)
        {
            var words = MemoryMarshal.Cast<float, int>(bins);
            BinaryPrimitives.ReverseEndianness(words, words);
        }
    }

    private void ReadWhole(long offset, in SftHeader header, Span<byte> stored, long firstBin, Span<float> bins)
    {
        stored.Slice(SftHeader.ChecksumOffset, 8).Clear();
        var crc = Crc64.Append(Crc64.Start, stored);

        var (at, terminated, trailing) = (offset + SftHeader.Size, header.CommentLength == 0, false);
        for (var end = at + header.CommentLength; at < end;)
        {
            var text = Bytes(at, (int)Math.Min(end - at, BufferSize));
            crc = Crc64.Append(crc, text);
            var zero = terminated ? 0 : text.IndexOf((byte)0);
            terminated = zero >= 0;
            trailing |= terminated && text[zero..].ContainsAnyExcept((byte)0);
            at += text.Length;
        }

        var target = MemoryMarshal.AsBytes(bins);
        var wanted = at + 8 * (firstBin - header.FirstBin);
        for (var end = offset + header.BlockLength; at < end;)
        {
            var chunk = Bytes(at, (int)Math.Min(end - at, BufferSize));
            crc = Crc64.Append(crc, chunk);
            var (from, to) = (Math.Max(at, wanted), Math.Min(at + chunk.Length, wanted + target.Length));
            if (from < to)
            {
                chunk[(int)(from - at)..(int)(to - at)].CopyTo(target[(int)(from - wanted)..]);
            }

            at += chunk.Length;
        }

        var fault = crc != header.Checksum ? "its CRC checksum does not match its content, so the file is corrupt"
            : !terminated ? "its comment is not terminated by a null character"
            : trailing ? "it has data after the null character that ends its comment"
            : null;
        if (fault is not null)
        {
            throw Invalid(offset, fault);
        }
    }

    public InputException Invalid(long offset, string fault, string fix = "Copy or make the file again.") =>
        new(Invariant($"'{path}' has an invalid SFT at byte {offset}: {fault}. {fix}"));

    private InputException NotAnSft(SftHeader header, ReadOnlySpan<byte> bytes) => new(
        header.Version == 1 ? $"'{path}' is an SFT file of version 1, which names no detector. Convert it to version 2 or 3."
        : bytes[1..].StartsWith("HDF"u8)
            ? $"'{path}' is an HDF5 file, not an SFT file. If it holds strain or saved results, import it as such."
        : bytes is [0x1f, 0x8b, ..] ? $"'{path}' is compressed with gzip, not an SFT file. Unpack it first."
        : $"'{path}' is not an SFT file: it does not start with the version number 2 or 3. Give only SFT files, for example with *.sft.");

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<byte> Bytes(long offset, int count)
    {
        if (offset < _start || offset + count > _start + _held)
        {
            Fill(offset, count);
        }

        return _buffer.AsSpan((int)(offset - _start), count);
    }

    private void Fill(long offset, int count)
    {
        try
        {
            (_start, _file.Position) = (offset, offset);
            _held = _file.ReadAtLeast(_buffer.AsSpan(0, ReadAhead ? BufferSize : count), count);
        }
        catch (IOException e)
        {
            throw new InputException($"'{path}' cannot be read: {e.Message} Check that nothing is still writing it.", e);
        }
    }
}
