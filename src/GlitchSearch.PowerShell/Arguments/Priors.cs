using GlitchSearch.Astronomy;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads search parameters: one value is fixed, a pair is a uniform range, and a prior is itself.</summary>
internal static class Priors
{
    /// <summary>The property with which New-Prior marks a prior of durations. As epochs, they count from the start of the data.</summary>
    public const string FromStart = "FromStartOfData";

    /// <summary>The prior of a parameter of the signal model or, for that of a glitch, one for all glitches or one each.</summary>
    /// <remarks>An orbit, a window or a decay may have none, which leaves it out.</remarks>
    public static IReadOnlyList<Prior> Of(Parameter parameter, object? value, TimeRange span)
    {
        if (CandidateEdit.GroupOf(parameter.Kind) is not null && Values.Items(value).Length == 0)
        {
            return [];
        }

        var items = parameter.Info.OfGlitch ? PerGlitch(value, parameter.Name) : [value];
        return [.. items.Select(item => One(parameter, item, parameter.Name, span))];
    }

    /// <summary>One prior of such a parameter, in the units that its row of Core's table allows.</summary>
    public static Prior One(Parameter parameter, object? value, string name, TimeRange span)
    {
        double Read(object? item, string name) => Values.Of(parameter, item, name, span);
        var given = Values.Items(value) is [var only] && Values.Unwrap(only) is Prior ? only : null;
        return parameter.Info.Quantity switch
        {
            ParameterQuantity.RightAscension => Alpha(value),
            ParameterQuantity.Declination => Delta(value),
            ParameterQuantity.Epoch when given is not null => Epoch(given, name, span, Read),
            ParameterQuantity.Duration or ParameterQuantity.LightSeconds when given is not null => (Prior)Values.Unwrap(given)!,
            _ => Priors.Read(value, name, Read),
        };
    }

    /// <summary>The prior of a plain number, or of the values that <paramref name="read"/> takes.</summary>
    public static Prior Read(object? value, string name, Func<object?, string, double>? read = null)
    {
        read ??= Values.Number;
        return Values.Items(value) switch
        {
            [var only] when Values.Unwrap(only) is Prior && IsOfDurations(only) => throw new InputException(
                $"{name} has a prior of durations, {Values.Show(only)} seconds. "
                + "Give it numbers, or angles such as 22deg; an unquoted 22d means days."),
            [var only] when Values.Unwrap(only) is Prior prior => prior,
            [var only] when Values.Items(only) is [var low, var high] => Range(read(low, name), read(high, name), only, name),
            [var only] => Prior.Fixed(read(only, name)),
            [var low, var high] => Range(read(low, name), read(high, name), value, name),
            var items => throw new InputException(
                Invariant($"{name} has {items.Length} values. Give one value, the two ends of a range, or a New-Prior object.")),
        };
    }

    /// <summary>The prior of right ascension. A range that falls by more than half a turn runs across zero.</summary>
    public static Prior Alpha(object? value)
    {
        const string Name = nameof(Alpha);
        if (Values.Items(value) is not [var first, var second])
        {
            var prior = Read(value, Name, Values.Alpha);
            _ = Values.Alpha(prior.First);
            return prior;
        }

        var low = Values.Alpha(first);
        var high = Values.UpperAlpha(second, Name);
        return Range(low - high > Math.PI ? low - Math.Tau : low, high, value, Name);
    }

    /// <summary>The prior of declination.</summary>
    public static Prior Delta(object? value)
    {
        var prior = Read(value, nameof(Delta), Values.Delta);
        SkyPosition.CheckDelta(prior.First);
        return prior;
    }

    /// <summary>The priors of epochs within the data, in GPS seconds: one for all glitches, or one each.</summary>
    public static Prior[] Epochs(object? value, string name, TimeRange span) =>
        [.. PerGlitch(value, name).Select(item => One(Parameter.Of(ParameterKind.GlitchTime), item, name, span))];

    private static Prior Epoch(object value, string name, TimeRange span, Func<object?, string, double> check)
    {
        var prior = (Prior)Values.Unwrap(value)!;

        // Counted in GPS seconds, the logarithm of an epoch hardly changes over the data.
        if (prior.Kind is PriorKind.LogUniform or PriorKind.GlitchPopulation)
        {
            throw new InputException(
                $"{name} cannot have a {prior.Kind} prior. Give a range, or New-Prior with -Uniform, -Normal or -HalfNormal.");
        }

        prior = IsOfDurations(value) ? prior.Shift(span.Start) : prior;
        _ = check(prior.First, name);
        return prior;
    }

    private static bool IsOfDurations(object? prior) => PSObject.AsPSObject(prior).Properties[FromStart] is not null;

    // Two plain values are a range; any other list has an item for each glitch.
    private static object?[] PerGlitch(object? value, string name) => Values.Items(value) switch
    {
        [] => throw new InputException($"{name} is empty. Give a value or a range; the search without glitches is -GlitchCount 0."),
        [_, _] pair when !pair.Any(item => Values.IsList(item) || Values.Unwrap(item) is Prior) => [value],
        var items => items,
    };

    private static Prior Range(double low, double high, object? value, string name) =>
        low < high ? Prior.Uniform(low, high)
        : low == high ? Prior.Fixed(low)
        : throw new InputException($"{name} is the range {Values.Show(value)}, which is reversed. Give the lower end first.");
}
