using System.Management.Automation.Language;

namespace GlitchSearch.PowerShell;

/// <summary>Pieces of the command that gives imported data again.</summary>
internal static class CommandText
{
    /// <summary>A list of literal strings, whatever they hold.</summary>
    public static string Strings(IEnumerable<string> texts) => string.Join(", ", texts.Select(text => $"'{CodeGeneration.EscapeSingleQuotedStringContent(text)}'"));

    /// <summary>A parameter with a space before it; empty where there is no value.</summary>
    public static string Option(string name, double? value) => value is null ? "" : Invariant($" -{name} {value}");

    /// <inheritdoc cref="Option(string, double?)"/>
    public static string Option(string name, IReadOnlyList<string>? values) => values is null or [] ? "" : $" -{name} {Strings(values)}";
}
