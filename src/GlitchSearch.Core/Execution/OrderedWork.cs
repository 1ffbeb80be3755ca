namespace GlitchSearch;

/// <summary>Runs the items of a list side by side, and hands on their results in the list's order.</summary>
internal static class OrderedWork
{
    /// <summary>
    /// At most <paramref name="atOnce"/> items run at a time, and share the threads. Progress says "<paramref name="noun"/> 3 of 10".
    /// </summary>
    public static void Run<T>(RunContext context, string noun, int count, int atOnce, Func<int, RunContext, T> compute, Action<T> inOrder)
    {
        atOnce = Math.Clamp(atOnce, 1, Math.Min(context.ThreadCount, Math.Max(count, 1)));
        var inner = context.Inner with { ThreadCount = context.ThreadCount / atOnce };
        Dictionary<int, T> waiting = [];
        var next = 0;
        var done = 0;
        Report();
        (context with { ThreadCount = atOnce }).For(count, index =>
        {
            var result = compute(index, inner);
            lock (waiting)
            {
                waiting[index] = result;
                while (waiting.Remove(next, out var ready))
                {
                    inOrder(ready);
                    next++;
                }

                done++;
                Report();
            }
        });

        void Report() => context.Report(Invariant($"{noun} {Math.Min(done + 1, count)} of {count}"), (double)done / count);
    }
}
