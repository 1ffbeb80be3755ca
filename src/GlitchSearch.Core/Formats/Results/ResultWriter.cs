using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>Writes a result file item by item, and keeps none of them but the rows of a study, which make one table.</summary>
internal sealed class ResultWriter : IDisposable
{
    private readonly AtomicFile _file;
    private readonly ArchiveWriter _archive;
    private readonly DataWriter _data;
    private readonly UsedBands _bands;
    private readonly List<InjectionResult> _rows = [];

    /// <summary>Begins the file; it appears under its name with <see cref="Commit"/>.</summary>
    /// <param name="path">The file to write.</param>
    /// <param name="overwrite">Whether a file that is there may be replaced.</param>
    /// <param name="trim">Store only the bands of the data that the results used.</param>
    public ResultWriter(string path, bool overwrite, bool trim = false)
    {
        _file = new(path, overwrite);
        _archive = new(ArchiveKind.Results, RunContext.Default, _file.Stream);
        _data = new(_archive);
        _bands = new(_archive, _data, trim);
    }

    /// <summary>The length of the file, once it is committed.</summary>
    public long Length { get; private set; }

    /// <summary>The bytes of SFT bins that no result used, and that the file holds or, if trimmed, is spared.</summary>
    public long UnusedBytes => _bands.UnusedBytes;

    /// <summary>Adds anything that <see cref="ResultFile.CanHold"/>.</summary>
    public void Add(object item, RunContext context) => Guard(context, () =>
    {
        if (_rows.Count > 0 && !(item is InjectionResult next && StudyLayout.Alike(_rows[0], next)))
        {
            WriteRows();
        }

        if (item is InjectionResult row)
        {
            _rows.Add(row);
            return;
        }

        _data.Locate = data => _bands.Use(data, item);
        _archive.Append(ResultFile.Section, ResultLayout.Write(item, _data));
    });

    public void Commit(RunContext context)
    {
        Guard(context, () =>
        {
            WriteRows();
            _bands.Finish();
            _archive.Finish();
            Length = _file.Stream.Length;
        });
        _file.Commit();
    }

    public void Dispose() => _file.Dispose();

    private void Guard(RunContext context, Action work)
    {
        _archive.Context = context;
        _file.Guard(work);
    }

    private void WriteRows()
    {
        if (_rows.Count > 0)
        {
            _archive.Append(ResultFile.Section, ResultLayout.Write(_rows, _data));
            _rows.Clear();
        }
    }
}
