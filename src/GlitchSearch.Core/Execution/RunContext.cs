using System.Runtime.ExceptionServices;

namespace GlitchSearch;

/// <summary>How long work runs. Nothing here changes a result.</summary>
public sealed record RunContext
{
    /// <summary>All cores, no progress, no cancellation, no checkpoints.</summary>
    public static RunContext Default { get; } = new();

    /// <summary>The most threads to use.</summary>
    public int ThreadCount
    {
        get;
        init
        {
            InputException.RequireBetween(value, 1, 4096, nameof(ThreadCount));
            field = value;
        }
    } = Environment.ProcessorCount;

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Receives the current activity and the fraction of it that is done, from any thread and possibly often.</summary>
    public Action<string, double>? Progress { get; init; }

    /// <summary>Where long searches keep their state, or null to keep none.</summary>
    internal ICheckpointStore? Checkpoints { get; init; }

    /// <summary>The context for one item of an outer parallel loop.</summary>
    internal RunContext Inner => this with { ThreadCount = 1, Progress = null };

    /// <summary>Reports progress, and throws if the work was cancelled.</summary>
    internal void Report(string activity, double fraction)
    {
        Cancellation.ThrowIfCancellationRequested();
        Progress?.Invoke(activity, Math.Clamp(fraction, 0, 1));
    }

    /// <summary>Runs <paramref name="body"/> for 0 to <paramref name="count"/> - 1; a failure surfaces unwrapped.</summary>
    internal void For(int count, Action<int> body) => For(count, () => 0, (i, _) => body(i));

    /// <summary>The same, with one piece of scratch state per thread.</summary>
    internal void For<TScratch>(int count, Func<TScratch> create, Action<int, TScratch> body)
    {
        var next = -1;
        ExceptionDispatchInfo? failure = null;
        void Work()
        {
            try
            {
                var scratch = create();
                for (int i; Volatile.Read(ref failure) is null && (i = Interlocked.Increment(ref next)) < count;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(i, scratch);
                }
            }
            catch (Exception e)
            {
                Interlocked.CompareExchange(ref failure, ExceptionDispatchInfo.Capture(e), null);
            }
        }

        var helpers = new Task[Math.Max(0, Math.Min(ThreadCount, count) - 1)];
        for (var i = 0; i < helpers.Length; i++)
        {
            helpers[i] = Task.Run(Work);
        }

        Work();
        Task.WaitAll(helpers);
        failure?.Throw();
    }
}
