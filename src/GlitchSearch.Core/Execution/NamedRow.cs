using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace GlitchSearch;

/// <summary>Values that never change, in rows that share the names of their columns.</summary>
internal interface INamedColumns<out T>
{
    /// <summary>The names, which differ in more than their letter case.</summary>
    IReadOnlyList<string> Names { get; }

    T At(int row, int column);
}

/// <summary>A view of one row, in which names are found in any letter case. <see cref="Lists.FreezeRow"/> wraps it.</summary>
internal sealed class NamedRow<T>(INamedColumns<T> columns, int row) : IDictionary<string, T>
{
    public int Count => columns.Names.Count;

    public bool IsReadOnly => true;

    public ICollection<string> Keys => [.. columns.Names];

    public ICollection<T> Values => [.. this.Select(pair => pair.Value)];

    public T this[string key]
    {
        get => TryGetValue(key, out var value) ? value : throw new KeyNotFoundException($"There is no '{key}'.");
        set => throw new NotSupportedException();
    }

    public bool TryGetValue(string key, [MaybeNullWhen(false)] out T value)
    {
        var column = IndexOf(key);
        value = column < 0 ? default : columns.At(row, column);
        return column >= 0;
    }

    public bool ContainsKey(string key) => IndexOf(key) >= 0;

    public bool Contains(KeyValuePair<string, T> item) => TryGetValue(item.Key, out var value) && Equals(value, item.Value);

    public void CopyTo(KeyValuePair<string, T>[] array, int arrayIndex)
    {
        foreach (var pair in this)
        {
            array[arrayIndex++] = pair;
        }
    }

    public IEnumerator<KeyValuePair<string, T>> GetEnumerator() =>
        columns.Names.Select((name, column) => KeyValuePair.Create(name, columns.At(row, column))).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    public void Add(string key, T value) => throw new NotSupportedException();

    public void Add(KeyValuePair<string, T> item) => throw new NotSupportedException();

    public bool Remove(string key) => throw new NotSupportedException();

    public bool Remove(KeyValuePair<string, T> item) => throw new NotSupportedException();

    public void Clear() => throw new NotSupportedException();

    private int IndexOf(string key)
    {
        var column = Count - 1;
        while (column >= 0 && !string.Equals(columns.Names[column], key, StringComparison.OrdinalIgnoreCase))
        {
            column--;
        }

        return column;
    }
}
