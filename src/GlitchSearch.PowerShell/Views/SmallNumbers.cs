using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace GlitchSearch.PowerShell;

/// <summary>
/// Format-Table prints every double of a column that the user names with two decimals, so a strain reads 0.00, and PowerShell has no
/// setting for that. The types file therefore reads the limits' properties through this class.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class SmallNumbers
{
    /// <summary>The value itself or, for Format-Table alone, a number that prints its digits. A calculated column gets the value.</summary>
    public static object? Of(object? value) => value is double number && IsReadByTable() ? new Digits(number) : value;

    // Should a later PowerShell rename its table's class, the table merely prints two decimals again.
    private static bool IsReadByTable()
    {
        var callers = new StackTrace().GetFrames().Select(frame => frame.GetMethod()?.DeclaringType).SkipWhile(type => type != typeof(PSScriptProperty));
        return callers.TakeWhile(type => type != typeof(ScriptBlock)).Any(type => type?.Name == "TableViewGenerator");
    }

    private sealed record Digits(double Value) : IFormattable
    {
        public override string ToString() => Value.ToString("0.000e0", CultureInfo.CurrentCulture);

        public string ToString(string? format, IFormatProvider? formatProvider) => format is null ? ToString() : Value.ToString(format, formatProvider);
    }
}
