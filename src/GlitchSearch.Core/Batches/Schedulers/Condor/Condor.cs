using System.Globalization;

namespace GlitchSearch.Batches;

/// <summary>Talks to HTCondor. Each submission is one DAG. It needs condor_submit_dag and condor_q, and no shared file system.</summary>
internal sealed class Condor(ProgramRunner run) : IScheduler
{
    // The values of a job's JobStatus.
    private const string Running = "2", Removed = "3", Completed = "4", SendingOutput = "6";

    public BatchEngine Engine => BatchEngine.HTCondor;

    public bool QueueUnknown { get; private set; }

    public void Check(string folder, JobOptions options, RunContext context)
    {
        if (OperatingSystem.IsWindows() || folder.Any(char.IsControl))
        {
            throw new InputException(OperatingSystem.IsWindows()
                ? "HTCondor's jobs need a POSIX shell. Submit from an access point that runs Linux."
                : $"HTCondor cannot use '{folder}', whose path has a control character. Give another folder.");
        }

        SubmitFile.Check(options);
        if (options.Starts && run("condor_submit_dag", ["-help"], null, context.Cancellation) is null)
        {
            throw NotInstalled();
        }
    }

    public string? Submit(Batch batch, IReadOnlyList<int[]> groups, JobOptions options, RunContext context)
    {
        int[] units = [.. groups.SelectMany(group => group)];
        var earlier = CondorDag.ReadAll(batch.Folder);
        var alive = Queue([.. earlier.Where(dag => dag.HasInputs)], context).Select(job => job.Dag).ToHashSet();
        foreach (var ended in earlier.Where(dag => !alive.Contains(dag.Name) && !(QueueUnknown && dag.IsStarted)))
        {
            ended.Clear();
        }

        if (units.Length == 0)
        {
            return null;
        }

        var dag = DagWriter.Write(batch, units, CondorDag.NextName(earlier), options, context);
        if (options.Starts)
        {
            Start(dag, context);
        }

        return null;
    }

    public List<UnitJob> Jobs(BatchFolder folder, IReadOnlySet<int> done, RunContext context)
    {
        CondorDag[] dags = [.. CondorDag.ReadAll(folder).Where(dag => dag.IsStarted && !dag.Units.All(done.Contains))];
        var queue = Queue(dags, context).ToLookup(job => (job.Dag, job.Unit), job => job.IsRunning);
        List<UnitJob> jobs = [];
        foreach (var dag in dags)
        {
            // DAGMan puts only some of its jobs in the queue at a time. The rest, and those between tries, wait in it.
            var givenUp = dag.GivenUp();
            BatchState? StateOf(int unit) => queue[(dag.Name, unit)].Contains(true) ? BatchState.Running
                : queue.Contains((dag.Name, unit)) || (queue.Contains((dag.Name, null)) && !givenUp.Contains(unit)) ? BatchState.Queued
                : null;
            jobs.AddRange(dag.Units.Select(unit => new UnitJob(unit, StateOf(unit), dag.Written, () => dag.Explain(unit))));
        }

        return jobs;
    }

    private static InputException NotInstalled() => new(
        "HTCondor's condor_submit_dag is not on the PATH. Submit from an access point of the pool, add -NoStart to write only the DAG, "
            + "or use -Engine Local.");

    // The mark comes first and the DAG is found by its name, so a submitter that dies in between leaves no job unknown to the batch.
    private void Start(CondorDag dag, RunContext context)
    {
        dag.MarkStarted();
        var output = run("condor_submit_dag", ["-batch-name", dag.Name, CondorDag.DagFile], dag.Root, context.Cancellation);
        if (output?.ExitCode == 0)
        {
            return;
        }

        dag.Withdraw();
        _ = output?.Checked("condor_submit_dag", "Nothing was queued. Correct this and submit again.") ?? throw NotInstalled();
    }

    // The jobs of these DAGs that are in the queue. DAGMan's own has no unit.
    private List<(string Dag, int? Unit, bool IsRunning)> Queue(CondorDag[] dags, RunContext context)
    {
        var names = string.Join(',', dags.Where(dag => dag.IsStarted).Select(dag => dag.Name));
        if (names.Length == 0)
        {
            return [];
        }

        string[] arguments =
        [
            "-allusers", "-constraint", $"stringListMember({SubmitFile.DagAttribute}, \"{names}\")",
            "-af", SubmitFile.DagAttribute, SubmitFile.UnitAttribute, "JobStatus",
        ];
        var output = run("condor_q", arguments, null, context.Cancellation);
        QueueUnknown |= output is null;
        var text = output?.Checked("condor_q", "Without the queue, the state of the batch is not known. Try again when HTCondor answers.");
        List<(string, int?, bool)> jobs = [];
        foreach (var line in (text ?? "").Split('\n'))
        {
            if (line.Trim().Split(' ') is [var dag, var unit, var status and not (Removed or Completed)])
            {
                var isNode = int.TryParse(unit, NumberStyles.None, CultureInfo.InvariantCulture, out var number);
                jobs.Add((dag, isNode ? number : null, status is Running or SendingOutput));
            }
        }

        return jobs;
    }
}
