using System.Globalization;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>Takes the rows of a text table through <see cref="PlainRows"/>.</summary>
internal sealed class PlainTextRows(PlainRows plain, CandidateKey[] keys)
{
    private readonly TextStore _extras = new(Array.ConvertAll(plain.Others, i => keys[i].Text));
    private readonly double[] _numbers = new double[keys.Length];

    /// <summary>Null where the columns are not plain, or a point need not be a decimal point.</summary>
    public static PlainTextRows? For(CandidateKey[] keys, CandidateSource source, NumberStyle style)
    {
        try
        {
            return style.Parse("1.125") == 1.125 && PlainRows.For(keys, source) is { } plain ? new(plain, keys) : null;
        }
        catch (FormatException)
        {
            return null;
        }
    }

    /// <inheritdoc cref="PlainRows.Learn"/>
    public void Learn(Candidate candidate) => plain.Learn(candidate);

    /// <inheritdoc cref="PlainRows.Build"/>
    public Candidate? Build(string[] cells)
    {
        if (cells.Length < keys.Length)
        {
            return null;
        }

        foreach (var i in plain.Numbers)
        {
            if (!double.TryParse(cells[i], NumberStyles.Float, CultureInfo.InvariantCulture, out _numbers[i]))
            {
                return null;
            }
        }

        if (Array.Exists(plain.Others, i => new Field(keys[i], cells[i], 0).IsAbsent))
        {
            return null;
        }

        foreach (var i in plain.Others)
        {
            _extras.Add(cells[i]);
        }

        return plain.Build(_numbers, plain.NameColumn < 0 ? "" : cells[plain.NameColumn], _extras.FreezeRow(_extras.LastRow));
    }
}
