using System.Collections.ObjectModel;

namespace GlitchSearch;

/// <summary>The lists that public properties hold.</summary>
internal static class Lists
{
    /// <summary>
    /// A copy that cannot change. The compiler's own read-only lists would do for C#, but PowerShell cannot index them: it
    /// gives null for the second item.
    /// </summary>
    public static IReadOnlyList<T> Freeze<T>(this IEnumerable<T> items) => items as Frozen<T> ?? new([.. items]);

    /// <summary>The items of a list; those of a frozen one are not copied.</summary>
    public static ReadOnlySpan<T> Span<T>(this IReadOnlyList<T> list) => (list as Frozen<T>)?.Values ?? [.. list];

    /// <summary>An empty list that equals any other that is frozen.</summary>
    public static IReadOnlyList<T> Empty<T>() => Frozen<T>.None;

    /// <summary>A copy of a table that cannot change. Names are found in any letter case, unless two differ only by that.</summary>
    public static IReadOnlyDictionary<string, T> FreezeTable<T>(this IReadOnlyDictionary<string, T> table)
    {
        if (table is FrozenTable<T>)
        {
            return table;
        }

        var clash = table.Keys.Distinct(StringComparer.OrdinalIgnoreCase).Count() < table.Count;
        return new FrozenTable<T>(new Dictionary<string, T>(table, clash ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>An empty table that equals any other that is frozen.</summary>
    public static IReadOnlyDictionary<string, T> EmptyTable<T>() => FrozenTable<T>.None;

    /// <summary>One row of columns as a table that cannot change. It copies nothing, so a million of them are small.</summary>
    public static IReadOnlyDictionary<string, T> FreezeRow<T>(this INamedColumns<T> columns, int row) =>
        columns.Names.Count == 0 ? FrozenTable<T>.None : new(new NamedRow<T>(columns, row));

    /// <summary>Compares and prints by its items, so that a record that holds it does too.</summary>
    private sealed class Frozen<T>(T[] items) : ReadOnlyCollection<T>(items)
    {
        internal static Frozen<T> None { get; } = new([]);

        internal T[] Values => (T[])Items;

        public override bool Equals(object? obj) => obj is Frozen<T> other && this.SequenceEqual(other);

        public override int GetHashCode() => Count == 0 ? 0 : HashCode.Combine(Count, this[0], this[Count - 1]);

        public override string ToString() => $"[{string.Join(", ", this.Select(item => Invariant($"{item}")))}]";
    }

    private sealed class FrozenTable<T>(IDictionary<string, T> items) : ReadOnlyDictionary<string, T>(items)
    {
        internal static FrozenTable<T> None { get; } = new(new Dictionary<string, T>());

        public override bool Equals(object? obj) => obj is FrozenTable<T> other && Count == other.Count && !this.Except(other).Any();

        public override int GetHashCode() => Count;
    }
}
