using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch.Batches;

/// <summary>What each task asks of Slurm. Null leaves the cluster's default.</summary>
internal sealed record SlurmOptions
{
    public string? Partition { get; init; }

    public string? Account { get; init; }

    public long? Minutes { get; init; }

    public long? Megabytes { get; init; }

    public int? Threads { get; init; }

    /// <summary>Further arguments of sbatch.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];
}

/// <summary>Submits job arrays and reads the queue. It needs sbatch, squeue and scontrol, and no accounting database.</summary>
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
            throw new InputException($"Slurm cannot write logs to '{folder}', whose path has a backslash or a control character. Give another folder.");
        }

        var match = MaxArraySize().Match(Ask("scontrol", ["show", "config"], "Try again when Slurm answers.", context));
        var size = match.Success ? int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : LargestArray;
        return size > 0 ? Math.Min(size, LargestArray)
            : throw new InputException("This cluster has job arrays turned off (MaxArraySize is 0). Use -NoStart, and submit the batch's run-unit.sh for each unit.");
    }

    /// <summary>Queues every unit that has no result and is neither queued nor running.</summary>
    public void Submit(Batch batch, int arraySize, SlurmOptions options, RunContext context)
    {
        var folder = batch.Folder;
        using var submission = Batch.LockForSubmission(folder, context);
        var units = BatchMonitor.Status(batch, this, context).Missing;
        folder.CreateSubfolders();
        var queued = 0;
        foreach (var array in JobArray.Plan(folder, units, arraySize))
        {
            context.Report("Submitting job arrays", (double)queued / units.Length);
            JobScripts.WriteArrayScript(folder, array);
            array.Record(folder);
            try
            {
                var fix = Invariant($"{queued} of the {units.Length} missing units were queued. Correct this and submit again: only the rest will be added.");
                Ask("sbatch", [.. Arguments(options), $"--job-name={array.Name}", $"--array={array.Tasks}", $"--chdir={folder.Root}", $"--output={array.LogPattern(folder)}", array.Script(folder)], fix, context);
            }
            catch (InputException e) when (!e.Message.Contains("timed out", StringComparison.OrdinalIgnoreCase))
            {
                // After a timeout the controller may have taken the job all the same, so then the record stays.
                array.Withdraw(folder);
                throw;
            }

            queued += array.Units.Length;
        }
    }

    /// <summary>The units of these arrays that are queued or running.</summary>
    public Dictionary<int, BatchState> Queue(IReadOnlyList<JobArray> arrays, RunContext context)
    {
        var states = new Dictionary<int, BatchState>();
        if (arrays.Count == 0)
        {
            return states;
        }

        var offsets = arrays.ToDictionary(array => array.Name, array => array.Offset);
        if (run("squeue", ["--noheader", "--all", "--array", $"--name={string.Join(',', offsets.Keys)}", "--format=%j %K %T"], context.Cancellation) is not { } output)
        {
            QueueUnknown = true;
            return states;
        }

        foreach (var line in Checked("squeue", output, "Without the queue, the state of the batch is not known. Try again when Slurm answers.").Split('\n'))
        {
            if (line.Trim().Split(' ') is [var name, var task, var state] && offsets.TryGetValue(name, out var offset)
                && int.TryParse(task, NumberStyles.None, CultureInfo.InvariantCulture, out var index))
            {
                states[offset + index] = state is "RUNNING" or "COMPLETING" ? BatchState.Running : BatchState.Queued;
            }
        }

        return states;
    }

    private static IEnumerable<string> Arguments(SlurmOptions options)
    {
        (string Name, object? Value)[] given =
            [("partition", options.Partition), ("account", options.Account), ("time", options.Minutes), ("mem", options.Megabytes is { } size ? Invariant($"{size}M") : null), ("cpus-per-task", options.Threads)];
        return [.. options.Arguments, .. given.Where(option => option.Value is not null).Select(option => Invariant($"--{option.Name}={option.Value}"))];
    }

    private static string Checked(string program, ProgramOutput output, string fix) => output.ExitCode == 0
        ? output.Text
        : throw new InputException($"{program} failed: {output.Errors.ReplaceLineEndings(" ").Trim().TrimEnd('.')}. {fix}");

    [GeneratedRegex(@"^MaxArraySize\s*=\s*([0-9]{1,9})\s*$", RegexOptions.Multiline)]
    private static partial Regex MaxArraySize();

    private string Ask(string program, IReadOnlyList<string> arguments, string fix, RunContext context) => Checked(
        program,
        run(program, arguments, context.Cancellation)
            ?? throw new InputException($"Slurm's {program} is not on the PATH. Submit from a login node of the cluster, or use -Engine Local."),
        fix);
}
