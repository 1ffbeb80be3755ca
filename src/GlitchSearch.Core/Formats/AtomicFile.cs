using Microsoft.Win32.SafeHandles;

namespace GlitchSearch.Formats;

/// <summary>
/// Writes a file so that a reader, or a crash, sees either the old content or all of the new: it fills a temporary file and
/// renames it. A symbolic link stays a link, and a file that is replaced keeps its permissions.
/// </summary>
internal sealed class AtomicFile : IDisposable
{
    // As many as Linux follows.
    private const int MostLinks = 40;

    private readonly string _path;
    private readonly bool _overwrite;
    private string _target = "";
    private string? _temporary;
    private SafeFileHandle? _handle;

    /// <summary>Begins a file, and creates missing folders. Without <see cref="Commit"/>, disposing of it leaves no file.</summary>
    public AtomicFile(string path, bool overwrite)
    {
        RequireWritable(path, overwrite);
        _path = path;
        _overwrite = overwrite;
        try
        {
            Guard(Open);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The content so far. It can also seek and read, and may be closed.</summary>
    public Stream Stream { get; private set; } = Stream.Null;

    /// <summary>Writes a whole file.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="overwrite">Whether a file that is there may be replaced.</param>
    /// <param name="write">Writes the content to a stream that can also seek and read; it may close the stream.</param>
    public static void Write(string path, bool overwrite, Action<Stream> write)
    {
        using var file = new AtomicFile(path, overwrite);
        file.Guard(() => write(file.Stream));
        file.Commit();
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

    /// <summary>Runs work on <see cref="Stream"/>; a full disk or the like becomes an error that names the file.</summary>
    public void Guard(Action work)
    {
        try
        {
            work();
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            RequireWritable(_path, _overwrite);
            var cause = _temporary is null ? e.Message : e.Message.Replace(_temporary, _path, StringComparison.Ordinal);
            throw new InputException($"'{_path}' cannot be written: {cause} Check the folder, its permissions and its free space.", e);
        }
    }

    /// <summary>Puts the content in the file's place.</summary>
    public void Commit() => Guard(() =>
    {
        Stream.Dispose();
        RandomAccess.FlushToDisk(_handle!);
        _handle!.Dispose();
        if (OperatingSystem.IsWindows() && _overwrite && File.Exists(_target))
        {
            // Unlike a move, this keeps the access control list.
            File.Replace(_temporary!, _target, destinationBackupFileName: null, ignoreMetadataErrors: true);
            return;
        }

        File.Move(_temporary!, _target, _overwrite);
    });

    public void Dispose()
    {
        try
        {
            Stream.Dispose();
        }
        catch (IOException)
        {
            // What could not be flushed was about to be deleted.
        }

        _handle?.Dispose();
        if (File.Exists(_temporary))
        {
            File.Delete(_temporary);
        }
    }

    // A link's ".." leaves the folder that really holds the link, so the folders are resolved first.
    private static string RealPath(string path, int links = 0)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var folder = RealPath(parent, links);
        var entry = new FileInfo(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)))));
        if (entry.LinkTarget is not { } target)
        {
            return entry.FullName;
        }

        return links < MostLinks ? RealPath(Path.Combine(folder, target), links + 1) : throw new IOException("Its links form a loop.");
    }

    private void Open()
    {
        var full = Path.GetFullPath(_path);
        _target = new FileInfo(full).LinkTarget is null ? full : RealPath(full);
        var folder = Path.GetDirectoryName(_target)!;
        if (folder == "/dev")
        {
            throw new InputException($"'{_path}' is a device. Give the name of a file.");
        }

        Directory.CreateDirectory(folder);
        TemporaryFiles.RemoveAbandoned(_target);
        _temporary = TemporaryFiles.NameFor(_target);
        _handle = File.OpenHandle(_temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None);
        KeepPermissions();

        // The stream borrows the handle, so the flush to disk happens even when the stream was closed.
        Stream = new FileStream(new(_handle.DangerousGetHandle(), ownsHandle: false), FileAccess.ReadWrite, 1 << 16);
    }

    // Before any content, so that what is private is never readable.
    private void KeepPermissions()
    {
        if (!OperatingSystem.IsWindows() && File.Exists(_target) && File.GetUnixFileMode(_target) is var mode
            && mode != File.GetUnixFileMode(_handle!))
        {
            File.SetUnixFileMode(_handle!, mode);
        }
    }
}
