namespace GlitchSearch;

/// <summary>
/// Runs phases of some microseconds one after another, each cut into parts that run side by side. A thread keeps to its own
/// part, whose data is then in its cache, but takes over any part whose thread is late; so no thread is ever required.
/// </summary>
internal sealed class Lockstep(int parts)
{
    // Each counter has its own pair of cache lines.
    private const int Spacing = 32, SpinsBeforeHelping = 100, SpinsBeforeYielding = 3000;

    // For each part: the phases begun, and the phases finished.
    private readonly int[] _counters = new int[(2 * parts + 1) * Spacing];
    private volatile bool _failed;

    /// <summary>Calls <paramref name="body"/> with the phase, the part and the thread, which is also below the number of parts.</summary>
    public static void Run(RunContext context, int phases, int parts, Action<int, int, int> body)
    {
        var lockstep = new Lockstep(parts);
        context.For(parts, thread =>
        {
            try
            {
                lockstep.Work(phases, thread, body);
            }
            catch
            {
                lockstep._failed = true;
                throw;
            }
        });
    }

    private void Work(int phases, int thread, Action<int, int, int> body)
    {
        for (var phase = 0; phase < phases; phase++)
        {
            for (var offset = 0; offset < parts; offset++)
            {
                var part = (thread + offset) % parts;
                ref int begun = ref _counters[(2 * part + 1) * Spacing], finished = ref _counters[(2 * part + 2) * Spacing];
                for (var spins = offset == 0 ? SpinsBeforeHelping : 0; Volatile.Read(ref finished) <= phase; spins++)
                {
                    if (_failed)
                    {
                        return;
                    }

                    if (spins >= SpinsBeforeHelping && Volatile.Read(ref begun) == phase
                        && Interlocked.CompareExchange(ref begun, phase + 1, phase) == phase)
                    {
                        body(phase, part, thread);
                        Volatile.Write(ref finished, phase + 1);
                    }
                    else if (spins < SpinsBeforeYielding)
                    {
                        Thread.SpinWait(1);
                    }
                    else
                    {
                        Thread.Yield();
                    }
                }
            }
        }
    }
}
