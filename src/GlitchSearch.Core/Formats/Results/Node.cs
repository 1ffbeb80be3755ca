using System.Globalization;

namespace GlitchSearch.Formats.Results;

/// <summary>Rows of single-precision numbers in one array, which may be larger than any one read or write.</summary>
internal sealed record FloatRows(float[] Values, int Rows)
{
    public int Columns => Values.Length / Rows;
}

/// <summary>
/// An HDF5 group in memory. A double, long, bool or string is an attribute; an array of one of them, a matrix of doubles or
/// <see cref="FloatRows"/> is a dataset; a node is a subgroup. Asking for what is absent or of another type is an
/// <see cref="InvalidDataException"/>.
/// </summary>
internal sealed class Node
{
    private readonly SortedList<string, object> _members = new(StringComparer.Ordinal);

    /// <summary>The members in name order.</summary>
    public IEnumerable<KeyValuePair<string, object>> Members => _members;

    /// <summary>One member. Null is not stored, and lists and narrower integers become the stored types.</summary>
    public object? this[string name]
    {
        get => _members.GetValueOrDefault(name);
        set
        {
            if (value is not null)
            {
                _members[name] = Normalise(value);
            }
        }
    }

    /// <summary>The name of a numbered member; padded so that tools which sort by name keep the order.</summary>
    public static string Numbered(int index) => index.ToString("D6", CultureInfo.InvariantCulture);

    /// <summary>A group of numbered subgroups.</summary>
    public static Node List(IEnumerable<Node> items)
    {
        var list = new Node();
        foreach (var (index, item) in items.Index())
        {
            list[Numbered(index)] = item;
        }

        return list;
    }

    /// <summary>Takes in the members of another node.</summary>
    public Node With(Node other)
    {
        foreach (var (name, value) in other._members)
        {
            _members.Add(name, value);
        }

        return this;
    }

    public T Get<T>(string name) => this[name] is T value ? value : throw new InvalidDataException($"'{name}' is missing or of the wrong type");

    public double Number(string name) => Get<double>(name);

    public double? OptionalNumber(string name) => this[name] is null ? null : Number(name);

    public long Long(string name) => Get<long>(name);

    public long? OptionalLong(string name) => this[name] is null ? null : Long(name);

    public int Int(string name) => checked((int)Long(name));

    public int? OptionalInt(string name) => checked((int?)OptionalLong(name));

    public bool Flag(string name) => Get<bool>(name);

    public string Text(string name) => Get<string>(name);

    public string? OptionalText(string name) => this[name] is null ? null : Text(name);

    public double[] Numbers(string name) => Get<double[]>(name);

    public int[] Ints(string name) => [.. Get<long[]>(name).Select(value => checked((int)value))];

    public string[] Texts(string name) => Get<string[]>(name);

    public double[,] Matrix(string name) => Get<double[,]>(name);

    public Node Child(string name) => Get<Node>(name);

    public T? Optional<T>(string name, Func<Node, T> read)
        where T : class => this[name] is null ? null : read(Child(name));

    /// <summary>The items of a subgroup made by <see cref="List"/>.</summary>
    public T[] Items<T>(string name, Func<Node, T> read)
    {
        var list = Child(name);
        return [.. Enumerable.Range(0, list._members.Count).Select(i => read(list.Child(Numbered(i))))];
    }

    /// <summary>The rows of a subgroup made by <see cref="Table.Of"/>.</summary>
    public T[] Rows<T>(string name, Func<Node, T> read) => [.. Table.Rows(Child(name)).Select(read)];

    /// <summary>The rows of a table by name, in any letter case unless two names differ only by that.</summary>
    public Dictionary<string, T> Lookup<T>(string name, Func<Node, (string Name, T Value)> read)
    {
        var rows = Rows(name, read);
        var clash = rows.DistinctBy(row => row.Name, StringComparer.OrdinalIgnoreCase).Count() < rows.Length;
        return rows.ToDictionary(clash ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);
    }

    private static object Normalise(object value) => value switch
    {
        // An HDF5 string ends at its first null character.
        string text => text.Replace('\0', '\uFFFD'),
        double or long or bool or Node or FloatRows or double[] or long[] or bool[] or double[,] => value,
        int number => (long)number,
        IEnumerable<double> numbers => numbers.ToArray(),
        IEnumerable<int> numbers => numbers.Select(number => (long)number).ToArray(),
        IEnumerable<string> texts => texts.Select(text => (string)Normalise(text)).ToArray(),
        _ => throw new ArgumentException($"A {value.GetType().Name} has no stored form.", nameof(value)),
    };
}
