namespace GlitchSearch.Batches;

/// <summary>Works out the state of each unit from the batch's folder and Slurm's queue.</summary>
internal static class BatchMonitor
{
    private const int TailBytes = 2048, TailLines = 3;

    /// <summary>The state now.</summary>
    /// <param name="batch">The batch.</param>
    /// <param name="slurm">Asked only where unfinished units have been given to it.</param>
    /// <param name="context">Cancellation.</param>
    public static BatchStatus Status(Batch batch, Slurm slurm, RunContext context)
    {
        var folder = batch.Folder;
        var done = folder.UnitsWithResults();
        var arrays = JobArray.ReadAll(folder).Where(array => !array.Units.All(done.Contains)).ToArray();
        var lastArray = arrays.SelectMany(array => array.Units.Select(unit => (unit, array)))
            .GroupBy(pair => pair.unit)
            .ToDictionary(g => g.Key, g => g.Last().array);

        // In the order in which a unit moves on, so that one which finishes meanwhile is not taken for a failure.
        var queue = slurm.Queue(arrays, context).GroupBy(task => task.Unit).ToDictionary(same => same.Key, same => same.Last().State);
        var attempts = folder.UnitsWithAttempts()
            .Where(unit => unit >= 0)
            .ToDictionary(unit => unit, unit => FileLock.Inspect(folder.Attempt(unit)));
        done = folder.UnitsWithResults();
        return new() { Path = folder.Root, Kind = batch.Kind, Seed = batch.Seed, Units = [.. batch.Names.Select(Describe)] };

        BatchUnit Describe(string name, int unit)
        {
            var ((held, reason), array) = (attempts.GetValueOrDefault(unit), lastArray.GetValueOrDefault(unit));
            var state = done.Contains(unit) ? BatchState.Done
                : held ? BatchState.Running
                : queue.TryGetValue(unit, out var inQueue) ? inQueue
                : reason is not null || array is not null ? BatchState.Failed
                : BatchState.Pending;
            var (message, log) = state == BatchState.Failed ? Explain(reason, folder.Log(unit), array?.Log(folder, unit)) : ("", "");
            return new() { Unit = unit, Name = name, State = state, Message = message, Log = log };
        }
    }

    /// <summary>The state once no unit is queued or running.</summary>
    /// <param name="batch">The batch.</param>
    /// <param name="slurm">Asked for the queue.</param>
    /// <param name="context">Progress and cancellation.</param>
    /// <param name="submit">Queues pending units, where the wait is to last until there are none.</param>
    public static BatchStatus Wait(Batch batch, Slurm slurm, RunContext context, Action? submit = null)
    {
        // The pauses grow, because a cluster's controller serves everyone.
        for (var seconds = 0.5; ; seconds = Math.Min(1.1 * seconds, 60))
        {
            var status = Status(batch, slurm, context);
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

    // A unit that was killed could record no reason. What Slurm or PowerShell last printed may give one.
    private static (string Message, string Log) Explain(string? reason, string unitLog, string? taskLog) =>
        reason is { Length: > 0 } ? (reason, unitLog)
        : File.Exists(taskLog) ? ($"Its Slurm task ended without a result.{Tail(taskLog)}", taskLog)
        : reason is not null ? ("Its process ended without a result; it may have been killed.", unitLog)
        : ("Its Slurm task left the queue without writing a log: it was cancelled, or its node cannot write to the batch's folder.", "");

    private static string Tail(string log)
    {
        using var reader = new StreamReader(new FileStream(log, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        reader.BaseStream.Position = Math.Max(0, reader.BaseStream.Length - TailBytes);
        var lines = reader.ReadToEnd().Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return lines.Length == 0 ? "" : $" The log ends: {string.Join(" / ", lines.TakeLast(TailLines))}";
    }
}
