using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.Batches;

/// <summary>A task in Slurm's queue: its unit, its state, and the job number of its array.</summary>
internal readonly record struct QueuedTask(int Unit, BatchState State, string Job);

/// <summary>Talks to Slurm. It needs sbatch, squeue and scontrol, and no accounting database.</summary>
internal sealed partial class Slurm(ProgramRunner run) : IScheduler
{
    // Slurm's default MaxArraySize is 1001. Larger arrays would gain nothing, and their task lists must fit a command line.
    private const int LargestArray = 1000;

    private int? _arraySize;

    public BatchEngine Engine => BatchEngine.Slurm;

    public bool QueueUnknown { get; private set; }

    public void Check(string folder, JobOptions options, RunContext context)
    {
        if (folder.Any(c => c == '\\' || char.IsControl(c)))
        {
            throw new InputException(
                $"Slurm cannot write logs to '{folder}', whose path has a backslash or a control character. Give another folder.");
        }

        ArraySize(context);
    }

    public string? Submit(Batch batch, IReadOnlyList<int[]> groups, JobOptions options, RunContext context) =>
        new SlurmSubmission(this, batch.Folder, ArraySize(context), options, context).Queue(groups);

    public List<UnitJob> Jobs(BatchFolder folder, IReadOnlySet<int> done, RunContext context)
    {
        JobArray[] arrays = [.. JobArray.ReadAll(folder).Where(array => !array.Units.All(done.Contains))];
        var queue = Queue(arrays, context).ToLookup(task => task.Unit, task => (BatchState?)task.State);
        return
        [
            .. from array in arrays
               let submitted = array.Submitted(folder)
               from unit in array.Units
               select new UnitJob(unit, queue[unit].Max(), submitted, () => Explain(array.Log(folder, unit))),
        ];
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
            if (run("squeue", arguments, null, context.Cancellation) is not { } output)
            {
                QueueUnknown = true;
                return tasks;
            }

            var text = output.Checked("squeue", "Without the queue, the state of the batch is not known. Try again when Slurm answers.");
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

    /// <summary>Runs one of Slurm's programs.</summary>
    public ProgramOutput Ask(string program, IReadOnlyList<string> arguments, RunContext context) =>
        run(program, arguments, null, context.Cancellation)
        ?? throw new InputException(
            $"Slurm's {program} is not on the PATH. Submit from a login node of the cluster, or use -Engine Local.");

    private static (string, string) Explain(string log) => File.Exists(log)
        ? ($"Its Slurm task ended without a result.{JobLog.Tail(log)}", log)
        : ("Its Slurm task left the queue without writing a log: it was cancelled, or its node cannot write to the batch's folder.", "");

    // The most tasks of one array. MaxArraySize bounds the numbers of the tasks, and max_array_tasks how many there are.
    private int ArraySize(RunContext context)
    {
        _arraySize ??= ArrayLimit()
            .Matches(Ask("scontrol", ["show", "config"], context).Checked("scontrol", "Try again when Slurm answers."))
            .Select(limit => int.Parse(limit.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
            .Append(LargestArray)
            .Min();
        return _arraySize > 0 ? _arraySize.Value : throw new InputException(
            "This cluster has job arrays turned off (MaxArraySize is 0). Use -NoStart, and submit the batch's run-unit.sh for each unit.");
    }

    [GeneratedRegex(@"(?:^MaxArraySize\s*=\s*|^SchedulerParameters\s*=.*\bmax_array_tasks=)([0-9]{1,9})\b", RegexOptions.Multiline)]
    private static partial Regex ArrayLimit();
}
