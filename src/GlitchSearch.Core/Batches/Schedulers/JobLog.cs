namespace GlitchSearch.Batches;

/// <summary>What a job or its scheduler printed.</summary>
internal static class JobLog
{
    private const int TailBytes = 2048, TailLines = 3;

    /// <summary>A sentence with the last lines of a log, or nothing where it has none. HTCondor ends each event with three dots.</summary>
    public static string Tail(string log)
    {
        using var reader = new StreamReader(new FileStream(log, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        reader.BaseStream.Position = Math.Max(0, reader.BaseStream.Length - TailBytes);
        string[] lines = [.. reader.ReadToEnd().Split('\n', StringSplitOptions.TrimEntries).Where(line => line is not ("" or "..."))];
        return lines.Length == 0 ? "" : $" The log ends: {string.Join(" / ", lines.TakeLast(TailLines))}";
    }
}
