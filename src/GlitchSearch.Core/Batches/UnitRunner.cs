using System.Text;
using GlitchSearch.Formats;

namespace GlitchSearch.Batches;

/// <summary>How an attempt to run a unit ended.</summary>
internal enum UnitOutcome
{
    Finished,
    AlreadyDone,
    RunningElsewhere,
}

/// <summary>Runs units in this process. Every engine ends up here, which is why all give the same results.</summary>
internal static class UnitRunner
{
    // A look at the status holds a unit's lock for an instant, to see whether anyone else does.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    /// <summary>
    /// Runs one unit unless it is done or running. A failure is recorded in the folder, and thrown as an
    /// <see cref="InputException"/>.
    /// </summary>
    public static UnitOutcome Run(Batch batch, int unit, RunContext context) =>
        Attempt(batch, unit, context) is var (outcome, failure) && failure is null ? outcome : throw failure!;

    /// <summary>Runs several units side by side. One that fails does not stop the others; the batch's status tells of it.</summary>
    public static void RunAll(Batch batch, IReadOnlyList<int> units, RunContext context)
    {
        if (units.Count == 0)
        {
            return;
        }

        batch.Data?.Check(context);
        var done = 0;
        context.ReportCount("Unit", 0, units.Count);

        // Where memory allows fewer follow-ups than there are threads, each unit in turn shares the threads among its own.
        var fits = batch.Data is null || FollowUpList.MostAtOnce(batch.Data.Source, context.ThreadCount) == context.ThreadCount;
        (fits ? context : context.Inner).Spread(units.Count, (i, each) =>
        {
            Attempt(batch, units[i], fits ? each : context with { Progress = null });
            context.ReportCount("Unit", Interlocked.Increment(ref done), units.Count);
        });
    }

    /// <summary>Reports the item that follows those that are done, as in "Unit 3 of 10".</summary>
    public static void ReportCount(this RunContext context, string item, int done, int count) =>
        context.Report(Invariant($"{item} {Math.Min(done + 1, count)} of {count}"), (double)done / Math.Max(count, 1));

    /// <summary>Gives each item a thread of its own where there are enough items, and else all threads to one item at a time.</summary>
    public static void Spread(this RunContext context, int count, Action<int, RunContext> body)
    {
        var (outer, each) = count >= context.ThreadCount && count > 1 ? (context, context.Inner) : (context.Inner, context);
        outer.For(count, i => body(i, each));
    }

    // The failure is the unit's own, and is recorded with it. A folder that cannot be written is an exception.
    private static (UnitOutcome Outcome, InputException? Failure) Attempt(Batch batch, int unit, RunContext context)
    {
        InputException.RequireBetween(unit, 0, batch.UnitCount - 1, "Unit");
        var folder = batch.Folder;
        if (File.Exists(batch.Result(unit)))
        {
            return (UnitOutcome.AlreadyDone, null);
        }

        folder.CreateSubfolders();
        if (folder.Writing(() => FileLock.Take(folder.Attempt(unit), Patience, context.Cancellation)) is not { } attempt)
        {
            return (UnitOutcome.RunningElsewhere, null);
        }

        InputException? failure = null;
        try
        {
            if (File.Exists(batch.Result(unit)))
            {
                return (UnitOutcome.AlreadyDone, null);
            }

            failure = folder.Writing(() => Compute(batch, unit, attempt, context));
            return (UnitOutcome.Finished, failure);
        }
        finally
        {
            attempt.Dispose();
            if (failure is null)
            {
                Forget(folder.Attempt(unit));
            }
        }
    }

    private static InputException? Compute(Batch batch, int unit, FileStream attempt, RunContext context)
    {
        var log = batch.Folder.Log(unit);
        attempt.SetLength(0);
        Log(Invariant($"Started by process {Environment.ProcessId} on {Environment.MachineName}, ")
            + Invariant($"with {context.ThreadCount} thread(s) and GlitchSearch {ModuleVersion.Text}."));
        try
        {
            using var checkpoint = new CheckpointFile(batch.Folder.Checkpoint(unit));
            batch.Compute(unit, context with { Checkpoints = checkpoint });
            checkpoint.Complete();
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            attempt.Write(Encoding.UTF8.GetBytes(e.Message));
            Log($"Failed: {(e is InputException ? e.Message : e)}");
            var failed = new BatchUnit { Unit = unit, Name = batch.NameOf(unit), State = BatchState.Failed };
            return new((failed with { Message = e.Message, Log = log }).Failure, e);
        }

        Log("Finished.");
        return null;

        void Log(string line) => File.AppendAllText(log, Invariant($"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ssZ} {line}\n"));
    }

    private static void Forget(string attempt)
    {
        try
        {
            File.Delete(attempt);
        }
        catch (IOException)
        {
            // Windows refuses while another process looks at the file. A result outranks it.
        }
    }
}
