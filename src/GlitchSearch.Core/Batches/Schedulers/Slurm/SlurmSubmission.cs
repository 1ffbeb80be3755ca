using System.Text.RegularExpressions;

namespace GlitchSearch.Batches;

/// <summary>
/// One round of submitting job arrays. Slurm refuses a whole array that would pass a limit on submitted jobs, and only its
/// accounting database knows how many would fit. So a refused array is halved, which fills the room in about ten more calls.
/// </summary>
internal sealed partial class SlurmSubmission(Slurm slurm, BatchFolder folder, int arraySize, JobOptions options, RunContext context)
{
    private const string Dependency = "--dependency=";

    private int _arrays;
    private int _queued;
    private int _total;
    private int _most = int.MaxValue;
    private ProgramOutput? _refusal;

    // With a throttle, each array waits for those before it: Slurm's own throttle counts the tasks of one array only.
    private string[] _jobsBefore = [];

    /// <summary>Queues lists of rising units in turn. Gives a warning if a limit kept some back, else null.</summary>
    public string? Queue(IReadOnlyList<int[]> groups)
    {
        _total = groups.Sum(units => units.Length);
        var earlier = JobArray.ReadAll(folder);
        _arrays = earlier.Length;
        if (options.Throttle is not null && _total > 0)
        {
            _jobsBefore = [.. slurm.Queue(earlier, context).Select(task => task.Job).Where(job => job.Length > 0).Distinct()];
        }

        foreach (var units in groups)
        {
            for (var next = 0; next < units.Length && _most > 0;)
            {
                context.Report("Submitting job arrays", (double)_queued / _total);
                var array = JobArray.Take(units.AsSpan(next), arraySize, _most, _arrays);
                if (TrySubmit(array))
                {
                    next += array.Units.Length;
                }
                else
                {
                    _most = array.Units.Length / 2;
                }
            }
        }

        return _queued == _total ? null : HeldBack(_refusal!);
    }

    private string HeldBack(ProgramOutput refusal)
    {
        // Old versions give one message for every limit of the policy. If not even one task passes, it may be that on time or size.
        var named = SubmitLimit().Match(refusal.Errors);
        if (!named.Success && _queued == 0 && slurm.Queue(JobArray.ReadAll(folder), context).Count == 0)
        {
            refusal.Checked("sbatch", "Check the time, memory and CPUs against the cluster's limits, or wait for your other jobs.");
        }

        var limit = named.Success ? $" ({named.Value})" : "";
        return Invariant($"Slurm's limit on submitted jobs{limit} left room for {_queued} of the {_total} missing units. ")
            + "Submit the batch again when some have finished, or use -Wait to have that done.";
    }

    /// <summary>False where a limit on submitted jobs refused the array.</summary>
    private bool TrySubmit(JobArray array)
    {
        JobScripts.WriteArrayScript(folder, array);
        array.Record(folder);
        var output = slurm.Ask("sbatch", Arguments(array), context);
        if (output.ExitCode == 0)
        {
            _arrays++;
            _queued += array.Units.Length;
            _jobsBefore = options.Throttle is not null && JobNumber().Match(output.Text) is { Success: true } job
                ? [job.Groups[1].Value]
                : [];
            return true;
        }

        // After a timeout the controller may have taken the job all the same, so then the record stays.
        if (!output.Errors.Contains("timed out", StringComparison.OrdinalIgnoreCase))
        {
            array.Withdraw(folder);
        }

        var isPolicy = output.Errors.Contains("job submit limit", StringComparison.Ordinal) && !OtherLimit().IsMatch(output.Errors);
        if (!isPolicy && !SubmitLimit().IsMatch(output.Errors))
        {
            var fix = Invariant(
                $"{_queued} of the {_total} missing units were queued. Correct this and submit again: only the rest will be added.");
            output.Checked("sbatch", fix);
        }

        _refusal = output;
        return false;
    }

    private List<string> Arguments(JobArray array)
    {
        List<string> arguments = [.. options.Arguments];
        void Add(string name, object? value) => arguments.AddRange(value is null ? [] : [Invariant($"--{name}={value}")]);
        Add("partition", options.Partition);
        Add("account", options.Account);
        Add("time", options.Minutes);
        Add("mem", options.Megabytes is { } size ? Invariant($"{size}M") : null);
        Add("cpus-per-task", options.Threads);
        if (_jobsBefore.Length > 0)
        {
            var own = arguments.FindLast(argument => argument.StartsWith(Dependency, StringComparison.Ordinal));
            arguments.Remove(own ?? "");
            arguments.Add($"{(own is null ? Dependency : own + ",")}afterany:{string.Join(':', _jobsBefore)}");
        }

        Add("job-name", array.Name);
        Add("array", array.Tasks + (options.Throttle is { } most ? Invariant($"%{most}") : ""));
        Add("chdir", folder.Root);
        Add("output", array.LogPattern(folder));
        return [.. arguments, array.Script(folder)];
    }

    // Such as QOSMaxSubmitJobPerUserLimit, AssocGrpSubmitJobsLimit and MaxSubmitJobsPerAccount.
    [GeneratedRegex(@"\w*SubmitJob\w*")]
    private static partial Regex SubmitLimit();

    [GeneratedRegex(@"\b(?:QOS|Assoc)(?:Max|Min|Grp)\w+")]
    private static partial Regex OtherLimit();

    // "Submitted batch job 12", or the number alone under --parsable.
    [GeneratedRegex(@"^(?:Submitted batch job )?([0-9]+)\b", RegexOptions.Multiline)]
    private static partial Regex JobNumber();
}
