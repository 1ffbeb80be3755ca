namespace GlitchSearch.Formats;

/// <summary>Opens the files that users name, with errors that say which file and why.</summary>
internal static class InputFile
{
    /// <summary>An unbuffered, seekable stream over a file that is not empty.</summary>
    public static FileStream Open(string path)
    {
        if (Directory.Exists(path))
        {
            throw new InputException($"'{path}' is a folder. Give a file.");
        }

        try
        {
            // Pipes and devices report no length; opening a pipe would wait for ever.
            var info = new FileInfo(path);
            if (((FileInfo?)info.ResolveLinkTarget(returnFinalTarget: true) ?? info).Length == 0)
            {
                throw new InputException($"'{path}' is empty. Copy or download it again.");
            }

            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception e) when (e is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException($"'{path}' does not exist. Check the path.", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"'{path}' cannot be read: {e.Message} Check the path and its permissions.", e);
        }
    }

    /// <summary>The full paths, each once and in an order that does not depend on the order given.</summary>
    public static string[] Distinct(IEnumerable<string> paths)
    {
        var unique = new SortedSet<string>(paths.Select(Path.GetFullPath), StringComparer.Ordinal);
        return unique.Count > 0 ? [.. unique] : throw new InputException("Path names no file. Give at least one.");
    }
}
