using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>A column of a binary table. A cell holds Repeat values of one type, each stored as (value - Zero) / Scale.</summary>
internal sealed record FitsColumn(string Name, string Unit, char Type, int Repeat, int Offset, double Scale, double Zero)
{
    /// <summary>Whether a cell is one real number.</summary>
    public bool IsNumber => Repeat == 1 && Type is 'B' or 'I' or 'J' or 'K' or 'E' or 'D';
}

/// <summary>A binary table of a FITS file (FITS Standard 4.0, section 7.3).</summary>
internal sealed partial class FitsTable
{
    private const int MostColumns = 999;

    private readonly byte[] _bytes;
    private readonly int _width;

    /// <exception cref="InvalidDataException">The header does not describe the bytes.</exception>
    public FitsTable(FitsHeader header, byte[] bytes)
    {
        _bytes = bytes;
        Name = header.Text("EXTNAME") ?? "";
        _width = (int)(header.Count("NAXIS1", int.MaxValue) ?? throw Bad("NAXIS1"));
        RowCount = (int)(header.Count("NAXIS2", int.MaxValue) ?? throw Bad("NAXIS2"));
        Columns = new FitsColumn[header.Count("TFIELDS", MostColumns) ?? throw Bad("TFIELDS")];
        long offset = 0;
        for (var i = 0; i < Columns.Length && offset <= _width; i++)
        {
            string Key(string name) => Invariant($"{name}{i + 1}");

            var form = Form().Match(header.Text(Key("TFORM")) ?? "") is { Success: true } match ? match : throw Bad(Key("TFORM"));
            var type = form.Groups["type"].Value[0];
            var repeat = form.Groups["repeat"].Length == 0 ? 1 : int.Parse(form.Groups["repeat"].ValueSpan, CultureInfo.InvariantCulture);
            var (scale, zero) = (header.Number(Key("TSCAL")) ?? 1, header.Number(Key("TZERO")) ?? 0);
            Columns[i] = new(header.Text(Key("TTYPE")) ?? "", header.Text(Key("TUNIT")) ?? "", type, repeat, (int)offset, scale, zero);
            offset += type == 'X' ? (repeat + 7L) / 8 : (long)repeat * SizeOf(type);
        }

        if (offset != _width || (long)_width * RowCount > bytes.Length)
        {
            throw new InvalidDataException($"the columns of the table {TextFile.Quote(Name)} do not add up to its size");
        }
    }

    public string Name { get; }

    public int RowCount { get; }

    public FitsColumn[] Columns { get; }

    /// <summary>The column of single numbers with this name, or null.</summary>
    public FitsColumn? Numbers(string name) => Array.Find(Columns, c => c.IsNumber && c.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>A value of a column of real numbers.</summary>
    public double Number(int row, FitsColumn column, int index = 0)
    {
        var cell = Cell(row, column, index);
        return column.Zero + column.Scale * column.Type switch
        {
            'B' => cell[0],
            'I' => BinaryPrimitives.ReadInt16BigEndian(cell),
            'J' => BinaryPrimitives.ReadInt32BigEndian(cell),
            'K' => BinaryPrimitives.ReadInt64BigEndian(cell),
            'E' => BinaryPrimitives.ReadSingleBigEndian(cell),
            _ => BinaryPrimitives.ReadDoubleBigEndian(cell),
        };
    }

    /// <summary>A cell as text, with spaces between its values. It is empty for bits, complex numbers and arrays of varying length.</summary>
    public string Text(int row, FitsColumn column)
    {
        string One(int index) => column switch
        {
            { Type: 'L' } => Cell(row, column, index)[0] == 'T' ? "true" : "false",
            { Type: 'E', Scale: 1, Zero: 0 } => Invariant($"{(float)Number(row, column, index)}"),
            _ => Invariant($"{Number(row, column, index)}"),
        };

        return column.Type switch
        {
            'A' => Encoding.Latin1.GetString(Cell(row, column, 0)[..column.Repeat]).Split('\0')[0].Trim(),
            'X' or 'C' or 'M' or 'P' or 'Q' => "",
            _ => column.Repeat == 1 ? One(0) : string.Join(' ', Enumerable.Range(0, column.Repeat).Select(One)),
        };
    }

    private static int SizeOf(char type) => type switch
    {
        'I' => 2,
        'J' or 'E' => 4,
        'K' or 'D' or 'C' or 'P' => 8,
        'M' or 'Q' => 16,
        _ => 1,
    };

    private static InvalidDataException Bad(string keyword) => new($"a table's {keyword} is missing or not valid");

    private ReadOnlySpan<byte> Cell(int row, FitsColumn column, int index) =>
        _bytes.AsSpan(row * _width + column.Offset + index * SizeOf(column.Type));

    [GeneratedRegex("^ *(?<repeat>[0-9]{0,9})(?<type>[LXBIJKAEDCMPQ])")]
    private static partial Regex Form();
}
