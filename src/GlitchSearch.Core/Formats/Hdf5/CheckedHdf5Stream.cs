using System.Runtime.CompilerServices;

namespace GlitchSearch.Formats;

/// <summary>
/// The stream through which PureHDF reads a file that may be damaged. PureHDF checks none of HDF5's checksums and follows links and
/// trees without end, so one wrong byte can overflow the stack, which ends the process. It moves to each structure before it reads
/// it, and that is where this stream checks the structure, the stack and Ctrl+C.
/// </summary>
internal sealed class CheckedHdf5Stream(Stream file, CancellationToken cancellation = default) : Stream
{
    private readonly Hdf5Structures _structures = new(file);

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length => file.Length;

    public override long Position
    {
        get => file.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    public override long Seek(long offset, SeekOrigin origin)
    {
        cancellation.ThrowIfCancellationRequested();
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (origin == SeekOrigin.Begin)
        {
            _structures.Check(offset);
        }

        return file.Seek(offset, origin);
    }

    public override int Read(Span<byte> buffer) => file.Read(buffer);

    public override int Read(byte[] buffer, int offset, int count) => file.Read(buffer, offset, count);

    public override void Flush()
    {
    }

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
