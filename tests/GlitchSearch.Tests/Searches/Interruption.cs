using System.Collections.Concurrent;

namespace GlitchSearch.Tests.Searches;

/// <summary>Stops a search once it has saved part of a stage, then runs it again on the same checkpoints.</summary>
internal sealed class Interruption : ICheckpointStore
{
    private readonly ConcurrentDictionary<string, byte[]> _states = [];
    private int _resumed;

    public bool IsDue => true;

    public static T Run<T>(string activity, Func<RunContext, T> search)
    {
        var store = new Interruption();
        using var stop = new CancellationTokenSource();
        void StopLate(string current, double fraction)
        {
            if (current == activity && fraction > 0.5 && store._states.Keys.Any(IsStage))
            {
                stop.Cancel();
            }
        }

        Assert.ThrowsAny<OperationCanceledException>(() => search(new() { ThreadCount = 1, Checkpoints = store, Cancellation = stop.Token, Progress = StopLate }));
        var result = search(new() { Checkpoints = store });
        Assert.True(store._resumed > 0);
        return result;
    }

    public byte[]? Load(string key)
    {
        var found = _states.TryGetValue(key, out var state);
        Interlocked.Add(ref _resumed, found && IsStage(key) ? 1 : 0);
        return state;
    }

    public void Save(string key, byte[] state) => _states[key] = state;

    private static bool IsStage(string key) => !key.StartsWith("seed", StringComparison.Ordinal);
}
