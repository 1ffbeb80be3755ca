using System.Diagnostics;
using System.Globalization;

namespace GlitchSearch.Formats;

/// <summary>The hidden files that stand beside a file while it is written: <c>.NAME.PROCESS-RANDOM.tmp</c>.</summary>
internal static class TemporaryFiles
{
    // Even at four bytes a character, the whole name then fits into a file system's 255 bytes.
    private const int NameLength = 48;

    // A process number may have been given out again, or be that of another machine.
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);

    public static string NameFor(string target) =>
        Path.Combine(Path.GetDirectoryName(target)!, Invariant($"{Prefix(target)}{Environment.ProcessId}-{Guid.NewGuid():N}.tmp"));

    /// <summary>Removes what killed writers of a file left. A writer that still runs holds a lock on its own.</summary>
    public static void RemoveAbandoned(string target)
    {
        var prefix = Prefix(target);
        foreach (var path in List(Path.GetDirectoryName(target)!))
        {
            var name = Path.GetFileNameWithoutExtension(path);
            if (name.StartsWith(prefix, StringComparison.Ordinal) && name[prefix.Length..].Split('-') is [var number, var random]
                && int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var process)
                && Guid.TryParseExact(random, "N", out _))
            {
                RemoveIfAbandoned(path, process);
            }
        }
    }

    private static string Prefix(string target) => $".{string.Concat(Path.GetFileName(target).EnumerateRunes().Take(NameLength))}.";

    private static IEnumerable<string> List(string folder) =>
        Directory.EnumerateFiles(folder, ".*.tmp", new EnumerationOptions { AttributesToSkip = FileAttributes.ReparsePoint });

    private static void RemoveIfAbandoned(string path, int process)
    {
        try
        {
            if (!IsRunning(process) || DateTime.UtcNow - File.GetLastWriteTimeUtc(path) > LongestPause)
            {
                File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
                File.Delete(path);
            }
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            // It is locked, gone already, or another user's.
        }
    }

    private static bool IsRunning(int process)
    {
        try
        {
            Process.GetProcessById(process).Dispose();
            return true;
        }
        catch (ArgumentException)
        {
            return false;
        }
    }
}
