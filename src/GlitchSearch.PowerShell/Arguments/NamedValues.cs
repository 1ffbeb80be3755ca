using System.Collections;
using System.Globalization;

namespace GlitchSearch.PowerShell;

/// <summary>Values by parameter name, not yet read: a command's arguments, a table, or the properties of a piped row.</summary>
internal sealed class NamedValues
{
    private readonly Dictionary<string, object> _values = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Takes the entries that hold something; a later one replaces an earlier one of the same name.</summary>
    public NamedValues(IEnumerable<KeyValuePair<string, object?>> entries)
    {
        foreach (var (name, value) in entries)
        {
            if (value is not null)
            {
                _values[name.Trim()] = value;
                SpinTerms = Math.Max(SpinTerms, Order(name.Trim(), "F") + 1);
                JumpTerms = Math.Max(JumpTerms, Order(name.Trim(), "DeltaF") + 1);
            }
        }
    }

    /// <summary>One more than the highest order among F0, F1, ...</summary>
    public int SpinTerms { get; }

    /// <summary>One more than the highest order among DeltaF0, DeltaF1, ...</summary>
    public int JumpTerms { get; }

    /// <summary>True where an epoch or a jump is given.</summary>
    public bool HasGlitch => JumpTerms > 0 || this["GlitchTime"] is not null;

    public IEnumerable<KeyValuePair<string, object?>> Entries => _values!;

    public object? this[string name] => _values.GetValueOrDefault(name);

    /// <summary>A command's arguments, with those of its -HigherOrder table among them.</summary>
    public static NamedValues Of(InvocationInfo invocation)
    {
        var bound = invocation.BoundParameters;
        var higher = bound.GetValueOrDefault("HigherOrder") is { } table && Values.Unwrap(table) is IDictionary ? Values.Entries(table)! : [];
        foreach (var (name, value) in higher)
        {
            if (!IsOrder(name) || bound.ContainsKey(name) || value is null)
            {
                throw new InputException(Invariant(
                    $"HigherOrder has '{name}', which is unknown, empty or given twice. Use F0 to F{Limits.SpinOrder} and DeltaF0 to DeltaF{Limits.SpinOrder}, each once."));
            }
        }

        return new(bound!.Concat(higher));
    }

    /// <summary>True for F0, F1, ... and DeltaF0, DeltaF1, ...</summary>
    public static bool IsOrder(string name) => Order(name, "F") >= 0 || Order(name, "DeltaF") >= 0;

    public static string Spin(int order) => Invariant($"F{order}");

    public static string Jump(int order) => Invariant($"DeltaF{order}");

    /// <summary>The value of a name as <paramref name="read"/> takes it, or null where it is not given.</summary>
    public T? Read<T>(string name, Func<object, string, T> read)
        where T : struct => this[name] is { } value ? read(value, name) : null;

    /// <summary>The same values without those of some names.</summary>
    public NamedValues Without(params string[] names) => new(Entries.ExceptBy(names, entry => entry.Key, StringComparer.OrdinalIgnoreCase));

    private static int Order(string name, string prefix) =>
        name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)
        && int.TryParse(name.AsSpan(prefix.Length), NumberStyles.None, CultureInfo.InvariantCulture, out var order)
        && order <= Limits.SpinOrder && name.Length == prefix.Length + (order < 10 ? 1 : 2) ? order : -1;
}
