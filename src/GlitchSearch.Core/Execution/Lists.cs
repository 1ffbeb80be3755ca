using System.Collections.ObjectModel;

namespace GlitchSearch;

/// <summary>The lists that public properties hold.</summary>
internal static class Lists
{
    /// <summary>
    /// A copy that cannot change. The compiler's own read-only lists would do for C#, but PowerShell cannot index them: it
    /// gives null for the second item.
    /// </summary>
    public static IReadOnlyList<T> Freeze<T>(this IEnumerable<T> items) => new Frozen<T>([.. items]);

    /// <summary>Shows its items where a record that holds it is printed.</summary>
    private sealed class Frozen<T>(T[] items) : ReadOnlyCollection<T>(items)
    {
        public override string ToString() => $"[{string.Join(", ", this.Select(item => Invariant($"{item}")))}]";
    }
}
