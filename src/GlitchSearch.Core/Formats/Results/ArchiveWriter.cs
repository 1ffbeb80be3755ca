namespace GlitchSearch.Formats.Results;

/// <summary>What a stored HDF5 file is for, as its <c>format</c> attribute says, and the cmdlet that reads it.</summary>
internal sealed record ArchiveKind(string Format, string Reader)
{
    /// <summary>The layout that is written. Any change that an earlier release would misread, or drop, raises it.</summary>
    public const int Version = 1;

    public static ArchiveKind Results { get; } = new("GlitchSearch results", "Import-SearchResult");

    public static ArchiveKind Batch { get; } = new("GlitchSearch batch", "Receive-GlitchBatch");

    public static ArchiveKind BatchUnit { get; } = new("GlitchSearch batch unit", "Receive-GlitchBatch");

    public static IReadOnlyList<ArchiveKind> All { get; } = [Results, Batch, BatchUnit];
}

/// <summary>Collects the entries of one file. An entry is a group with a checksum, in a section directly below the root.</summary>
internal sealed class ArchiveWriter(ArchiveKind kind, RunContext context)
{
    private readonly Dictionary<string, List<Node>> _sections = new(StringComparer.Ordinal);
    private readonly Dictionary<(string Section, string Checksum), int> _shared = [];

    /// <summary>Adds an entry at the end of a section.</summary>
    public int Append(string section, Node entry)
    {
        entry[Checksum.Attribute] ??= Checksum.Of(entry, context.Cancellation);
        _sections.TryAdd(section, []);
        _sections[section].Add(entry);
        return _sections[section].Count - 1;
    }

    /// <summary>Adds an entry unless the section has an equal one, and gives the path by which other entries refer to it.</summary>
    public string Share(string section, Node entry)
    {
        var checksum = Checksum.Of(entry, context.Cancellation);
        if (!_shared.TryGetValue((section, checksum), out var index))
        {
            entry[Checksum.Attribute] = checksum;
            _shared[(section, checksum)] = index = Append(section, entry);
        }

        return $"/{section}/{Node.Numbered(index)}";
    }

    public void Write(string path, bool overwrite)
    {
        var root = new Node
        {
            ["format"] = kind.Format,
            ["format_version"] = ArchiveKind.Version,
            ["module_version"] = ModuleVersion.Text,
        };
        foreach (var (section, entries) in _sections)
        {
            root[section] = Node.List(entries).With(new() { ["count"] = entries.Count });
        }

        NodeWriter.Write(path, overwrite, root, context);
    }
}
