using System.Runtime.ExceptionServices;

namespace GlitchSearch;

/// <summary>
/// Runs numbered items side by side while more arrive, in the order of their arrival, and keeps each result until it is taken.
/// </summary>
internal sealed class WorkQueue<T> : IDisposable
    where T : class
{
    // Stopped work gets this long to end before the prompt returns.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    private readonly object _gate = new();
    private readonly Queue<(long Place, Func<RunContext, T> Work)> _waiting = [];
    private readonly Dictionary<long, T> _results = [];
    private readonly CancellationTokenSource _stop;
    private readonly RunContext _context;
    private readonly int _atOnce;
    private ExceptionDispatchInfo? _failure;
    private int _running;
    private int _busyThreads;
    private long _finished;

    /// <summary>At most <paramref name="atOnce"/> items run at a time, and share the threads.</summary>
    public WorkQueue(RunContext context, int atOnce)
    {
        _stop = CancellationTokenSource.CreateLinkedTokenSource(context.Cancellation);
        _context = context with { Cancellation = _stop.Token };
        _atOnce = atOnce;
    }

    /// <summary>How many items have their result.</summary>
    public long Finished => Interlocked.Read(ref _finished);

    public void Enqueue(IEnumerable<(long Place, Func<RunContext, T> Work)> items)
    {
        lock (_gate)
        {
            foreach (var item in items)
            {
                _waiting.Enqueue(item);
            }

            Dispatch();
        }
    }

    /// <summary>Gives an item its result without any work.</summary>
    public void Put(long place, T result)
    {
        lock (_gate)
        {
            _results[place] = result;
            _finished++;
            Monitor.PulseAll(_gate);
        }
    }

    /// <summary>The result of an item, or null where it is not there in time. An exception in any item surfaces here.</summary>
    public T? Take(long place, TimeSpan patience)
    {
        lock (_gate)
        {
            if (!_results.ContainsKey(place) && _failure is null)
            {
                Monitor.Wait(_gate, patience);
            }

            _context.Cancellation.ThrowIfCancellationRequested();
            if (!_results.Remove(place, out var result))
            {
                _failure?.Throw();
            }

            return result;
        }
    }

    public void Dispose()
    {
        _stop.Cancel();
        lock (_gate)
        {
            _waiting.Clear();
            while (_running > 0 && Monitor.Wait(_gate, Grace))
            {
                // Each item that ends wakes this thread.
            }

            if (_running == 0)
            {
                _stop.Dispose();
            }
        }
    }

    private void Dispatch()
    {
        while (_waiting.Count > 0 && _running < _atOnce && _failure is null)
        {
            // With few items left, threads that each took their own would end up waiting for the last.
            var sideBySide = Math.Clamp((_waiting.Count + _running) / 2, 1, _atOnce);
            var free = _context.ThreadCount - _busyThreads;
            if (free == 0)
            {
                return;
            }

            var threads = Math.Min(free, _context.ThreadCount / sideBySide);
            var context = threads == _context.ThreadCount ? _context : _context.Inner with { ThreadCount = threads };
            var (place, work) = _waiting.Dequeue();
            _running++;
            _busyThreads += threads;
            _ = Task.Run(() => Run(place, work, context));
        }
    }

    private void Run(long place, Func<RunContext, T> work, RunContext context)
    {
        try
        {
            Put(place, work(context));
        }
        catch (Exception e)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(e), null);
        }

        lock (_gate)
        {
            _running--;
            _busyThreads -= context.ThreadCount;
            Dispatch();
            Monitor.PulseAll(_gate);
        }
    }
}
