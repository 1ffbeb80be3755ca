using System.Numerics;

namespace GlitchSearch.Formats;

/// <summary>
/// Gathers the headers and rows of one file of LALSuite, text or binary. Pipelines join files end to end, so a header may follow rows;
/// each run of rows is described by the header above it.
/// </summary>
internal sealed class SampleRows(string path)
{
    private readonly List<HeterodynedPart> _parts = [];
    private readonly List<double> _times = [], _sigmas = [];
    private readonly List<Complex> _values = [];
    private HeterodynedPart? _described;

    public void AddHeader(IReadOnlyList<TextLine> lines)
    {
        var command = new HeterodyneCommand(path, lines);
        if (command.IsEmpty)
        {
            return;
        }

        // Rows above the first header take that header's word, as there is no other.
        if (_described is not null)
        {
            EndRun();
        }

        _described = command.Describe(new(path, [], [], []));
    }

    public void AddRow(HeterodynedColumns columns, Func<int, double> cell)
    {
        _times.Add(cell(columns.Time));
        _values.Add(new(cell(columns.Real), cell(columns.Imaginary)));
        if (columns.Sigma is { } sigma)
        {
            _sigmas.Add(cell(sigma));
        }
    }

    /// <summary>One part for each run of rows.</summary>
    public List<HeterodynedPart> Parts()
    {
        EndRun();
        return _parts.Count > 0 ? _parts : throw new InputException($"'{path}': there are no samples in it. {HeterodynedColumns.Layout}");
    }

    private void EndRun()
    {
        if (_sigmas.Count != 0 && _sigmas.Count != _times.Count)
        {
            throw new InputException($"'{path}': only some rows have a standard deviation. Give it in all rows or in none.");
        }

        if (_times.Count > 0)
        {
            _parts.Add((_described ?? new(path, [], [], [])) with { Times = [.. _times], Values = [.. _values], Sigmas = [.. _sigmas] });
        }

        _times.Clear();
        _values.Clear();
        _sigmas.Clear();
    }
}
