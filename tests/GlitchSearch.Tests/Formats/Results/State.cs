using System.Collections;
using System.Globalization;
using System.Reflection;

namespace GlitchSearch.Tests.Formats.Results;

/// <summary>Everything public about an object, as lines of path and value, for comparing results to the last bit.</summary>
internal static class State
{
    public static void AssertSame(object? expected, object? actual, string ignore = "")
    {
        foreach (var (first, second) in Of(expected, "", ignore).Append("end").Zip(Of(actual, "", ignore).Append("end")))
        {
            Assert.True(first == second, $"Expected {first}\nbut found {second}");
        }
    }

    private static IEnumerable<string> Of(object? item, string path, string ignore) => item switch
    {
        null => [$"{path} = null"],
        string or ValueType when item is IConvertible value => [$"{path} = {item.GetType().Name} {value.ToString(CultureInfo.InvariantCulture)}"],
        KeyValuePair<string, object> column when column.Key == ignore => [],
        double[,] matrix => Of(matrix.Cast<double>().Append(matrix.GetLength(0)), path, ignore),
        IEnumerable items => items.Cast<object?>().SelectMany((each, i) => Of(each, $"{path}[{i}]", ignore)),
        _ => item.GetType().GetProperties(BindingFlags.Public | BindingFlags.Instance).Where(p => p.Name != ignore)
            .SelectMany(p => Of(Value(p, item), $"{path}.{p.Name}", ignore)).Prepend($"{path} is {item.GetType().Name}"),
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
