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
    public static UnitOutcome Run(Batch batch, int unit, RunContext context)
    {
        InputException.RequireBetween(unit, 0, batch.Names.Count - 1, "Unit");
        var folder = batch.Folder;
        if (File.Exists(folder.Result(unit)))
        {
            return UnitOutcome.AlreadyDone;
        }

        folder.CreateSubfolders();
        if (FileLock.Take(folder.Attempt(unit), Patience, context.Cancellation) is not { } attempt)
        {
            return UnitOutcome.RunningElsewhere;
        }

        var failed = false;
        try
        {
            if (File.Exists(folder.Result(unit)))
            {
                return UnitOutcome.AlreadyDone;
            }

            attempt.SetLength(0);
            Log(Invariant($"Started by process {Environment.ProcessId} on {Environment.MachineName}, ")
                + Invariant($"with {context.ThreadCount} thread(s) and GlitchSearch {ModuleVersion.Text}."));
            using (var checkpoint = new CheckpointFile(folder.Checkpoint(unit)))
            {
                batch.Compute(unit, context with { Checkpoints = checkpoint });
                checkpoint.Complete();
            }

            Log("Finished.");
            return UnitOutcome.Finished;
        }
        catch (Exception e) when (e is not OperationCanceledException)
        {
            failed = true;
            attempt.Write(Encoding.UTF8.GetBytes(e.Message));
            Log($"Failed: {(e is InputException ? e.Message : e)}");
            var log = folder.Log(unit);
            var failure = new BatchUnit
            {
                Unit = unit,
                Name = batch.Names[unit],
                State = BatchState.Failed,
                Message = e.Message,
                Log = log
            };
            throw new InputException(failure.Failure, e);
        }
        finally
        {
            attempt.Dispose();
            if (!failed)
            {
                Forget(folder.Attempt(unit));
            }
        }

        void Log(string line) => File.AppendAllText(folder.Log(unit), Invariant($"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ssZ} {line}\n"));
    }

    /// <summary>Runs several units side by side. One that fails does not stop the others; the batch's status tells of it.</summary>
    public static void RunAll(Batch batch, IReadOnlyList<int> units, RunContext context)
    {
        if (units.Count > 0)
        {
            batch.CheckData(context);
        }

        var done = 0;
        context.ReportCount("Unit", 0, units.Count);
        context.Spread(units.Count, (i, each) =>
        {
            try
            {
                Run(batch, units[i], each);
            }
            catch (InputException e) when (e.InnerException is not null)
            {
                // Recorded with the unit.
            }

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
