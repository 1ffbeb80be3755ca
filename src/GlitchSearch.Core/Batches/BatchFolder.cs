using System.Globalization;
using GlitchSearch.Formats.Results;

namespace GlitchSearch.Batches;

/// <summary>Where the files of a batch lie. docs/batches.md lists them for users.</summary>
/// <param name="Root">The full path of the folder.</param>
internal sealed record BatchFolder(string Root)
{
    public string Definition => Path.Combine(Root, "batch.h5");

    public string Data => Path.Combine(Root, "batch-data.h5");

    public string SubmitLock => Path.Combine(Root, "submit.lock");

    public string UnitScript => Path.Combine(Root, "run-unit.sh");

    public string Jobs => Path.Combine(Root, "jobs");

    public string Logs => Path.Combine(Root, "logs");

    private string Results => Path.Combine(Root, "results");

    private string Attempts => Path.Combine(Root, "unfinished");

    public string Result(int unit) => Path.Combine(Results, $"{Node.Numbered(unit)}.h5");

    public string Log(int unit) => Path.Combine(Logs, $"{Node.Numbered(unit)}.log");

    /// <summary>Locked while the unit runs. It outlives a run that fails, with the reason in it, or is killed, empty.</summary>
    public string Attempt(int unit) => Path.Combine(Attempts, $"{Node.Numbered(unit)}.lock");

    public string Checkpoint(int unit) => Path.Combine(Attempts, $"{Node.Numbered(unit)}.checkpoint");

    public HashSet<int> UnitsWithResults() => Numbers(Results, "*.h5");

    public HashSet<int> UnitsWithAttempts() => Numbers(Attempts, "*.lock");

    public void CreateSubfolders() => Array.ForEach([Logs, Results, Attempts], folder => Directory.CreateDirectory(folder));

    /// <summary>
    /// True where the folder holds nothing, or only what a submission left that was killed before it had defined a batch.
    /// </summary>
    public bool IsUnused() => !Directory.Exists(Root) || Directory.EnumerateFileSystemEntries(Root).All(path =>
        Path.GetFileName(path).StartsWith('.') || path == SubmitLock || (path == Data && File.Exists(SubmitLock)));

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
