namespace GlitchSearch.Batches;

/// <summary>Makes or opens a batch, and has an engine run the units that are missing.</summary>
internal sealed class BatchSubmission(BatchMonitor monitor, BatchEngine engine, JobOptions options)
{
    /// <summary>The state afterwards, and a warning if the scheduler kept units back.</summary>
    /// <param name="path">The batch's folder.</param>
    /// <param name="work">What it is to do; null for the batch that is there.</param>
    /// <param name="waits">Whether to return only when every unit has been tried.</param>
    /// <param name="context">Threads, progress and cancellation.</param>
    public (BatchStatus Status, string? HeldBack) Run(string path, BatchWork? work, bool waits, RunContext context)
    {
        // A DAG is of use to those who submit it themselves. Slurm's arrays exist only in its queue.
        var scheduler = options.Starts || engine == BatchEngine.HTCondor ? monitor[engine] : null;
        scheduler?.Check(path, options, context);
        using var batch = work is null ? Batch.Open(path, context) : BatchDefinition.Define(path, work, context);
        using (batch.Folder.LockForSubmission(context))
        {
            batch.Folder.CreateSubfolders();
            JobScripts.WriteUnitScript(batch.Folder, options.Launcher!);
        }

        var heldBack = scheduler is null ? null : monitor.Submit(batch, engine, options, context);
        if (scheduler is null && options.Starts)
        {
            UnitRunner.RunAll(batch, monitor.Status(batch, context).Missing, context);
        }

        Action? submitPending = scheduler is null ? null : () => monitor.Submit(batch, engine, options, context, retryFailed: false);
        return waits ? (monitor.Wait(batch, context, submitPending), null) : (monitor.Status(batch, context), heldBack);
    }
}
