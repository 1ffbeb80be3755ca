using System.Text;

namespace GlitchSearch.Figures.Report;

/// <summary>Pieces of markup that wait for the end of the pipeline: in memory while they are few, then in a temporary file.</summary>
internal sealed class Spool : IDisposable
{
    private const int MostInMemory = 1 << 20;

    private BinaryWriter _writer = new(new MemoryStream());

    public int Count { get; private set; }

    /// <summary>The bytes of all the pieces.</summary>
    public long Size => _writer.BaseStream.Length;

    public void Add(Html markup)
    {
        if (_writer.BaseStream is MemoryStream { Length: > MostInMemory } memory)
        {
            _writer = new(TemporaryFile());
            memory.WriteTo(_writer.BaseStream);
        }

        // Half a surrogate pair in a name becomes a replacement character.
        var bytes = Encoding.UTF8.GetBytes(markup.ToString());
        _writer.Write(bytes.Length);
        _writer.Write(bytes);
        Count++;
    }

    /// <summary>The pieces in order, as UTF-8.</summary>
    public IEnumerable<byte[]> Read()
    {
        using var reader = new BinaryReader(_writer.BaseStream, Encoding.UTF8, leaveOpen: true);
        reader.BaseStream.Position = 0;
        for (var i = 0; i < Count; i++)
        {
            yield return reader.ReadBytes(reader.ReadInt32());
        }
    }

    public void Dispose() => _writer.Dispose();

    private static FileStream TemporaryFile()
    {
        var path = Path.GetTempFileName();
        var options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, options);
        if (!OperatingSystem.IsWindows())
        {
            // Without a name the file goes with the process, even a killed one.
            File.Delete(path);
        }

        return file;
    }
}
