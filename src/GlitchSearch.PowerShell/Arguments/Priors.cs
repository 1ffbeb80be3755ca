using GlitchSearch.Astronomy;
using GlitchSearch.Sampling;

namespace GlitchSearch.PowerShell;

/// <summary>Reads search parameters: one value is fixed, a pair is a uniform range, and a prior is itself.</summary>
internal static class Priors
{
    /// <summary>The property with which New-Prior marks a prior whose times count from the start of the data.</summary>
    public const string FromStart = "FromStartOfData";

    /// <summary>The prior of a plain number, or of the values that <paramref name="read"/> takes.</summary>
    public static Prior Read(object? value, string name, Func<object?, string, double>? read = null)
    {
        read ??= Values.Number;
        return Values.Items(value) switch
        {
            [var only] when Values.Unwrap(only) is Prior && IsOfDurations(only) => throw new InputException(
                $"{name} has a prior of durations, {Values.Show(only)} seconds. Give it numbers, or angles such as 22deg; an unquoted 22d means days."),
            [var only] when Values.Unwrap(only) is Prior prior => prior,
            [var only] when Values.IsList(only) && Values.Items(only) is [var low, var high] => Range(read(low, name), read(high, name), only, name),
            [var only] => Prior.Fixed(read(only, name)),
            [var low, var high] => Range(read(low, name), read(high, name), value, name),
            var items => throw new InputException(Invariant($"{name} has {items.Length} values. Give one value, the two ends of a range, or a New-Prior object.")),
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

        var (low, high) = (Values.Alpha(first), Values.UpperAlpha(second, Name));
        return Range(low - high > Math.PI ? low - Math.Tau : low, high, value, Name);
    }

    /// <summary>The prior of declination.</summary>
    public static Prior Delta(object? value)
    {
        var prior = Read(value, nameof(Delta), Values.Delta);
        SkyPosition.CheckDelta(prior.First);
        return prior;
    }

    /// <summary>The priors of a jump: one for all glitches, or one each.</summary>
    public static Prior[] Jumps(object? value, string name, int order) =>
        [.. PerGlitch(value, name).Select(item => Read(item, name, (end, _) => Values.Frequency(end, name, order)))];

    /// <summary>The priors of the epochs, in GPS seconds: one for all glitches, or one each.</summary>
    public static Prior[] Epochs(object? value, string name, TimeRange span) => [.. PerGlitch(value, name).Select(item => Epoch(item, name, span))];

    private static Prior Epoch(object? value, string name, TimeRange span)
    {
        if (Values.Unwrap(value) is not Prior prior)
        {
            return Read(value, name, (item, _) => Values.Epoch(item, name, span));
        }

        // Counted in GPS seconds, the logarithm of an epoch hardly changes over the data.
        if (prior.Kind is PriorKind.LogUniform or PriorKind.GlitchPopulation)
        {
            throw new InputException($"{name} cannot have a {prior.Kind} prior. Give a range, or New-Prior with -Uniform, -Normal or -HalfNormal.");
        }

        prior = IsOfDurations(value) ? prior.Shift(span.Start) : prior;
        _ = Values.Epoch(prior.First, name, span);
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
