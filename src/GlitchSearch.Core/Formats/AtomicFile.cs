namespace GlitchSearch.Formats;

/// <summary>Writes a file so that a reader, or a crash, sees either the old content or all of the new.</summary>
internal static class AtomicFile
{
    /// <summary>Fills a temporary file beside <paramref name="path"/> and renames it. Missing folders are created.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="overwrite">Whether a file that is there may be replaced.</param>
    /// <param name="write">Writes the content to a stream that can also seek and read; it may close the stream.</param>
    public static void Write(string path, bool overwrite, Action<Stream> write)
    {
        RequireWritable(path, overwrite);
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        var temporary = Path.Combine(folder, $".{Guid.NewGuid():N}.tmp");
        try
        {
            Directory.CreateDirectory(folder);
            using (var handle = File.OpenHandle(temporary, FileMode.CreateNew, FileAccess.ReadWrite))
            {
                // The stream borrows the handle, so the flush to disk happens even when the callback closes the stream.
                using (var stream = new FileStream(new(handle.DangerousGetHandle(), ownsHandle: false), FileAccess.ReadWrite, 1 << 16))
                {
                    write(stream);
                }

                RandomAccess.FlushToDisk(handle);
            }

            File.Move(temporary, path, overwrite);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            RequireWritable(path, overwrite);
            throw new InputException($"'{path}' cannot be written: {e.Message.Replace(temporary, path, StringComparison.Ordinal)} Check the folder, its permissions and its free space.", e);
        }
        finally
        {
            if (File.Exists(temporary))
            {
                File.Delete(temporary);
            }
        }
    }

    /// <summary>Refuses a target that <see cref="Write"/> would refuse, so that callers can do so before long work.</summary>
    public static void RequireWritable(string path, bool overwrite)
    {
        if (Directory.Exists(path) || Path.GetFileName(path).Length == 0)
        {
            throw new InputException($"'{path}' is a folder. Give the name of a file.");
        }

        if (!overwrite && File.Exists(path))
        {
            throw new InputException($"'{path}' already exists. Use -Force to overwrite it, or choose another name.");
        }
    }
}
