using System.Globalization;
using GlitchSearch.Formats.Results;

namespace GlitchSearch.Batches;

/// <summary>Where the files of a batch lie. docs/batches.md lists them for users.</summary>
/// <param name="Root">The full path of the folder.</param>
internal sealed record BatchFolder(string Root)
{
    public string Definition => Path.Combine(Root, "batch.h5");

    public string Data => Path.Combine(Root, "batch-data.h5");

    /// <summary>The entry of each unit, then the index.</summary>
    public string Entries => Path.Combine(Root, "units.bin");

    /// <summary>In place of <see cref="Entries"/> in the folder of a job that was sent one unit.</summary>
    public string Job => Path.Combine(Root, "job.bin");

    public string Dags => Path.Combine(Root, "condor");

    public string SubmitLock => Path.Combine(Root, "submit.lock");

    public string UnitScript => Path.Combine(Root, "run-unit.sh");

    public string Jobs => Path.Combine(Root, "jobs");

    public string Logs => Path.Combine(Root, "logs");

    private string Results => Path.Combine(Root, "results");

    private string Attempts => Path.Combine(Root, "unfinished");

    public string Result(int unit, string extension) => Path.Combine(Results, Node.Numbered(unit) + extension);

    /// <summary>Where a unit's result is written, before it is moved among the others.</summary>
    public string Draft(int unit) => Path.Combine(Attempts, $"{Node.Numbered(unit)}.result");

    public string Log(int unit) => Path.Combine(Logs, $"{Node.Numbered(unit)}.log");

    /// <summary>Locked while the unit runs. It outlives a run that fails, with the reason in it, or is killed, empty.</summary>
    public string Attempt(int unit) => Path.Combine(Attempts, $"{Node.Numbered(unit)}.lock");

    public string Checkpoint(int unit) => Path.Combine(Attempts, $"{Node.Numbered(unit)}.checkpoint");

    public HashSet<int> UnitsWithResults(string extension) => Numbers(Results, "*" + extension);

    public HashSet<int> UnitsWithAttempts() => Numbers(Attempts, "*.lock");

    public void CreateSubfolders() => Writing(() => Array.ConvertAll([Logs, Results, Attempts], Directory.CreateDirectory));

    /// <summary>Keeps other submissions to the folder waiting. It creates the folder.</summary>
    public FileStream LockForSubmission(RunContext context)
    {
        Writing(() => Directory.CreateDirectory(Root));
        return Writing(() => FileLock.Take(SubmitLock, TimeSpan.FromSeconds(30), context.Cancellation))
            ?? throw new InputException($"Another process is still submitting to '{Root}'. Try again when it has finished.");
    }

    /// <summary>Does something that writes to the folder; a disk that is read-only or full becomes an error that says what to do.</summary>
    public T Writing<T>(Func<T> write)
    {
        try
        {
            return write();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw Unwritable(e);
        }
    }

    public InputException Unwritable(Exception cause) => new(
        $"The batch's folder '{Root}' cannot be written: {cause.Message.TrimEnd('.')}. Give a folder on a disk that can be written and "
            + "has room; a batch can be copied there whole. Get-GlitchBatch and Receive-GlitchBatch only read.",
        cause);

    /// <summary>
    /// True where the folder holds nothing, or only what a submission left that was killed before it had defined a batch.
    /// </summary>
    public bool IsUnused() => !Directory.Exists(Root) || Directory.EnumerateFileSystemEntries(Root).All(path =>
        Path.GetFileName(path).StartsWith('.') || path == SubmitLock || ((path == Data || path == Entries) && File.Exists(SubmitLock)));

    // One listing, where a look at each file would take a shared file system 100,000 round trips.
    private static HashSet<int> Numbers(string folder, string pattern) => !Directory.Exists(folder) ? [] :
    [
        .. Directory.EnumerateFiles(folder, pattern).Select(Path.GetFileNameWithoutExtension)
            .Select(name => int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out var unit)
                && name == Node.Numbered(unit)
                    ? unit
                    : -1),
    ];
}
