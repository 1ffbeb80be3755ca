using PureHDF;
using PureHDF.Selections;

namespace GlitchSearch.Formats.Results;

/// <summary>Reads one HDF5 group into a node. Every size that the file claims is checked before memory is taken for it.</summary>
/// <param name="fileLength">The size of the file, which bounds what its datasets can really hold.</param>
/// <param name="context">Progress and cancellation.</param>
internal sealed class NodeReader(long fileLength, RunContext context)
{
    // The deepest group that is written lies five below its entry. Links in a damaged file can form a cycle.
    private const int MostDepth = 10;

    // No object in a file is smaller than this, so charging it bounds the work on links that repeat one group.
    private const int LeastObjectBytes = 32;

    // An entry may link to one group from several places, as a follow-up does to its candidate.
    private const int MostRepeats = 64;

    private double _unread = (double)MostRepeats * fileLength;

    /// <summary>The attributes of a group, without its members.</summary>
    public static Node Attributes(IEnumerable<IH5Attribute> attributes)
    {
        var node = new Node();
        foreach (var attribute in attributes)
        {
            node[attribute.Name] = (attribute.Space.Type, attribute.Type.Class, attribute.Type.Size) switch
            {
                (H5DataspaceType.Scalar, H5DataTypeClass.FloatingPoint, 8) => attribute.Read<double>(),
                (H5DataspaceType.Scalar, H5DataTypeClass.FixedPoint, 8) => attribute.Read<long>(),
                (H5DataspaceType.Scalar, H5DataTypeClass.FixedPoint, 1) => attribute.Read<byte>() != 0,
                (H5DataspaceType.Scalar, H5DataTypeClass.VariableLength, 16) => attribute.Read<string?>() ?? "",
                _ => throw Unexpected(attribute.Name),
            };
        }

        return node;
    }

    public Node Read(IH5Group group, int depth = 0)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        var node = Attributes(group.Attributes());
        foreach (var child in group.Children())
        {
            Charge(LeastObjectBytes, child.Name);
            node[child.Name] = child switch
            {
                IH5Group subgroup when depth < MostDepth => Read(subgroup, depth + 1),
                IH5Dataset dataset => Read(dataset),
                _ => throw Unexpected(child.Name),
            };
        }

        return node;
    }

    private static InvalidDataException Unexpected(string name) => new($"'{name}' is of a kind that is never stored");

    private void Charge(double bytes, string name)
    {
        if ((_unread -= bytes) < 0)
        {
            throw new InvalidDataException($"'{name}' claims more data than the file holds");
        }
    }

    private object Read(IH5Dataset dataset)
    {
        var (shape, type) = (dataset.Space.Dimensions, dataset.Type);
        if (dataset.Space.Type != H5DataspaceType.Simple || dataset.Layout.Class == H5DataLayoutClass.VirtualStorage)
        {
            throw Unexpected(dataset.Name);
        }

        var count = shape.Aggregate(1.0, (product, length) => product * length);
        var most = type.Size == sizeof(float) ? 2 * Limits.BinsPerDetector : Limits.StoredSamples * 4;
        if (shape.Aggregate(1.0, (product, length) => product * Math.Max(length, 1)) > (count == 0 ? ushort.MaxValue : most))
        {
            throw new InvalidDataException(Invariant($"'{dataset.Name}' claims {string.Join(" by ", shape)} values, and the limit is {most}"));
        }

        Charge(Hdf5Fault.RequireBacked(dataset, fileLength), dataset.Name);

        // The lengths of texts are not part of the shape, so they have not been checked.
        return type.Class == H5DataTypeClass.VariableLength
            ? Values(dataset, count)
            : Hdf5Fault.Sized(() => Values(dataset, count), count * type.Size);
    }

    private object Values(IH5Dataset dataset, double count)
    {
        var (shape, type) = (dataset.Space.Dimensions, dataset.Type);
        return (shape.Length, type.Class, type.Size) switch
        {
            (1, H5DataTypeClass.FloatingPoint, 8) => Vector<double>(),
            (1, H5DataTypeClass.FixedPoint, 8) => Vector<long>(),
            (1, H5DataTypeClass.FixedPoint, 1) => Array.ConvertAll(Vector<byte>(), flag => flag != 0),
            (1, H5DataTypeClass.VariableLength, 16) => Array.ConvertAll(Vector<string?>(), text => text ?? ""),
            (2, H5DataTypeClass.FloatingPoint, 8) => count == 0 ? new double[shape[0], shape[1]] : dataset.Read<double[,]>(),
            (2, H5DataTypeClass.FloatingPoint, 4) when count > 0 && shape[0] <= Limits.SftsPerDetector && shape[1] <= 2 * Limits.BinsPerSft =>
                ReadRows(dataset, new FloatRows(new float[(int)count], (int)shape[0])),
            _ => throw Unexpected(dataset.Name),
        };

        T[] Vector<T>() => count == 0 ? [] : dataset.Read<T[]>();
    }

    private FloatRows ReadRows(IH5Dataset dataset, FloatRows rows)
    {
        var step = Math.Max(1, Hdf5Writer.SlabLength / rows.Columns);
        for (var first = 0; first < rows.Rows; first += step)
        {
            context.Report("Reading SFTs", (double)first / rows.Rows);
            var count = Math.Min(step, rows.Rows - first);
            var selection = new HyperslabSelection(2, [(ulong)first, 0], [(ulong)count, (ulong)rows.Columns]);
            dataset.Read(rows.Values.AsMemory(first * rows.Columns, count * rows.Columns), selection);
        }

        return rows;
    }
}
