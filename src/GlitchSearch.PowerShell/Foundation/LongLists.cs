namespace GlitchSearch.PowerShell;

/// <summary>Keeps the memory of a pipeline of very many objects near what they need.</summary>
internal static class LongLists
{
    private const int LeastCount = 300_000;

    /// <summary>
    /// Reading or piping a long list leaves hundreds of megabytes of garbage, which the runtime would sooner keep than collect.
    /// </summary>
    public static void FreeMemory(int count)
    {
        if (count >= LeastCount)
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }
}
