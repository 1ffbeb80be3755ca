using System.Reflection;
using System.Runtime.ExceptionServices;
using PureHDF;
using PureHDF.Selections;

namespace GlitchSearch.Formats.Results;

/// <summary>Writes a tree of nodes as an HDF5 file.</summary>
internal static class NodeWriter
{
    /// <summary>The numbers in one read or write of SFT bins. HDF5 transfers are limited to 2 GB, and Ctrl+C waits for one.</summary>
    public const int SlabLength = 1 << 22;

    public static void Write(string path, bool overwrite, Node root, RunContext context)
    {
        var deferred = new List<(H5Dataset<Memory<float>> Dataset, FloatRows Rows)>();
        var file = Fill(new H5File(), root);
        AtomicFile.Write(path, overwrite, stream =>
        {
            try
            {
                Encode(new CancellableStream(stream, context.Cancellation));
            }
            catch (TargetInvocationException e)
            {
                // PureHDF writes through reflection, which wraps a full disk and Ctrl+C alike.
                ExceptionDispatchInfo.Throw(e.GetBaseException());
            }

            Seal.Append(stream, context);
        });

        void Encode(Stream stream)
        {
            // PureHDF would put a small dataset into its header, where later writes do not reach it.
            using var writer = file.BeginWrite(stream, new H5WriteOptions(PreferCompactDatasetLayout: false));
            var (done, total) = (0.0, deferred.Sum(item => (double)item.Rows.Values.Length));
            foreach (var (dataset, rows) in deferred)
            {
                foreach (var (memory, selection) in Slabs(rows))
                {
                    context.Report("Writing SFTs", done / total);
                    writer.Write(dataset, memory, fileSelection: selection);
                    done += memory.Length;
                }
            }
        }

        TGroup Fill<TGroup>(TGroup group, Node node)
            where TGroup : H5Group
        {
            foreach (var (name, value) in node.Members)
            {
                switch (value)
                {
                    case Node child:
                        group[name] = Fill(new H5Group(), child);
                        break;
                    case FloatRows rows:
                        deferred.Add((new(fileDims: [(ulong)rows.Rows, (ulong)rows.Columns]), rows));
                        group[name] = deferred[^1].Dataset;
                        break;
                    case Array array:
                        group[name] = new H5Dataset(array);
                        break;
                    default:
                        group.Attributes[name] = value;
                        break;
                }
            }

            return group;
        }
    }

    /// <summary>Runs of whole rows, each with its place in the dataset.</summary>
    public static IEnumerable<(Memory<float> Memory, Selection Selection)> Slabs(FloatRows rows)
    {
        var step = Math.Max(1, SlabLength / rows.Columns);
        for (var first = 0; first < rows.Rows; first += step)
        {
            var count = Math.Min(step, rows.Rows - first);
            yield return (
                rows.Values.AsMemory(first * rows.Columns, count * rows.Columns),
                new HyperslabSelection(2, [(ulong)first, 0], [(ulong)count, (ulong)rows.Columns]));
        }
    }

    // PureHDF lays out all groups in one call that takes no token.
    private sealed class CancellableStream(Stream inner, CancellationToken cancellation) : Stream
    {
        public override bool CanRead => true;

        public override bool CanSeek => true;

        public override bool CanWrite => true;

        public override long Length => inner.Length;

        public override long Position { get => inner.Position; set => inner.Position = value; }

        public override void Flush() => inner.Flush();

        public override int Read(byte[] buffer, int offset, int count) => inner.Read(buffer, offset, count);

        public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

        public override void SetLength(long value) => inner.SetLength(value);

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            cancellation.ThrowIfCancellationRequested();
            inner.Write(buffer);
        }
    }
}
