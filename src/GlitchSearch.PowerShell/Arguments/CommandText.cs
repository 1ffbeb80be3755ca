using System.Globalization;
using System.Management.Automation.Language;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.PowerShell;

/// <summary>Pieces of the commands that give data and results again.</summary>
internal static class CommandText
{
    /// <summary>A list of literal strings, whatever they hold.</summary>
    public static string Strings(IEnumerable<string> texts) =>
        string.Join(", ", texts.Select(text => $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'"));

    /// <summary>A string literal that stays the same text when it is copied from a page and run.</summary>
    public static string Quote(string text) => text.All(IsVisible) ? Strings([text]) : $"\"{string.Concat(text.Select(Escaped))}\"";

    /// <summary>A number with all its digits; null for none.</summary>
    public static string? Optional(double? value) => value is { } number ? Exact(number) : null;

    /// <summary>Numbers with commas between them; null for none.</summary>
    public static string? List(IEnumerable<double> values) => values.Any() ? string.Join(", ", values.Select(Exact)) : null;

    /// <summary>A table on one line.</summary>
    public static string Table(IEnumerable<(string Name, string? Value)> entries) =>
        $"@{{ {string.Join("; ", entries.Select(entry => $"{entry.Name} = {entry.Value}"))} }}";

    /// <summary>A parameter with a space before it; empty where there is no value.</summary>
    public static string Option(string name, double? value) => value is null ? "" : Invariant($" -{name} {value}");

    /// <inheritdoc cref="Option(string, double?)"/>
    public static string Option(string name, IReadOnlyList<string>? values) => values is null or [] ? "" : $" -{name} {Strings(values)}";

    // Control and invisible characters do not survive a page. PowerShell takes typographic quotes for quotes too.
    private static string Escaped(char c) => c switch
    {
        _ when !IsVisible(c) => Invariant($"`u{{{(int)c:X}}}"),
        '"' or '$' or '`' or (>= '\u201C' and <= '\u201E') => $"`{c}",
        _ => $"{c}",
    };

    private static bool IsVisible(char c) =>
        c == ' '
            || !(char.IsControl(c) || char.IsSeparator(c) || char.IsSurrogate(c) || char.GetUnicodeCategory(c) == UnicodeCategory.Format);
}
