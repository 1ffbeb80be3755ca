using System.Collections;
using System.Globalization;
using System.Reflection;

namespace GlitchSearch.Tests.Formats.Results;

/// <summary>Everything public about an object, as lines of path and value, for comparing results to the last bit.</summary>
internal static class State
{
    public static void AssertSame(object? expected, object? actual)
    {
        foreach (var (first, second) in Of(expected, "").Append("end").Zip(Of(actual, "").Append("end")))
        {
            Assert.True(first == second, $"Expected {first}\nbut found {second}");
        }
    }

    private static IEnumerable<string> Of(object? item, string path) => item switch
    {
        null => [$"{path} = null"],
        string or ValueType when item is IConvertible value => [$"{path} = {item.GetType().Name} {value.ToString(CultureInfo.InvariantCulture)}"],
        double[,] matrix => Of(matrix.Cast<double>().Append(matrix.GetLength(0)), path),
        IEnumerable items => items.Cast<object?>().SelectMany((each, i) => Of(each, $"{path}[{i}]")),
        _ => item.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .SelectMany(p => Of(Value(p, item), $"{path}.{p.Name}")).Prepend($"{path} is {item.GetType().Name}"),
    };

    // A derived property, such as the largest R-hat, has no value on a specimen without parameters.
    private static object? Value(PropertyInfo property, object item)
    {
        try
        {
            return property.GetValue(item);
        }
        catch (TargetInvocationException e)
        {
            return e.InnerException!.GetType().Name;
        }
    }
}
