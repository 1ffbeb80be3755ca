using System.Collections.Concurrent;

namespace GlitchSearch.PowerShell;

/// <summary>Runs work beside the pipeline's thread, the only one from which PowerShell takes output and progress.</summary>
internal static class BackgroundWork
{
    private const int PollMilliseconds = 200;
    private const int QueuedItems = 1024;

    // Stopped work gets this long to remove its temporary files before the prompt returns.
    private const int GraceMilliseconds = 5000;

    public static void Run<T>(RunContext context, Action<RunContext, Action<T>> work, Action<T> receive, ProgressBar bar)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        var token = stop.Token;
        var items = new BlockingCollection<T>(QueuedItems);
        var task = Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            while (!items.IsCompleted)
            {
                if (items.TryTake(out var item, PollMilliseconds, token))
                {
                    receive(item);
                }

                bar.Show();
            }

            task.GetAwaiter().GetResult();
        }
        finally
        {
            // A later command may also end the pipeline, as Select-Object -First does.
            stop.Cancel();
            if (Task.WaitAny([task], GraceMilliseconds) == 0)
            {
                items.Dispose();
            }
        }

        void Work()
        {
            try
            {
                work(context with { Cancellation = token, Progress = bar.Report }, item => items.Add(item, token));
            }
            finally
            {
                items.CompleteAdding();
            }
        }
    }
}
