using GlitchSearch.Data;
using GlitchSearch.Formats.Results;
using GlitchSearch.Searches;

namespace GlitchSearch.Batches;

/// <summary>
/// A batch as its folder defines it: the work of each unit, and the file of each result. Safe to use from several threads.
/// </summary>
internal sealed class Batch : IDisposable
{
    public const string RequestSection = "requests";
    private const string HeadSection = "batch";
    private const string UnitSection = "unit";

    private readonly Lock _gate = new();
    private readonly ArchiveReader _definition;
    private readonly Node _identity;
    private readonly BatchData? _data;
    private readonly FollowUpSettings? _followUp;

    private Batch(BatchFolder folder, RunContext context)
    {
        Folder = folder;
        _definition = new(folder.Definition, ArchiveKind.Batch, context);
        try
        {
            // Decoding inside the reader's calls lets it report a member that is missing as damage.
            T Head<T>(Func<Node, T> decode) => _definition.Read(HeadSection, 0, decode);
            (Kind, Seed, Names, _identity) =
                Head(head => (Kinds.Read(head, "kind"), head.Long("seed"), head.Texts("names"), head.Child("identity")));
            if (Kind == BatchKind.Study)
            {
                Study = Head(head =>
                    new StudyWork(StudyLayout.ReadSettings(head.Child("settings"), new(_definition)), head.Int("injections_per_unit")));
                return;
            }

            _followUp = Head(head => SettingsLayout.ReadFollowUp(head.Child("settings")));
            _data = new(folder.Data, _identity.OptionalText("data"), ReadIndex, context);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static Words<BatchKind> Kinds { get; } = new((BatchKind.Candidates, "candidates"), (BatchKind.Study, "study"));

    public BatchFolder Folder { get; }

    public BatchKind Kind { get; }

    public long Seed { get; }

    /// <summary>The name of each unit.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The study, or null for a list of candidates.</summary>
    public StudyWork? Study { get; }

    public static bool Exists(string path) => File.Exists(new BatchFolder(path).Definition);

    /// <summary>Opens the batch in a folder. Its data is read when first needed, under <paramref name="context"/>.</summary>
    public static Batch Open(string path, RunContext context) => Exists(path)
        ? new(new(Path.TrimEndingDirectorySeparator(Path.GetFullPath(path))), context)
        : throw new InputException(
            $"'{path}' holds no batch. Give a batch's folder; to make one, submit data and candidates, or a study.");

    /// <summary>Refuses a path at which a batch could neither be made nor found.</summary>
    public static void RequireUsable(string path)
    {
        if (File.Exists(path) || !(Exists(path) || new BatchFolder(path).IsUnused()))
        {
            throw new InputException($"'{path}' is {(File.Exists(path) ? "a file" : "a folder with other files in it")}. "
                + "Give a new or empty folder for the batch.");
        }
    }

    /// <summary>Makes the batch, or opens it where the folder already holds the same one.</summary>
    public static Batch Define(string path, BatchWork work, RunContext context)
    {
        RequireUsable(path);
        var folder = new BatchFolder(path);
        var archive = new ArchiveWriter(ArchiveKind.Batch, context);
        var head = work.Describe(archive, context);
        archive.Append(HeadSection, head);
        Directory.CreateDirectory(path);
        using (LockForSubmission(folder, context))
        {
            if (!Exists(path))
            {
                // The definition comes last: until it is there, the folder holds no batch.
                if (work.SharedData is { } data)
                {
                    ResultFile.Write(folder.Data, overwrite: true, [data], context);
                }

                archive.Write(folder.Definition, overwrite: false);
            }
        }

        var batch = Open(path, context);
        string[] differing = Kinds.Read(head, "kind") != batch.Kind ? ["kind"]
            : [.. head.Child("identity").Members.Where(part => !part.Value.Equals(batch._identity[part.Key])).Select(part => part.Key)];
        if (differing.Length == 0)
        {
            return batch;
        }

        batch.Dispose();
        throw new InputException(
            $"'{path}' holds a different batch: it differs in its {string.Join(", and its ", differing)}. Give another folder, "
                + "or give only -Path to finish the batch that is there.");
    }

    /// <summary>Keeps other submissions to the folder waiting.</summary>
    public static FileStream LockForSubmission(BatchFolder folder, RunContext context) =>
        FileLock.Take(folder.SubmitLock, TimeSpan.FromSeconds(30), context.Cancellation)
        ?? throw new InputException($"Another process is still submitting to '{folder.Root}'. Try again when it has finished.");

    /// <summary>Does the work of one unit and writes its result.</summary>
    public void Compute(int unit, RunContext context)
    {
        var archive = new ArchiveWriter(ArchiveKind.BatchUnit, context with { Progress = null });
        var request = Study is null ? Request(unit) : null;
        var band = request is null ? null : _data!.BandOf(request, _followUp!, context);
        var results = Study is null ? [FollowUpIn(band!, request!, context)] : Inject(Study, unit, context);

        // The file only refers to the data, and whoever receives it gets the whole in place of the band.
        ResultFile.Append(archive, new DataWriter(archive, band), results, context with { Progress = null });
        archive.Append(UnitSection, Label(unit));

        // Where a file system has no locks, two processes may both get here, with the same result.
        archive.Write(Folder.Result(unit), overwrite: true);
    }

    /// <summary>The follow-up or the rows that a finished unit wrote.</summary>
    public object[] Read(int unit, RunContext context)
    {
        var (path, quiet) = (Folder.Result(unit), context with { Progress = null });
        LoadData();
        try
        {
            using var archive = new ArchiveReader(path, ArchiveKind.BatchUnit, quiet);
            return archive.Read(UnitSection, 0, label => Checksum.Of(label)) == Checksum.Of(Label(unit))
                ? [.. ResultFile.Read(archive, new DataReader(archive, _data is null ? null : () => _data.Whole), quiet)]
                : throw new InputException($"'{path}' is the result of another batch or unit.");
        }
        catch (InputException e)
        {
            throw new InputException($"{e.Message} To run the unit again, delete the file and submit the batch.", e);
        }
    }

    /// <summary>Reads the data now, so that a fault in it is not taken for a fault of each unit.</summary>
    public void LoadData() => _ = _data?.Whole;

    /// <summary>The same for running units, which need not read all of it.</summary>
    public void CheckData(RunContext context) => _data?.Check(context);

    public void Dispose() => _definition.Dispose();

    private static object[] Inject(StudyWork work, int unit, RunContext context)
    {
        var (first, count) = work.Range(unit);
        var rows = new object[count];
        var done = 0;
        context.Spread(count, (i, each) =>
        {
            rows[i] = InjectionStudy.RunOne(work.Study, first + i, each with { Progress = null });
            context.ReportCount("Injection", Interlocked.Increment(ref done), count);
        });
        return rows;
    }

    private Node Label(int unit) => new() { ["batch"] = Checksum.Of(_identity), ["unit"] = unit };

    private SearchRequest Request(int unit)
    {
        lock (_gate)
        {
            return _definition.Read(RequestSection, unit, PriorLayout.ReadRequest);
        }
    }

    private BandIndex? ReadIndex()
    {
        lock (_gate)
        {
            return _definition.Read(HeadSection, 0, head => head.Optional(BandIndex.Member, node => BandIndex.Read(node, _definition)));
        }
    }

    private FollowUpResult FollowUpIn(SftData band, SearchRequest request, RunContext context)
    {
        try
        {
            return FollowUp.Run(band, request, _followUp, context);
        }
        catch (InputException e) when (e.Message.Contains("data covers", StringComparison.Ordinal))
        {
            throw new InputException(e.Message + _data!.Note(band), e);
        }
    }
}
