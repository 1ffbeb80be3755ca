using GlitchSearch.Formats.Results;

namespace GlitchSearch.Batches;

/// <summary>
/// A batch as its folder defines it. Opening it and running a unit cost the same however many units there are.
/// Safe to use from several threads.
/// </summary>
internal sealed class Batch : IDisposable
{
    public const string HeadSection = "batch", CountMember = "unit_count", NamesMember = "names";

    private readonly ArchiveReader _definition;
    private readonly Lazy<RecordFile> _entries;
    private readonly Lazy<string[]> _names;
    private readonly JobInputs? _job;

    private Batch(BatchFolder folder, RunContext context)
    {
        Folder = folder;
        _entries = new(() => new(folder.Entries));
        _job = JobInputs.Read(folder);
        _definition = new(folder.Definition, ArchiveKind.Batch, context);
        try
        {
            // Decoding inside the reader's call lets it report a member that is missing as damage.
            (Kind, Seed, UnitCount, Identity, Data, Units, var names) = _definition.Read(HeadSection, 0, head =>
            {
                var kind = BatchKinds.Words.Read(head, "kind");
                var data = BatchData.Read(head, _definition, folder, _job, context);
                var names = head[CountMember] is null ? head.Texts(NamesMember) : null;
                var units = BatchKinds.Open(kind, head, _definition, data);
                return (kind, head.Long("seed"), names?.Length ?? head.Int(CountMember), head.Child("identity"), data, units, names);
            });
            IsFirstFormat = names is not null;
            _names = new(() => names ?? ReadIndex(index => index.Texts(NamesMember)));
        }
        catch
        {
            _definition.Dispose();
            throw;
        }
    }

    public BatchFolder Folder { get; }

    public BatchKind Kind { get; }

    public long Seed { get; }

    public int UnitCount { get; }

    /// <summary>True for a batch of release 1.0 or 1.1, whose definition file also holds the names and the candidates.</summary>
    public bool IsFirstFormat { get; }

    /// <summary>A checksum of each part that decides the results.</summary>
    public Node Identity { get; }

    /// <summary>The data that the units share, if any.</summary>
    public BatchData? Data { get; }

    public BatchUnits Units { get; }

    /// <summary>The name of each unit.</summary>
    public IReadOnlyList<string> Names => _names.Value;

    public static bool Exists(string path) => File.Exists(new BatchFolder(path).Definition);

    /// <summary>Opens the batch in a folder. Its data is read when first needed, under <paramref name="context"/>.</summary>
    public static Batch Open(string path, RunContext context) => Exists(path)
        ? new(new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))), context)
        : throw new InputException(
            $"'{path}' holds no batch. Give a batch's folder; to make one, submit data and candidates, or a study.");

    /// <summary>The file of a unit's result.</summary>
    public string Result(int unit) => Folder.Result(unit, Units.Extension);

    /// <summary>What marks a result as that of one unit of this batch.</summary>
    public Node Label(int unit) => new() { ["batch"] = Checksum.Of(Identity), ["unit"] = unit };

    /// <summary>The name of one unit, without reading those of the rest.</summary>
    public string NameOf(int unit) => IsFirstFormat ? Names[unit] : Entry(unit).Text("name");

    /// <summary>What one unit needs to know beyond the head.</summary>
    public Node Entry(int unit)
    {
        if (_job is not null)
        {
            return unit == _job.Unit ? _job.Entry : throw new InputException(Invariant($"This job was sent unit {_job.Unit}, not {unit}."));
        }

        if (!IsFirstFormat)
        {
            return _entries.Value.Read(unit, entry => entry);
        }

        lock (_definition)
        {
            return Kind == BatchKind.Study ? new() : _definition.Read("requests", unit, request => CandidateUnits.Entry([request]));
        }
    }

    /// <summary>The names of the units, and what <see cref="BatchWork.Index"/> gave.</summary>
    public T ReadIndex<T>(Func<Node, T> decode) => _entries.Value.Read(UnitCount, decode);

    /// <summary>Does the work of one unit and writes its result.</summary>
    public void Compute(int unit, RunContext context)
    {
        // Writing a file lists its folder, and that of the results grows with the batch.
        var draft = Folder.Draft(unit);
        Units.Run(unit, Entry(unit), Label(unit), draft, context);
        try
        {
            File.Move(draft, Result(unit), overwrite: true);
        }
        catch (FileNotFoundException) when (File.Exists(Result(unit)))
        {
            // Where a file system has no locks, two processes may both get here, with the same result.
        }
    }

    /// <summary>The results, and the failures, in the order of the work.</summary>
    public IEnumerable<Received> Receive(BatchStatus status, RunContext context) =>
        Units.Receive(this, status, context with { Progress = null });

    /// <summary>Reads the batch's copy of its data now, so that a fault in it is not taken for a fault of each unit.</summary>
    public void LoadData() => _ = Data is { IsCopy: true } ? Data.Whole : null;

    public void Dispose()
    {
        _definition.Dispose();
        if (_entries.IsValueCreated)
        {
            _entries.Value.Dispose();
        }
    }
}
