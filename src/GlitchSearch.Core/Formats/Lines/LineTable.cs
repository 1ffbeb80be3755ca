using System.Text.RegularExpressions;
using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>Turns each row of a list of lines into a line or a comb.</summary>
internal sealed partial class LineTable
{
    private const string Forms = LineColumns.Forms;

    private readonly TextFile _file;
    private readonly List<TextRow> _rows;
    private readonly NumberStyle _style;
    private readonly ColumnName[] _names;
    private readonly LineColumn[] _columns;

    public LineTable(TextFile file, int maxRows)
    {
        var found = new LineRows(file, maxRows);
        (_file, _rows, _names) = (file, found.Rows, found.Names);
        _style = new(_rows.SelectMany(row => row.Cells), found.Separator == ';');
        _columns = _names.Length > 0 ? LineColumns.ByName(file, _names)
            : found.AreRanges ? [LineColumn.Low, LineColumn.High]
            : LineColumns.ByCount(file, _rows, _style);
        if (_names.Length == 0 && _columns.Length == 1 && MayBeWholeBands())
        {
            throw file.Error(_rows[0].Line, $"{TextFile.Quote(_rows[0].Cells[0])} may be a frequency with a decimal comma, or the edges "
                + "of a band. Say which with a header: 'Frequency' or 'Low,High'.");
        }
    }

    public IEnumerable<KnownLine> Lines()
    {
        foreach (var row in _rows)
        {
            _file.ThrowIfCancelled();
            RequireNoFurtherNumber(row);
            var (frequency, left, right) = Extent(row);
            var (kind, spacing, offset, first, last) = Has(LineColumn.Gap) ? Series(row, frequency) : Comb(row, frequency);
            var isOne = kind == LineKind.Line && first == last;
            KnownLine line;
            try
            {
                line = isOne
                    ? new(offset + first * spacing, left, right)
                    : new(spacing, left, right, kind == LineKind.Line ? LineKind.Comb : kind, offset, first, last);
                line = line with { Detector = Cell(row, LineColumn.Detector), Comment = Comment(row) };
            }
            catch (InputException e)
            {
                throw _file.Error(row.Line, e.Message);
            }

            yield return line;
        }
    }

    private bool Has(LineColumn column) => _columns.Contains(column);

    private bool MayBeWholeBands() => _rows.All(row => WholePair().IsMatch(row.Cells[0]))
        && LineColumns.AreBands([.. _rows.Select(row => Array.ConvertAll(row.Cells[0].Split(','), _style.Parse))]);

    // The layout of the collaboration may go on with numbers of the list's own; in any other they would be a width that is lost.
    private void RequireNoFurtherNumber(TextRow row)
    {
        var endsInNotes = _columns[^1] is LineColumn.Comment || (_names.Length == 0 && Has(LineColumn.Kind));
        if (!endsInNotes && row.Cells.Skip(_columns.Length).FirstOrDefault(cell => cell.Length > 0) is { } next
            && !next.StartsWith("/*", StringComparison.Ordinal) && NumberLike().IsMatch(next))
        {
            var than = _names.Length > 0 ? "the header has names" : "the first row";
            throw _file.Error(row.Line, $"{TextFile.Quote(next)} makes more numbers than {than}. {Forms}");
        }
    }

    private (double Frequency, double Left, double Right) Extent(TextRow row)
    {
        if (Has(LineColumn.Low))
        {
            var (low, high) = (Hertz(row, LineColumn.Low), Hertz(row, LineColumn.High));
            var centre = Has(LineColumn.Frequency) ? Hertz(row, LineColumn.Frequency) : (low + high) / 2;
            return (centre, centre - low, high - centre);
        }

        var halfWidth = Hertz(row, LineColumn.HalfWidth) + Hertz(row, LineColumn.Width) / 2;
        return (
            Hertz(row, LineColumn.Frequency), Math.Max(halfWidth, 0) + Hertz(row, LineColumn.Left), halfWidth + Hertz(row, LineColumn.Right));
    }

    // The collaboration's programs put a row's lines at offset + index times frequency whatever its type, so one of type 0 may be a comb.
    private (LineKind Kind, double Spacing, double Offset, int First, int Last) Comb(TextRow row, double frequency)
    {
        bool IsGiven(LineColumn column) => Cell(row, column) is not ("" or "-" or "nan" or "NaN");
        var kind = Has(LineColumn.Kind) ? Value(row, LineColumn.Kind, Kind) : Has(LineColumn.Last) ? LineKind.Comb : LineKind.Line;
        if (kind != LineKind.Line && !Has(LineColumn.Last))
        {
            throw _file.Error(row.Line, "a comb needs its last harmonic. Add a column LastHarmonic.");
        }

        bool IsRead(LineColumn column) => Has(column) && (kind != LineKind.Line || IsGiven(column));
        var offset = IsRead(LineColumn.Offset) ? Hertz(row, LineColumn.Offset) : 0;
        var first = IsRead(LineColumn.First) ? Value(row, LineColumn.First, Index) : 1;
        var last = IsRead(LineColumn.Last) ? Value(row, LineColumn.Last, Index) : first;

        // Lists also fill the harmonics of a single line with zeros.
        return kind == LineKind.Line && first <= 1 && last <= 1 ? (kind, frequency, offset, 1, 1) : (kind, frequency, offset, first, last);
    }

    private (LineKind Kind, double Spacing, double Offset, int First, int Last) Series(TextRow row, double start)
    {
        var (gap, count) = (Hertz(row, LineColumn.Gap), Value(row, LineColumn.Count, Index));
        return count == 1 ? (LineKind.Line, start, 0, 1, 1) : (LineKind.Comb, gap, start - gap, 1, count);
    }

    private string Comment(TextRow row)
    {
        var at = _names.Length > 0 ? Array.IndexOf(_columns, LineColumn.Comment) : _columns.Length;
        var cells = at < 0 ? [] : at >= _columns.Length - 1 ? row.Cells.Skip(at) : row.Cells.Skip(at).Take(1);
        var text = string.Join(' ', cells.Append(row.Remark).Where(text => text.Length > 0)).TrimStart('#', '%', ' ');
        return text is ['/', '*', .. var inside, '*', '/'] ? inside.Trim() : text;
    }

    private LineKind Kind(string text) => NumberStyle.IsNumber(text) && Index(text) is <= 2 and var number ? (LineKind)number
        : char.IsLetter(text[0]) && !text.Contains(',') && Enum.TryParse<LineKind>(text, ignoreCase: true, out var kind) ? kind
        : throw new FormatException("which is not a type. Write 0 for a line, 1 for a comb or 2 for a comb whose width grows.");

    private int Index(string text) => _style.Parse(text) is >= 0 and <= 1e9 and var index && double.IsInteger(index) ? (int)index
        : throw new FormatException("which is not a whole number of zero or more. Correct it.");

    /// <summary>A column's frequency, or zero where the list has no such column.</summary>
    private double Hertz(TextRow row, LineColumn column) => Array.IndexOf(_columns, column) is >= 0 and var at
        ? Value(row, column, text => _style.Frequency(text, _names.ElementAtOrDefault(at).Unit ?? "", 0))
        : 0;

    private T Value<T>(TextRow row, LineColumn column, Func<string, T> parse)
    {
        var place = Invariant($"column {Array.IndexOf(_columns, column) + 1}");
        var text = Cell(row, column);
        try
        {
            return text.Length > 0 ? parse(text) : throw _file.Error(row.Line, $"{place} is missing. {Forms}");
        }
        catch (FormatException e)
        {
            throw _file.Error(row.Line, $"{place} is {TextFile.Quote(text)}, {e.Message}");
        }
    }

    private string Cell(TextRow row, LineColumn column) => row.Cells.ElementAtOrDefault(Array.IndexOf(_columns, column)) ?? "";

    [GeneratedRegex(@"^[0-9]{1,4},[1-9][0-9]{0,3}\z")]
    private static partial Regex WholePair();

    // A number, however it is damaged or decorated, but not a note that starts with one. A mark alone is a separator that was missed.
    [GeneratedRegex(@"^(?:[^\p{L}(]*[0-9][^\p{L}]*(?:[eE][+-]?[0-9]+)? ?(?:.?Hz)?|[,;|±]|\+/?-)\z", RegexOptions.NonBacktracking)]
    private static partial Regex NumberLike();
}
