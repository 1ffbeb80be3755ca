using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.Batches;

/// <summary>What each task asks of Slurm. Null leaves the cluster's default.</summary>
internal sealed record SlurmOptions
{
    public string? Partition { get; init; }

    public string? Account { get; init; }

    /// <summary>The time limit; zero is none.</summary>
    public long? Minutes { get; init; }

    public long? Megabytes { get; init; }

    public int? Threads { get; init; }

    /// <summary>The most tasks of the batch that may run at once.</summary>
    public int? Throttle { get; init; }

    /// <summary>Further arguments of sbatch.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];
}

/// <summary>A task in Slurm's queue: its unit, its state, and the job number of its array.</summary>
internal readonly record struct QueuedTask(int Unit, BatchState State, string Job);

/// <summary>Talks to Slurm. It needs sbatch, squeue and scontrol, and no accounting database.</summary>
/// <param name="run">Runs one of those programs; gives null where it is not installed.</param>
internal sealed partial class Slurm(Func<string, IReadOnlyList<string>, CancellationToken, ProgramOutput?> run)
{
    // Slurm's default MaxArraySize is 1001. Larger arrays would gain nothing, and their task lists must fit a command line.
    private const int LargestArray = 1000;

    public static Slurm Installed => new(ExternalProgram.Run);

    /// <summary>True once the queue was needed on a machine without Slurm, and was taken to be empty.</summary>
    public bool QueueUnknown { get; private set; }

    /// <summary>The most tasks of one array. Asking also shows, before anything is written, that Slurm can run in this folder.</summary>
    public int ArraySize(string folder, RunContext context)
    {
        if (folder.Any(c => c == '\\' || char.IsControl(c)))
        {
            throw new InputException(
                $"Slurm cannot write logs to '{folder}', whose path has a backslash or a control character. Give another folder.");
        }

        // MaxArraySize bounds the numbers of the tasks, and max_array_tasks how many there are.
        var config = Checked("scontrol", Ask("scontrol", ["show", "config"], context), "Try again when Slurm answers.");
        var size = ArrayLimit()
            .Matches(config)
            .Select(limit => int.Parse(limit.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
            .Append(LargestArray)
            .Min();
        return size > 0 ? size : throw new InputException(
            "This cluster has job arrays turned off (MaxArraySize is 0). Use -NoStart, and submit the batch's run-unit.sh for each unit.");
    }

    /// <summary>
    /// Queues the units that have no result and are neither queued nor running, as far as Slurm's limit on a user's jobs lets it.
    /// </summary>
    /// <returns>A warning if that limit kept units back, else null.</returns>
    public string? Submit(Batch batch, int arraySize, SlurmOptions options, RunContext context, bool retryFailed = true)
    {
        using var gate = Batch.LockForSubmission(batch.Folder, context);
        var status = BatchMonitor.Status(batch, this, context);
        batch.Folder.CreateSubfolders();

        // Failed units come last, so that some which always fail cannot keep the others out of a full queue.
        int[] Units(BatchState state) => [.. status.Units.Where(unit => unit.State == state).Select(unit => unit.Unit)];
        int[][] groups = [Units(BatchState.Pending), retryFailed ? Units(BatchState.Failed) : []];
        return new SlurmSubmission(this, batch.Folder, arraySize, options, context).Queue(groups);
    }

    /// <summary>The tasks of these arrays that are queued or running.</summary>
    public List<QueuedTask> Queue(IReadOnlyList<JobArray> arrays, RunContext context)
    {
        List<QueuedTask> tasks = [];
        var offsets = arrays.ToDictionary(array => array.Name, array => array.Offset);

        // The names of a few thousand arrays would not fit in one argument.
        foreach (var names in offsets.Keys.Chunk(1000))
        {
            string[] arguments = ["--noheader", "--all", "--array", $"--name={string.Join(',', names)}", "--format=%j %K %T %F"];
            if (run("squeue", arguments, context.Cancellation) is not { } output)
            {
                QueueUnknown = true;
                return tasks;
            }

            var text = Checked("squeue", output, "Without the queue, the state of the batch is not known. Try again when Slurm answers.");
            foreach (var line in text.Split('\n'))
            {
                if (line.Trim().Split(' ') is [var name, var task, var state, .. var rest] && offsets.TryGetValue(name, out var offset)
                    && int.TryParse(task, NumberStyles.None, CultureInfo.InvariantCulture, out var index))
                {
                    var isRunning = state is "RUNNING" or "COMPLETING";
                    tasks.Add(new(offset + index, isRunning ? BatchState.Running : BatchState.Queued, rest.FirstOrDefault("")));
                }
            }
        }

        return tasks;
    }

    /// <summary>What a program printed, unless it failed.</summary>
    public static string Checked(string program, ProgramOutput output, string fix) => output.ExitCode == 0
        ? output.Text
        : throw new InputException($"{program} failed: {output.Errors.ReplaceLineEndings(" ").Trim().TrimEnd('.')}. {fix}");

    /// <summary>Runs one of Slurm's programs.</summary>
    public ProgramOutput Ask(string program, IReadOnlyList<string> arguments, RunContext context) =>
        run(program, arguments, context.Cancellation)
        ?? throw new InputException(
            $"Slurm's {program} is not on the PATH. Submit from a login node of the cluster, or use -Engine Local.");

    [GeneratedRegex(@"(?:^MaxArraySize\s*=\s*|^SchedulerParameters\s*=.*\bmax_array_tasks=)([0-9]{1,9})\b", RegexOptions.Multiline)]
    private static partial Regex ArrayLimit();
}
