using System.Runtime.InteropServices;
using System.Text;

namespace GlitchSearch.Formats;

/// <summary>The values of some columns of a long list, which its candidates share in place of a table each.</summary>
internal sealed class ColumnStore<T>(string[] names) : INamedColumns<T>
{
    private readonly List<T> _values = [];

    public IReadOnlyList<string> Names => names;

    /// <summary>The number of the row that was just completed.</summary>
    public int LastRow => _values.Count / Math.Max(1, names.Length) - 1;

    /// <summary>Adds the next value of a row.</summary>
    public void Add(T value) => _values.Add(value);

    public T At(int row, int column) => _values[row * names.Length + column];
}

/// <summary>The same for text, which it packs into a quarter of the room that short strings take.</summary>
internal sealed class TextStore(string[] names) : INamedColumns<string>
{
    private readonly ColumnStore<Range> _places = new(names);
    private readonly List<byte> _bytes = [];

    public IReadOnlyList<string> Names => names;

    public int LastRow => _places.LastRow;

    public void Add(string text)
    {
        var start = _bytes.Count;
        _bytes.AddRange(Encoding.UTF8.GetBytes(text));
        _places.Add(start.._bytes.Count);
    }

    public string At(int row, int column) => Encoding.UTF8.GetString(CollectionsMarshal.AsSpan(_bytes)[_places.At(row, column)]);
}
