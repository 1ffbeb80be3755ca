namespace GlitchSearch.Batches;

/// <summary>Locks that the operating system releases when their process dies, so that none is ever stale.</summary>
internal static class FileLock
{
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(50);

    /// <summary>Opens a file for this caller alone; null where another holds it for longer than <paramref name="patience"/>.</summary>
    public static FileStream? Take(string path, TimeSpan patience, CancellationToken cancellation)
    {
        for (var waited = TimeSpan.Zero; waited <= patience; waited += Retry)
        {
            try
            {
                return new(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, bufferSize: 0);
            }
            catch (IOException e) when (IsHeld(e))
            {
                cancellation.WaitHandle.WaitOne(Retry);
                cancellation.ThrowIfCancellationRequested();
            }
        }

        return null;
    }

    /// <summary>Whether a lock is held, and else the text that its last holder left; null where the file is gone.</summary>
    public static (bool Held, string? Text) Inspect(string path)
    {
        try
        {
            return (false, File.ReadAllText(path));
        }
        catch (FileNotFoundException)
        {
            return (false, null);
        }
        catch (IOException e) when (IsHeld(e))
        {
            return (true, null);
        }
    }

    // ERROR_SHARING_VIOLATION, or EWOULDBLOCK from flock.
    private static bool IsHeld(IOException e) =>
        e.HResult == (OperatingSystem.IsWindows() ? unchecked((int)0x80070020) : OperatingSystem.IsLinux() ? 11 : 35);
}
