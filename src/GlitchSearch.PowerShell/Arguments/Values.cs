using System.Collections;
using System.Globalization;
using GlitchSearch.Data;

namespace GlitchSearch.PowerShell;

/// <summary>Reads what users give to parameters: PowerShell's own types here, and text with Core's parser of units.</summary>
internal static partial class Values
{
    /// <summary>The object inside PowerShell's wrapper.</summary>
    public static object? Unwrap(object? value) =>
        value is PSObject { BaseObject: not PSCustomObject } wrapped ? wrapped.BaseObject : value;

    /// <summary>True for an array or any other collection of values.</summary>
    public static bool IsList(object? value) => Unwrap(value) is IEnumerable and not (string or IDictionary);

    /// <summary>The items of a list, or a single value as one item.</summary>
    public static object?[] Items(object? value) => IsList(value) ? [.. ((IEnumerable)Unwrap(value)!).Cast<object?>()] : [value];

    /// <summary>The entries of a table, or the properties of an object such as a CSV row; null for anything else.</summary>
    public static KeyValuePair<string, object?>[]? Entries(object? value) => Unwrap(value) switch
    {
        IReadOnlyDictionary<string, double> errors => [.. errors.Select(error => KeyValuePair.Create(error.Key, (object?)error.Value))],
        IDictionary table => [.. table.Keys.Cast<object>().Select(key => KeyValuePair.Create(Show(key), table[key]))],
        PSObject row => [.. row.Properties.Select(property => KeyValuePair.Create(property.Name, (object?)property.Value))],
        _ => null,
    };

    /// <summary>Refuses what is left of one of the module's objects after Start-Job, remoting or Import-Clixml.</summary>
    public static void RefuseCopy(object? value, string name)
    {
        if (IsCopy(value))
        {
            throw new InputException(
                $"{name} is a copy from another process or from Clixml, which holds only part of the original. Pass results and data "
                + "between processes with Export-SearchResult and Import-SearchResult.");
        }
    }

    /// <summary>True for such a copy.</summary>
    private static bool IsCopy(object? value) =>
        value is PSObject copy && copy.TypeNames.Any(type => type.StartsWith("Deserialized.GlitchSearch.", StringComparison.Ordinal));

    /// <summary>True for such a copy of one type, or of a type derived from it.</summary>
    public static bool IsCopyOf<T>(object? value) =>
        value is PSObject copy && copy.TypeNames.Contains($"Deserialized.{typeof(T).FullName}");

    /// <summary>The value where it is a finite number or text that is one, else null.</summary>
    public static double? NumberOrNull(object? value) =>
        double.TryParse(Show(value), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;

    /// <summary>A finite number, or text that is one.</summary>
    public static double Number(object? value, string name) =>
        Plain(One(value, name), name) ?? throw Unreadable(value, name, "a number such as 30.5 or -1e-10, with a point for decimals");

    /// <summary>A frequency in Hz, or one of its derivatives.</summary>
    public static double Frequency(object? value, string name, int order) =>
        Plain(One(value, name), name) ?? Parse(One(value, name), name, text => NumberStyle.Typed.Frequency(text, "", order));

    /// <summary>A frequency in Hz.</summary>
    public static double Frequency(object? value, string name) => Frequency(value, name, order: 0);

    /// <summary>A whole number.</summary>
    public static int Integer(object? value, string name) =>
        Number(value, name) is var number && number == (int)number ? (int)number : throw Unreadable(value, name, "a whole number");

    /// <summary>One noise level, one for each detector in name order, or a table by name.</summary>
    public static NoiseLevels Noise(object value, string name)
    {
        if (Unwrap(value) is NoiseLevels levels)
        {
            return levels;
        }

        var table = Entries(value);
        double[] numbers = [.. (table?.Select(entry => entry.Value) ?? Items(value)).Select(item => Number(item, name))];
        return numbers.Length > 0
            ? new() { Values = numbers, Detectors = [.. table?.Select(entry => entry.Key.Trim()) ?? []] }
            : throw new InputException($"{name} is empty. Give a level such as 1e-22, or a table such as @{{ H1 = 1e-22; L1 = 2e-22 }}.");
    }

    /// <summary>A value as a message shows it.</summary>
    public static string Show(object? value) => Unwrap(value) switch
    {
        null => "$null",
        IFormattable formattable => formattable.ToString(null, CultureInfo.InvariantCulture),
        IDictionary table => Short($"@{{ {string.Join("; ", Pairs(table).Order(StringComparer.Ordinal))} }}"),
        var other when IsList(other) => string.Join(", ", Items(other).Take(6).Select(item => IsList(item) ? "(...)" : Show(item))),
        var other => Short(other.ToString() ?? ""),
    };

    private static string Short(string text) => SafeText.Line(text.Length > 80 ? text[..80] + "..." : text);

    // A table may hold itself, so what is nested is not shown.
    private static IEnumerable<string> Pairs(IDictionary table) => table.Keys.Cast<object>()
        .Select(key => $"{key} = {(IsList(table[key]) || Unwrap(table[key]) is IDictionary ? "..." : Show(table[key]))}");

    private static object? One(object? value, string name) => !IsList(value) ? value
        : Items(value) is [var only] && !IsList(only) ? only
        : throw new InputException($"{name} is '{Show(value)}', but takes one value here. Give one, with a point for decimals.");

    // The value of a number, or of text that is only a number.
    private static double? Plain(object? value, string name)
    {
        double? number = Unwrap(value) switch
        {
            double real => real,
            float or decimal or long or ulong or int or uint or short or ushort or sbyte or byte =>
                Convert.ToDouble(Unwrap(value), CultureInfo.InvariantCulture),
            string text when double.TryParse(Quantity.Tidy(text), NumberStyles.Float, CultureInfo.InvariantCulture, out var parsed) =>
                parsed,
            _ => null,
        };
        InputException.RequireFinite(number ?? 0, name);
        return number;
    }

    private static double Parse(object? value, string name, Func<string, double> parse)
    {
        try
        {
            return parse(AsTyped(value) ?? Show(value));
        }
        catch (FormatException e)
        {
            throw new InputException($"{name} is '{Show(value)}', {e.Message}", e);
        }
    }

    // PowerShell reads 25d as a decimal, 1800s as a short and 1y as a signed byte. It rounds the last two, but a lone
    // argument still prints as it was typed.
    private static string? AsTyped(object? value)
    {
        if (Unwrap(value) is sbyte && Typed(value, "y") is null)
        {
            throw new InputException(
                $"PowerShell rounds a number that ends in y to whole years, here {Show(value)}. Write the unit as yr, as in 0.5yr.");
        }

        var suffix = Unwrap(value) switch
        {
            decimal => "d",
            short => "s",
            sbyte => "y",
            _ => null,
        };
        return suffix is null ? (Unwrap(value) as string)?.Trim() : Typed(value, suffix) ?? Show(value) + suffix;
    }

    private static string? Typed(object? value, string suffix) =>
        value is PSObject && value.ToString() is { } text && text.EndsWith(suffix, StringComparison.OrdinalIgnoreCase) ? text : null;

    private static InputException Unreadable(object? value, string name, string forms) => new($"{name} is '{Show(value)}'. Give {forms}.");
}
