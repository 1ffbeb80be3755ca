using PureHDF;

namespace GlitchSearch.Formats.Results;

/// <summary>
/// Gives the entries of one file, each checked against its checksum. Whatever is wrong with the file is an
/// <see cref="InputException"/>.
/// </summary>
internal sealed class ArchiveReader : IDisposable
{
    private readonly Dictionary<string, Listing> _sections = new(StringComparer.Ordinal);
    private readonly string _path;
    private readonly RunContext _context;
    private readonly BufferedStream _stream;
    private readonly PureHDF.VOL.Native.NativeFile _file;
    private SealState _seal;
    private bool _hasUncountedLinks;

    public ArchiveReader(string path, ArchiveKind kind, RunContext context)
    {
        (_path, _context) = (path, context);
        _stream = new BufferedStream(InputFile.Open(path));
        try
        {
            RequireWhole(kind);
            Stream source = _seal == SealState.Intact ? _stream : new CheckedHdf5Stream(_stream, context.Cancellation);
            _file = Guard(() => H5File.Open(source, leaveOpen: true));
            RequireFormat(kind);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The number of entries that were written to a section.</summary>
    public int Count(string section) => Guard(() => Section(section).Count);

    /// <summary>False for an entry that was deleted from the file.</summary>
    public bool Has(string section, int index) => Guard(() => Section(section).Entries.ContainsKey(Node.Numbered(index)));

    /// <summary>The value of the entry at a path such as /data/000000.</summary>
    public T Read<T>(string path, Func<Node, T> decode) => Guard(() =>
    {
        if (path.Split('/') is not ["", var section, var name] || Section(section).Entries.GetValueOrDefault(name) is not IH5Group group)
        {
            throw new InvalidDataException($"{path} is missing");
        }

        var node = new NodeReader(_stream.Length, _context).Read(group);
        return Hdf5Fault.Sized(() => Checksum.Of(node, _context.Cancellation) == node.OptionalText(Checksum.Attribute)
            ? decode(node)
            : throw new InvalidDataException($"{path} does not match its checksum"));
    });

    public T Read<T>(string section, int index, Func<Node, T> decode) => Read($"/{section}/{Node.Numbered(index)}", decode);

    public void Dispose()
    {
        _file?.Dispose();
        _stream.Dispose();
    }

    private InputException Foreign(string what, ArchiveKind kind) => new(
        $"'{_path}' is {what}. " + (kind == ArchiveKind.Results ? "Give a file of saved results." : "Move it out of the batch's folder."));

    private InputException Damaged(string cause, Exception? inner = null)
    {
        var advice = _hasUncountedLinks && _seal == SealState.Absent
            ? " HDF5 tools can lose parts of a file of release 1.1.0 or earlier: import the original, and export it again before you use them."
            : "";
        return new($"'{_path}' is damaged, or was changed after it was written: {cause}. Copy it again, or write it anew.{advice}",
            inner ?? new InvalidDataException(cause));
    }

    // The superblock of version 2 or 3 with 8-byte addresses, which is what is written, holds the file's length at byte 28.
    private void RequireWhole(ArchiveKind kind)
    {
        Span<byte> start = stackalloc byte[36];
        var length = _stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        if (!start.StartsWith(Hdf5Writer.Signature))
        {
            throw Foreign("not an HDF5 file", kind);
        }

        if (length < start.Length || (start[8] >= 2 && start[9] == 8 && BitConverter.ToUInt64(start[28..]) > (ulong)_stream.Length))
        {
            throw new InputException(Invariant($"'{_path}' is cut short at {_stream.Length} bytes. Copy it again, or write it anew."));
        }

        // PureHDF checks none of HDF5's own checksums, and one wrong byte in a length can make it allocate gigabytes. An HDF5
        // tool that rewrites a file drops the seal; the structure is then checked as it is read, and each entry by its checksum.
        _seal = Seal.Check(_stream, _context);
        if (_seal == SealState.Broken)
        {
            throw Damaged("it does not match its checksum");
        }

        _stream.Position = 0;
    }

    private void RequireFormat(ArchiveKind kind)
    {
        var format = Guard(() => NodeReader.Attributes(_file.Attributes().Where(a => a.Name == "format" && a.Type.Class == H5DataTypeClass.VariableLength)))["format"] as string;
        if (format != kind.Format)
        {
            throw ArchiveKind.All.FirstOrDefault(other => other.Format == format) is { } actual
                ? new InputException($"'{_path}' is of the format '{actual.Format}', not '{kind.Format}'. {actual.Remedy}.")
                : Foreign("an HDF5 file, but not one of GlitchSearch", kind);
        }

        var header = Guard(() => NodeReader.Attributes(_file.Attributes().Where(a => a.Name is "format_version" or "module_version")));
        var version = Guard(() => header.Long("format_version") is >= 1 and var v ? v : throw new InvalidDataException("its format version is not valid"));
        _hasUncountedLinks = header["module_version"] is "1.0.0" or "1.1.0";
        if (version > ArchiveKind.Version)
        {
            throw new InputException(Invariant(
                $"'{_path}' has format version {version}, written by GlitchSearch {header["module_version"]}. This is {ModuleVersion.Text}, which reads up to version {ArchiveKind.Version}. Update the module."));
        }
    }

    // Looking a name up in a group takes a pass over all its links, so each section is listed once.
    private Listing Section(string name)
    {
        if (!_sections.TryGetValue(name, out var listing))
        {
            var group = _file.LinkExists(name) ? _file.Group(name) : throw new InvalidDataException($"/{name} is missing");
            var count = NodeReader.Attributes(group.Attributes().Where(a => a.Name == "count")).Long("count");
            if (count is < 0 or > ResultFile.MostEntries)
            {
                throw new InvalidDataException(Invariant($"/{name} claims {count} entries, and the limit is {ResultFile.MostEntries}"));
            }

            var entries = group.Children().ToDictionary(child => child.Name, StringComparer.Ordinal);
            if (entries.Keys.Except(Enumerable.Range(0, (int)count).Select(Node.Numbered)).FirstOrDefault() is { } stranger)
            {
                throw new InvalidDataException(Invariant($"/{name} has {TextFile.Quote(stranger)}, which is none of its {count} entries"));
            }

            _sections[name] = listing = new((int)count, entries);
        }

        return listing;
    }

    // An input error with a cause comes from an entry that this one refers to, and already names its file.
    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is not (OperationCanceledException or InputException { InnerException: not null }))
        {
            // PureHDF wraps or swallows what its stream throws.
            _context.Cancellation.ThrowIfCancellationRequested();
            throw _seal == SealState.Intact && Hdf5Fault.IsOutOfMemory(e) ? Hdf5Fault.TooLittleMemory(_path, e)
                : Hdf5Fault.NotOfFile(_path, e) ?? Damaged(e is InputException ? e.Message.TrimEnd('.') : Hdf5Fault.Cause(e), e);
        }
    }

    private sealed record Listing(int Count, Dictionary<string, IH5Object> Entries);
}
