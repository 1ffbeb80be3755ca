using System.Collections;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Values by parameter name, not yet read: a command's arguments, a table, or the properties of a piped row.</summary>
internal sealed class NamedValues
{
    // Rows come by the thousand, and each of their names is looked up.
    private static readonly Dictionary<string, Parameter> Known = ParameterTable.Rows
        .SelectMany(row => Enumerable.Range(0, row.Orders == ParameterOrders.None ? 1 : Limits.SpinOrder + 1)
            .Select(order => Parameter.Of(row.Kind, order)))
        .ToDictionary(parameter => parameter.Name, StringComparer.OrdinalIgnoreCase);

    private readonly Dictionary<string, object> _values = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Takes the entries that hold something; a later one replaces an earlier one of the same name.</summary>
    public NamedValues(IEnumerable<KeyValuePair<string, object?>> entries)
    {
        foreach (var (name, value) in entries)
        {
            if (value is not null)
            {
                _values[name.Trim()] = value;
            }
        }
    }

    /// <summary>The parameters of the signal model among them, in the order of Core's table.</summary>
    public IReadOnlyList<(Parameter Parameter, object Value)> Model => field ??= FindModel();

    /// <summary>One more than the highest order among F0, F1, ...</summary>
    public int SpinTerms =>
        Model.Where(each => each.Parameter.Kind == ParameterKind.Spin).Select(each => each.Parameter.Order + 1).Append(0).Max();

    /// <summary>True where any parameter of a glitch is given.</summary>
    public bool HasGlitch => Model.Any(each => each.Parameter.Info.OfGlitch);

    public IEnumerable<KeyValuePair<string, object?>> Entries => _values!;

    public object? this[string name] => _values.GetValueOrDefault(name);

    /// <summary>A command's arguments, with those of its -HigherOrder table among them.</summary>
    public static NamedValues Of(InvocationInfo invocation)
    {
        var bound = invocation.BoundParameters;
        var higher = bound.GetValueOrDefault("HigherOrder") is { } table && Values.Unwrap(table) is IDictionary
            ? Values.Entries(table)!
            : [];
        foreach (var (name, value) in higher)
        {
            if (ParameterNamed(name) is not { Info.Orders: not ParameterOrders.None } || bound.ContainsKey(name) || value is null)
            {
                throw new InputException($"HigherOrder has '{name}', which is unknown, empty or given twice. " + Invariant(
                    $"Use F0 to F{Limits.SpinOrder}, DeltaF0 to DeltaF{Limits.SpinOrder}, and DecayF0b, DecayTimeb, ..., each once."));
            }
        }

        return new(bound!.Concat(higher));
    }

    /// <summary>The parameter of the signal model with this name, in any letter case; null for any other name.</summary>
    public static Parameter? ParameterNamed(string name) => Known.GetValueOrDefault(name);

    public static string Spin(int order) => Invariant($"F{order}");

    public static string Jump(int order) => Invariant($"DeltaF{order}");

    /// <summary>The value of a name as <paramref name="read"/> takes it, or null where it is not given.</summary>
    public T? Read<T>(string name, Func<object, string, T> read)
        where T : struct => this[name] is { } value ? read(value, name) : null;

    /// <summary>Refuses the first of some names that is given; the message is that name and the reason.</summary>
    public void Refuse(IEnumerable<string> names, string reason)
    {
        if (names.FirstOrDefault(_values.ContainsKey) is { } name)
        {
            throw new InputException($"{name} {reason}");
        }
    }

    /// <summary>The same values without those of some names.</summary>
    public NamedValues Without(params string[] names) =>
        new(Entries.ExceptBy(names, entry => entry.Key, StringComparer.OrdinalIgnoreCase));

    private List<(Parameter Parameter, object Value)> FindModel()
    {
        List<(Parameter Parameter, object Value)> model = [];
        foreach (var (name, value) in _values)
        {
            if (ParameterNamed(name) is { } parameter)
            {
                model.Add((parameter, value));
            }
        }

        model.Sort((x, y) => ParameterTable.Place(x.Parameter).CompareTo(ParameterTable.Place(y.Parameter)));
        return model;
    }
}
