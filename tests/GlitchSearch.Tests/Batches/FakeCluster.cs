using System.Globalization;
using GlitchSearch.Batches;

namespace GlitchSearch.Tests.Batches;

/// <summary>Answers as Slurm's programs do, and runs nothing.</summary>
internal sealed class FakeCluster
{
    public int MaxArraySize { get; init; } = 1001;

    public int? MaxArrayTasks { get; init; }

    /// <summary>The most tasks that the user may have in the queue.</summary>
    public int SubmitLimit { get; set; } = int.MaxValue;

    /// <summary>The line in which sbatch names that limit; old versions print none.</summary>
    public string LimitLine { get; init; } = "sbatch: error: QOSMaxSubmitJobPerUserLimit\n";

    public int Refusals { get; private set; }

    /// <summary>The arguments of each accepted sbatch.</summary>
    public List<IReadOnlyList<string>> Submissions { get; } = [];

    public List<(string Name, int Task, string State)> Queue { get; } = [];

    /// <summary>An answer that replaces the usual one, by program.</summary>
    public Func<string, ProgramOutput?> Fault { get; set; } = _ => null;

    public BatchMonitor Monitor => new(Slurm);

    private Slurm Slurm => new((program, arguments, _, _) => Fault(program) ?? program switch
    {
        "scontrol" => new(0, $"MailProg = /bin/mail\nMaxArraySize            = {MaxArraySize}\nSchedulerParameters     = bf_continue"
            + (MaxArrayTasks is null ? "\n" : $",max_array_tasks={MaxArrayTasks},bf_window=10\n")),
        "squeue" => new(0, List(Option(arguments, "name").Split(','))),
        _ when Queue.Count + Tasks(arguments).Length > SubmitLimit => Refuse(),
        _ => new(0, Accept(arguments)),
    });

    public static string Option(IReadOnlyList<string> arguments, string name) =>
        arguments.Single(argument => argument.StartsWith($"--{name}=", StringComparison.Ordinal))[(name.Length + 3)..];

    public string Accept(IReadOnlyList<string> arguments)
    {
        var tasks = Tasks(arguments);
        Assert.InRange(tasks[^1], 0, MaxArraySize - 1);
        Assert.InRange(tasks.Length, 1, MaxArrayTasks ?? MaxArraySize);
        Submissions.Add(arguments);
        Queue.AddRange(tasks.Select(task => (Option(arguments, "job-name"), task, "PENDING")));
        return $"Submitted batch job {Submissions.Count}\n";
    }

    private static int[] Tasks(IReadOnlyList<string> arguments) => [.. Option(arguments, "array").Split('%')[0].Split(',')
        .Select(text => text.Split('-').Select(n => int.Parse(n, CultureInfo.InvariantCulture)).ToArray())
        .SelectMany(range => Enumerable.Range(range[0], range[^1] - range[0] + 1))];

    private string List(string[] names)
    {
        var jobs = Submissions.Index().ToDictionary(job => Option(job.Item, "job-name"), job => job.Index + 1);
        return string.Concat(
            Queue.Where(task => names.Contains(task.Name)).Select(task => $"{task.Name} {task.Task} {task.State} {jobs[task.Name]}\n"));
    }

    private ProgramOutput Refuse()
    {
        Refusals++;
        const string Policy = "Job violates accounting/QOS policy (job submit limit, user's size and/or time limits)";
        return new(1, "", $"{LimitLine}sbatch: error: Batch job submission failed: {Policy}\n");
    }
}
