using System.Globalization;
using GlitchSearch.Formats.Results;

namespace GlitchSearch.Batches;

/// <summary>
/// One submission to HTCondor: a folder in the batch's, with the DAG and all that its jobs are sent. HTCondor runs in that folder
/// and is given only names that are made here, so no path of the user's enters its files.
/// </summary>
/// <param name="Root">The folder. Its name is the DAG's, which no other has. Names sort in the order of submission.</param>
/// <param name="Units">The units.</param>
/// <param name="Written">When it was made.</param>
internal sealed record CondorDag(string Root, int[] Units, DateTime Written)
{
    public const string DagFile = "batch.dag", UnitList = "units", Inputs = "inputs", Module = "module", Logs = "logs", Failed = "failed";

    private const string Prefix = "glitchsearch-", StartMark = "submitted";

    public string Name => Path.GetFileName(Root);

    /// <summary>True once it was submitted, by this module or by hand.</summary>
    public bool IsStarted => File.Exists(In(StartMark)) || File.Exists(In($"{DagFile}.dagman.log"));

    public bool HasInputs => Directory.Exists(In(Inputs));

    /// <summary>Every DAG of a batch, oldest first.</summary>
    public static CondorDag[] ReadAll(BatchFolder folder) => Directory.Exists(folder.Dags)
        ? [.. Directory.EnumerateDirectories(folder.Dags, $"{Prefix}*").Order(StringComparer.Ordinal).Select(Read)]
        : [];

    public static string NextName(CondorDag[] earlier) =>
        Invariant($"{Prefix}{earlier.Count(dag => dag.IsStarted):D5}-{Random.Shared.NextInt64(1L << 40):x10}");

    public static CondorDag Read(string root)
    {
        var list = new FileInfo(Path.Combine(root, UnitList));
        int[] units = list.Exists ? [.. File.ReadLines(list.FullName).Select(Number)] : [];
        return units.Length > 0 && !units.Contains(-1)
            ? new(root, units, list.LastWriteTimeUtc)
            : throw new InputException(
                $"'{list.FullName}' is damaged. Remove the HTCondor jobs of that DAG if they are still queued, then delete its folder.");
    }

    public void MarkStarted() => File.WriteAllBytes(In(StartMark), []);

    /// <summary>Removes a DAG that HTCondor refused, or that was never submitted.</summary>
    public void Withdraw() => Directory.Delete(Root, recursive: true);

    /// <summary>Frees the space of a DAG that is not in the queue. The logs of one that ran stay.</summary>
    public void Clear()
    {
        string[] folders = IsStarted ? [In(Inputs), In(Module)] : [Root];
        foreach (var folder in folders.Where(Directory.Exists))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>The units whose last try has failed.</summary>
    public HashSet<int> GivenUp() =>
        Directory.Exists(In(Failed)) ? [.. Directory.EnumerateFiles(In(Failed)).Select(path => Number(Path.GetFileName(path)))] : [];

    /// <summary>Why a unit has no result: what its job printed, else HTCondor's events of the job, else DAGMan's own log.</summary>
    public (string Message, string Log) Explain(int unit)
    {
        var own = Path.Combine(Root, Logs, Node.Numbered(unit));
        string[] logs = [$"{own}.err", $"{own}.events", In($"{DagFile}.dagman.out")];
        return logs.FirstOrDefault(log => new FileInfo(log) is { Exists: true, Length: > 0 }) is { } told
            ? ($"Its HTCondor job ended without a result.{JobLog.Tail(told)}", told)
            : ("Its DAG left HTCondor's queue without writing a log: it was removed before it began.", "");
    }

    private static int Number(string text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var unit) ? unit : -1;

    private string In(string name) => Path.Combine(Root, name);
}
