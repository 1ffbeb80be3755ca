namespace GlitchSearch.Formats.Results;

/// <summary>
/// Writes the entries of one file as they come. An entry is a group with a checksum, in a section directly below the root.
/// </summary>
internal sealed class ArchiveWriter
{
    private readonly Dictionary<string, List<long>> _sections = new(StringComparer.Ordinal);
    private readonly Dictionary<(string Section, string Checksum), int> _shared = [];
    private readonly ArchiveKind _kind;
    private readonly Stream _stream;
    private readonly Hdf5Writer _file;
    private int _version = 1;

    /// <summary>Begins a file in an empty stream, for <see cref="Finish"/>, or else in memory, for <see cref="Write"/>.</summary>
    public ArchiveWriter(ArchiveKind kind, RunContext context, Stream? stream = null)
    {
        _kind = kind;
        _stream = stream ?? new MemoryStream();
        _file = new(_stream);
        Context = context;
    }

    /// <summary>Progress and cancellation of what is written next.</summary>
    public RunContext Context { get; set; }

    public static string PathOf(string section, int index) => $"/{section}/{Node.Numbered(index)}";

    /// <summary>Adds an entry at the end of a section.</summary>
    public int Append(string section, Node entry)
    {
        var index = Reserve(section);
        Fill(section, [index], entry);
        return index;
    }

    /// <summary>Adds an entry unless the section has an equal one, and gives the path by which other entries refer to it.</summary>
    public string Share(string section, Node entry)
    {
        var checksum = Checksum.Of(entry, Context.Cancellation);
        if (!_shared.TryGetValue((section, checksum), out var index))
        {
            entry[Checksum.Attribute] = checksum;
            index = Append(section, entry);
            _shared[(section, checksum)] = index;
        }

        return PathOf(section, index);
    }

    /// <summary>Takes a place for an entry that others refer to before its content is known.</summary>
    public int Reserve(string section)
    {
        _sections.TryAdd(section, []);
        var entries = _sections[section];
        ResultFile.RequireRoom(entries.Count + 1);
        entries.Add(Hdf5Writer.Undefined);
        return entries.Count - 1;
    }

    /// <summary>Writes one entry, and links it from each of some reserved places.</summary>
    public void Fill(string section, IEnumerable<int> places, Node entry)
    {
        entry[Checksum.Attribute] ??= Checksum.Of(entry, Context.Cancellation);
        _version = _version == 1 && FirstVersion.Holds(entry) ? 1 : _version <= 2 && SecondVersion.Holds(entry) ? 2 : ArchiveKind.Version;
        var address = _file.WriteGroup(entry, Context);
        foreach (var (index, place) in places.Index())
        {
            _sections[section][place] = address;
            if (index > 0)
            {
                _file.LinkAgain(address);
            }
        }
    }

    /// <summary>Lists the entries, and seals the stream.</summary>
    public void Finish()
    {
        List<(string Name, long Address)> sections = [];
        foreach (var (name, entries) in _sections)
        {
            var links = entries.Select((address, index) => (Node.Numbered(index), address));
            sections.Add((name, _file.WriteGroup(new() { ["count"] = entries.Count }, Context, links)));
        }

        var root = new Node { ["format"] = _kind.Format, ["format_version"] = _version, ["module_version"] = ModuleVersion.Text };
        _file.Finish(_file.WriteGroup(root, Context, sections));
        Seal.Append(_stream, Context);
    }

    /// <summary>Finishes what was begun in memory, and saves it.</summary>
    public void Write(string path, bool overwrite)
    {
        Finish();
        _stream.Position = 0;
        AtomicFile.Write(path, overwrite, _stream.CopyTo);
    }
}
