namespace GlitchSearch.Batches;

/// <summary>What each job asks of its scheduler. Null leaves the default.</summary>
internal sealed record JobOptions
{
    public string? Account { get; init; }

    /// <summary>The time limit; zero is none.</summary>
    public long? Minutes { get; init; }

    public long? Megabytes { get; init; }

    public int? Threads { get; init; }

    /// <summary>The most jobs of the batch that may run at once.</summary>
    public int? Throttle { get; init; }

    /// <summary>Further arguments of sbatch, or further lines of HTCondor's submit file.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Slurm's partition.</summary>
    public string? Partition { get; init; }

    /// <summary>The scratch space of an HTCondor job.</summary>
    public long? DiskMegabytes { get; init; }

    /// <summary>How often HTCondor runs a failed job again.</summary>
    public int? Retries { get; init; }

    /// <summary>A packed PowerShell that HTCondor sends with each job.</summary>
    public string? PowerShellArchive { get; init; }

    /// <summary>False to write HTCondor's files, and leave their submission to the user.</summary>
    public bool Starts { get; init; } = true;

    public Launcher? Launcher { get; init; }
}

/// <summary>One time that a unit was given to a scheduler.</summary>
/// <param name="Unit">The unit.</param>
/// <param name="InQueue">Queued or running; null once the scheduler has done with it.</param>
/// <param name="Submitted">When.</param>
/// <param name="Explain">Says why it left no result, and in which log; that is empty where there is none.</param>
internal sealed record UnitJob(int Unit, BatchState? InQueue, DateTime Submitted, Func<(string Message, string Log)> Explain);

/// <summary>Runs one of a scheduler's programs in a folder, or in the current one; gives null where it is not installed.</summary>
internal delegate ProgramOutput? ProgramRunner(
    string program, IReadOnlyList<string> arguments, string? folder, CancellationToken cancellation);

/// <summary>A system that runs the units of a batch as jobs. It records in the batch's folder what it was given.</summary>
internal interface IScheduler
{
    BatchEngine Engine { get; }

    /// <summary>True once the queue was needed on a machine without this scheduler, and was taken to be empty.</summary>
    bool QueueUnknown { get; }

    /// <summary>Refuses, before anything is written, a folder or options that cannot work here.</summary>
    void Check(string folder, JobOptions options, RunContext context);

    /// <summary>Queues lists of rising units in turn. Gives a warning if some were kept back, else null.</summary>
    string? Submit(Batch batch, IReadOnlyList<int[]> groups, JobOptions options, RunContext context);

    /// <summary>The jobs of the units that are not done, oldest first.</summary>
    List<UnitJob> Jobs(BatchFolder folder, IReadOnlySet<int> done, RunContext context);
}
