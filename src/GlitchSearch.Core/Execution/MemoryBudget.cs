namespace GlitchSearch;

/// <summary>Refuses work that cannot fit in memory before it starts, rather than let the system end the process.</summary>
internal static class MemoryBudget
{
    // The rest is for the runtime and for what is done with the data.
    private const double Share = 0.8;

    // Below this nothing is asked of the system.
    private const double Small = 1e8;

    /// <summary>The bytes that work may take: a share of the machine's memory, or of a container's or the runtime's limit.</summary>
    public static double Bytes => Share * Total;

    /// <summary>The whole of that memory.</summary>
    public static double Total => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static void Require(double bytes, string what, string fix)
    {
        if (bytes > Small && bytes > Bytes)
        {
            throw new InputException(Invariant($"{what} needs {bytes / 1e9:F1} GB of memory, and {Bytes / 1e9:F1} GB can be used. {fix}"));
        }
    }
}
