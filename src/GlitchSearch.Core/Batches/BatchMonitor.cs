namespace GlitchSearch.Batches;

/// <summary>Works out the state of each unit from the batch's folder and the schedulers' queues, and queues the missing ones.</summary>
/// <param name="schedulers">Each is asked only where unfinished units have been given to it.</param>
internal sealed class BatchMonitor(params IScheduler[] schedulers)
{
    /// <summary>A monitor that uses the schedulers' own programs.</summary>
    public static BatchMonitor Installed => new(new Slurm(ExternalProgram.Run), new Condor(ExternalProgram.Run));

    /// <summary>A warning for each queue that was needed and could not be read.</summary>
    public IEnumerable<string> Warnings => schedulers.Where(scheduler => scheduler.QueueUnknown).Select(scheduler =>
        $"This batch was given to {scheduler.Engine}, which is not installed here. Units that are still in its queue count as failed.");

    /// <summary>The scheduler of an engine; null for this process.</summary>
    public IScheduler? this[BatchEngine engine] => schedulers.SingleOrDefault(scheduler => scheduler.Engine == engine);

    /// <summary>The state now.</summary>
    public BatchStatus Status(Batch batch, RunContext context)
    {
        var folder = batch.Folder;
        var done = folder.UnitsWithResults(batch.Units.Extension);

        // In the order in which a unit moves on, so that one which finishes meanwhile is not taken for a failure.
        var jobs = schedulers.SelectMany(scheduler => scheduler.Jobs(folder, done, context)).ToLookup(job => job.Unit);
        var attempts = folder.UnitsWithAttempts()
            .Where(unit => unit >= 0)
            .ToDictionary(unit => unit, unit => FileLock.Inspect(folder.Attempt(unit)));
        done = folder.UnitsWithResults(batch.Units.Extension);
        return new() { Path = folder.Root, Kind = batch.Kind, Seed = batch.Seed, Units = [.. batch.Names.Select(Describe)] };

        BatchUnit Describe(string name, int unit)
        {
            var (held, reason) = attempts.GetValueOrDefault(unit);
            var last = jobs[unit].OrderBy(job => job.Submitted).LastOrDefault();
            var state = done.Contains(unit) ? BatchState.Done
                : held ? BatchState.Running
                : jobs[unit].Max(job => job.InQueue) is { } inQueue ? inQueue
                : reason is not null || last is not null ? BatchState.Failed
                : BatchState.Pending;
            var (message, log) = state == BatchState.Failed ? Explain(reason, folder.Log(unit), last) : ("", "");
            return new() { Unit = unit, Name = name, State = state, Message = message, Log = log };
        }
    }

    /// <summary>The state once no unit is queued or running.</summary>
    /// <param name="batch">The batch.</param>
    /// <param name="context">Progress and cancellation.</param>
    /// <param name="submit">Queues pending units, where the wait is to last until there are none.</param>
    public BatchStatus Wait(Batch batch, RunContext context, Action? submit = null)
    {
        // The pauses grow, because a cluster's controller serves everyone.
        for (var seconds = 0.5; ; seconds = Math.Min(1.1 * seconds, 60))
        {
            var status = Status(batch, context);
            if (submit is not null && status.Pending > 0)
            {
                submit();
            }
            else if (status.State is not (BatchState.Running or BatchState.Queued))
            {
                return status;
            }

            context.ReportCount("Waiting for unit", status.Done + status.Failed, status.UnitCount);
            context.Cancellation.WaitHandle.WaitOne(TimeSpan.FromSeconds(seconds));
        }
    }

    /// <summary>Queues the units that have no result and are neither queued nor running, as far as the scheduler lets it.</summary>
    /// <returns>A warning if units were kept back, else null.</returns>
    public string? Submit(Batch batch, BatchEngine engine, JobOptions options, RunContext context, bool retryFailed = true)
    {
        using var gate = batch.Folder.LockForSubmission(context);
        var status = Status(batch, context);
        batch.Folder.CreateSubfolders();

        // Failed units come last, so that some which always fail cannot keep the others out of a full queue.
        int[] Units(BatchState state) => [.. status.Units.Where(unit => unit.State == state).Select(unit => unit.Unit)];
        return this[engine]!.Submit(batch, [Units(BatchState.Pending), retryFailed ? Units(BatchState.Failed) : []], options, context);
    }

    // A unit that was killed could record no reason. What the scheduler or PowerShell last printed may give one.
    private static (string Message, string Log) Explain(string? reason, string unitLog, UnitJob? job) =>
        reason is { Length: > 0 } ? (reason, unitLog)
        : job?.Explain() is { } told && (told.Log.Length > 0 || reason is null) ? told
        : ("Its process ended without a result; it may have been killed.", unitLog);
}
