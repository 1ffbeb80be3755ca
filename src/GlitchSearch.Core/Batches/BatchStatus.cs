namespace GlitchSearch.Batches;

/// <summary>What runs the units of a batch.</summary>
public enum BatchEngine
{
    /// <summary>This process.</summary>
    Local,

    /// <summary>Slurm job arrays, over a folder that the nodes share.</summary>
    Slurm,

    /// <summary>A DAG of HTCondor jobs, each of which is sent its own band of the data and the module.</summary>
    HTCondor,
}

/// <summary>What a batch does.</summary>
public enum BatchKind
{
    /// <summary>A follow-up of each candidate of a list.</summary>
    Candidates,

    /// <summary>An injection study.</summary>
    Study,

    /// <summary>The upper limits of some bands.</summary>
    UpperLimits,
}

/// <summary>How far a unit, or a whole batch, has come.</summary>
public enum BatchState
{
    /// <summary>Not started, or stopped with Ctrl+C.</summary>
    Pending,

    /// <summary>Waiting in a scheduler's queue.</summary>
    Queued,

    /// <summary>Being worked on.</summary>
    Running,

    /// <summary>The result is there.</summary>
    Done,

    /// <summary>Ended without a result.</summary>
    Failed,
}

/// <summary>One candidate, several that are neighbours in frequency, or a run of consecutive injections.</summary>
public sealed record BatchUnit
{
    internal BatchUnit()
    {
    }

    /// <summary>Its number, from 0.</summary>
    public required int Unit { get; init; }

    /// <summary>The candidate's name, the frequencies of several, or the numbers of the injections.</summary>
    public required string Name { get; init; }

    /// <summary>How far it has come.</summary>
    public required BatchState State { get; init; }

    /// <summary>Why it failed; empty for a unit that has not.</summary>
    public string Message { get; init; } = "";

    /// <summary>The file that tells most of a failure; empty where there is none.</summary>
    public string Log { get; init; } = "";

    /// <inheritdoc/>
    public override string ToString() => Invariant($"Unit {Unit} ({Name})");

    internal string Failure => $"{this} failed: {Message}" + (Log.Length > 0 ? $" Its log is '{Log}'." : "");
}

/// <summary>The state of a batch at one moment.</summary>
public sealed record BatchStatus
{
    internal BatchStatus()
    {
    }

    /// <summary>The batch's folder.</summary>
    public required string Path { get; init; }

    /// <summary>What the batch does.</summary>
    public required BatchKind Kind { get; init; }

    /// <summary>The seed with which Invoke-GlitchFollowUp or Invoke-InjectionStudy gives the same results.</summary>
    public required long Seed { get; init; }

    /// <summary>Every unit, in order.</summary>
    public required IReadOnlyList<BatchUnit> Units { get; init => field = value.Freeze(); }

    /// <summary>Running, else queued, else failed, else pending, where any unit is; done where all are.</summary>
    public BatchState State =>
        Running > 0 ? BatchState.Running
        : Queued > 0 ? BatchState.Queued
        : Failed > 0 ? BatchState.Failed
        : Pending > 0 ? BatchState.Pending
        : BatchState.Done;

    /// <summary>The number of units.</summary>
    public int UnitCount => Units.Count;

    /// <summary>How many have a result.</summary>
    public int Done => Count(BatchState.Done);

    /// <summary>How many are being worked on.</summary>
    public int Running => Count(BatchState.Running);

    /// <summary>How many wait in a scheduler's queue.</summary>
    public int Queued => Count(BatchState.Queued);

    /// <summary>How many are not started.</summary>
    public int Pending => Count(BatchState.Pending);

    /// <summary>How many ended without a result.</summary>
    public int Failed => Count(BatchState.Failed);

    /// <summary>Those units, each with its reason and log.</summary>
    public BatchUnit[] Failures => [.. Units.Where(unit => unit.State == BatchState.Failed)];

    /// <summary>The units that a submission would run.</summary>
    internal int[] Missing => [.. Units.Where(unit => unit.State is BatchState.Pending or BatchState.Failed).Select(unit => unit.Unit)];

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Path}: {Done} of {UnitCount} done");

    private int Count(BatchState state) => Units.Count(unit => unit.State == state);
}
