using System.Diagnostics;
using System.Globalization;
using System.Text;

namespace GlitchSearch.Formats;

/// <summary>
/// Keeps the state of searches in one file: a signature, the entries, and a <see cref="Seal"/>. The file is replaced whole,
/// so whatever is on disk is a state that the search really passed through. Only what has not been written is in memory.
/// </summary>
internal sealed class CheckpointFile : ICheckpointStore, IDisposable
{
    private const string IntervalVariable = "GLITCHSEARCH_CHECKPOINT_SECONDS";
    private const int DefaultSeconds = 5;

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Entry> _entries = new(StringComparer.Ordinal);
    private readonly long _run = Random.Shared.NextInt64();
    private readonly string _path;
    private readonly TimeSpan _interval;
    private FileStream? _file;
    private long _due;
    private bool _unsaved;

    /// <summary>Opens a checkpoint, or prepares a new one; nothing is written until a save falls due.</summary>
    /// <param name="path">The full path.</param>
    /// <param name="interval">The least time between writes; null takes GLITCHSEARCH_CHECKPOINT_SECONDS, or five seconds.</param>
    public CheckpointFile(string path, TimeSpan? interval = null)
    {
        (_path, _interval) = (path, interval ?? IntervalFromEnvironment());
        if (Directory.Exists(path))
        {
            throw new InputException($"The checkpoint '{path}' is a folder. Give the path of a file.");
        }

        if (!Directory.Exists(Path.GetDirectoryName(path)))
        {
            throw new InputException($"The folder of the checkpoint '{path}' does not exist. Create it, or give another path.");
        }

        try
        {
            Read();
        }
        catch
        {
            _file?.Dispose();
            throw;
        }

        Schedule(_interval);
    }

    /// <inheritdoc/>
    public bool IsDue => Stopwatch.GetTimestamp() >= Volatile.Read(ref _due);

    /// <summary>True once a stage has been given state that an earlier run left.</summary>
    public bool Resumed { get; private set; }

    private static ReadOnlySpan<byte> Signature => "GlitchSearch checkpoint 1\n"u8;

    /// <inheritdoc/>
    public byte[]? Load(string key)
    {
        lock (_gate)
        {
            if (!_entries.TryGetValue(Versioned(key), out var found))
            {
                return null;
            }

            if (found.Run != _run)
            {
                // This run carries on that one, so it also answers for the stages that it will have no need to load.
                Resumed = true;
                foreach (var (name, entry) in _entries.Where(p => p.Value.Run == found.Run).ToArray())
                {
                    _entries[name] = entry with { Run = _run };
                }
            }

            return found.State is null ? ReadState(found) : [.. found.State];
        }
    }

    /// <inheritdoc/>
    public void Save(string key, byte[] state)
    {
        lock (_gate)
        {
            _entries[Versioned(key)] = new(_run, [.. state], 0, state.Length);
            _unsaved = true;
            WriteIfDue();
        }
    }

    /// <inheritdoc/>
    public void WriteIfDue()
    {
        lock (_gate)
        {
            if (_unsaved && IsDue)
            {
                Write();
            }
        }
    }

    /// <summary>Drops the state of this run after it has succeeded, and with it the file.</summary>
    /// <returns>A warning where the file stays because it also holds another search; else null.</returns>
    public string? Complete()
    {
        lock (_gate)
        {
            foreach (var key in _entries.Where(p => p.Value.Run == _run).Select(p => p.Key).ToArray())
            {
                _entries.Remove(key);
            }

            _unsaved = false;
            if (_entries.Count > 0)
            {
                Write();
                return $"The checkpoint '{_path}' is kept: it holds an unfinished search with other data, settings or module version. Run that search again, or delete the file.";
            }

            _file?.Dispose();
            if (File.Exists(_path) && MayReplace())
            {
                File.Delete(_path);
            }

            return null;
        }
    }

    /// <summary>Writes what was saved since the last write, so that work stopped by Ctrl+C or an error is kept.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            try
            {
                if (_unsaved)
                {
                    Write();
                }
            }
            catch (InputException)
            {
                // Whatever stopped the search is on its way to the user and must not be replaced; the last write still stands.
            }

            _unsaved = false;
            _file?.Dispose();
        }
    }

    // A stage's bytes mean something only to the code that wrote them.
    private static string Versioned(string key) => $"{ModuleVersion.Text} {key}";

    private static TimeSpan IntervalFromEnvironment()
    {
        var text = Environment.GetEnvironmentVariable(IntervalVariable);
        return string.IsNullOrWhiteSpace(text) ? TimeSpan.FromSeconds(DefaultSeconds)
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds) && seconds is >= 0 and <= 1e6 ? TimeSpan.FromSeconds(seconds)
            : throw new InputException($"{IntervalVariable} is '{text}'. Give a number of seconds such as 60 or 0.5, or remove the variable.");
    }

    private static bool IsCheckpoint(Stream stream)
    {
        Span<byte> start = stackalloc byte[Signature.Length];
        return start[..stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)].SequenceEqual(Signature);
    }

    private void Schedule(TimeSpan wait) => Volatile.Write(ref _due, Stopwatch.GetTimestamp() + (long)(wait.TotalSeconds * Stopwatch.Frequency));

    private InputException Foreign() =>
        new($"'{_path}' exists and is not a GlitchSearch checkpoint, so it was left alone. Give -Checkpoint another path.");

    // An empty file, as New-TemporaryFile makes, holds nothing to lose.
    private bool MayReplace()
    {
        using var stream = File.OpenRead(_path);
        return stream.Length == 0 || IsCheckpoint(stream);
    }

    // The file stays open, so its entries can be read even if it is deleted meanwhile.
    private FileStream Open()
    {
        _file?.Dispose();
        return _file = new(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
    }

    private byte[] ReadState(Entry entry)
    {
        var state = new byte[entry.Length];
        _file!.Position = entry.Offset;
        _file.ReadExactly(state);
        return state;
    }

    private void Read()
    {
        if (!File.Exists(_path))
        {
            return;
        }

        try
        {
            var stream = Open();
            using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
            if (stream.Length == 0)
            {
                return;
            }

            var end = IsCheckpoint(stream) ? stream.Length - Seal.Length : throw Foreign();
            if (Seal.Check(stream, RunContext.Default) != SealState.Intact)
            {
                throw new InvalidDataException();
            }

            for (stream.Position = Signature.Length; stream.Position < end;)
            {
                var (key, run, length) = (reader.ReadString(), reader.ReadInt64(), reader.ReadInt32());
                var isWhole = length >= 0 && length <= end - stream.Position;
                _entries[key] = isWhole ? new(run, null, stream.Position, length) : throw new InvalidDataException();
                stream.Position += length;
            }
        }
        catch (Exception e) when (e is InvalidDataException or EndOfStreamException or FormatException)
        {
            throw new InputException($"The checkpoint '{_path}' is damaged or cut short. Delete it to start the search again.", e);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"The checkpoint '{_path}' cannot be read: {e.Message} Give -Checkpoint another path.", e);
        }
    }

    private void Write()
    {
        var began = Stopwatch.GetTimestamp();
        if (File.Exists(_path) && !MayReplace())
        {
            throw Foreign();
        }

        List<(string Key, Entry Entry)> written = [];
        AtomicFile.Write(_path, overwrite: true, stream =>
        {
            using var writer = new BinaryWriter(stream);
            writer.Write(Signature);
            foreach (var (key, entry) in _entries)
            {
                writer.Write(key);
                writer.Write(entry.Run);
                writer.Write(entry.Length);
                written.Add((key, entry with { State = null, Offset = stream.Position }));
                writer.Write(entry.State ?? ReadState(entry));
            }

            Seal.Append(stream, RunContext.Default);
        });
        Open();
        written.ForEach(each => _entries[each.Key] = each.Entry);
        _unsaved = false;

        // A large state or a slow disk stretches the interval, so that writing takes at most a tenth of the time.
        var stretched = 10 * Stopwatch.GetElapsedTime(began);
        Schedule(_interval > TimeSpan.Zero && stretched > _interval ? stretched : _interval);
    }

    // The state is in memory until it is written, and then at its offset in the file.
    private readonly record struct Entry(long Run, byte[]? State, long Offset, int Length);
}
