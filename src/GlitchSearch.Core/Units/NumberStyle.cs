using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch;

/// <summary>
/// Reads numbers with a decimal point or comma, thousands marks or a Fortran exponent. A number such as 1,234 can mean
/// two things; the file's other numbers decide, and where they do not it is refused.
/// </summary>
internal sealed partial class NumberStyle
{
    private readonly bool _points, _commas;

    /// <summary>Learns the style from the numbers of a file; semicolons between fields speak for decimal commas.</summary>
    public NumberStyle(IEnumerable<string> values, bool semicolons = false)
    {
        var commaGroups = false;
        foreach (var value in values)
        {
            if (value.AsSpan().ContainsAny(_points ? ',' : '.', ',') && !Ambiguous().IsMatch(value)
                && Plain(value, out var mark) is not null)
            {
                (_points, _commas) = (_points || mark == '.', _commas || mark == ',');
                commaGroups |= mark == '.' && value.Contains(',');
            }
        }

        CommaIsDecimal = !commaGroups && (_commas || (semicolons && !_points));
    }

    /// <summary>The style of a typed value, which has no other numbers beside it: a decimal point and nothing else.</summary>
    public static NumberStyle Typed { get; } = new([]) { IsTyped = true };

    private bool CommaIsDecimal { get; }

    private bool IsTyped { get; init; }

    /// <summary>Whether the text is a number in any style.</summary>
    public static bool IsNumber(string text) => Plain(text, out _) is not null;

    /// <summary>Whether this style takes the text for one number: 5d30 is 5e30 in a file, and an angle where it is typed.</summary>
    public bool Reads(string text) => IsTyped ? PointOnly().IsMatch(text) : IsNumber(text);

    /// <summary>The number in invariant spelling, with all its digits.</summary>
    /// <exception cref="FormatException">The message continues a sentence whose subject is the text.</exception>
    public string Digits(string text)
    {
        if (IsTyped)
        {
            return Reads(text) ? text
                : throw new FormatException("which is not a number. Give one such as 30.5 or -1e-10, with a point for decimals.");
        }

        if (Ambiguous().IsMatch(text) && (text.Contains(',') ? !CommaIsDecimal : _commas && !_points))
        {
            throw new FormatException(
                "which is ambiguous in this file: the mark may be a decimal point or separate thousands. "
                + "Write all numbers with a decimal point and no thousands marks.");
        }

        return Plain(text, out _) ?? throw new FormatException(text switch
        {
            ['(', .., ')'] or [.., '-'] => "which is not a number. Write a negative number with a minus sign in front.",
            _ when text.Any(c => char.IsDigit(c) && !char.IsAsciiDigit(c)) =>
                "which is not a number. Write it with the ASCII digits 0 to 9.",
            _ => "which is not a number. Write a finite number such as 30.5 or -1e-10.",
        });
    }

    /// <inheritdoc cref="Digits"/>
    public double Parse(string text) =>
        double.Parse(Digits(text), CultureInfo.InvariantCulture) is var value && double.IsFinite(value) ? value
        : throw new FormatException("which is too large. Write a finite number.");

    private static string? Plain(string text, out char decimalMark)
    {
        decimalMark = default;
        if (text.Length > 400)
        {
            return null;
        }

        if (Simple().IsMatch(text))
        {
            decimalMark = text.Contains('.') ? '.' : text.Contains(',') ? ',' : default;
            return text.Replace(',', '.').Replace('D', 'e').Replace('d', 'e');
        }

        if (Grouped().Match(text) is not { Success: true } match)
        {
            return null;
        }

        var group = match.Groups["group"].Value;
        decimalMark = match.Groups["mark"].Success ? match.Groups["mark"].Value[0] : group == "." ? ',' : group == "," ? '.' : default;
        return text.Replace(group, "", StringComparison.Ordinal).Replace(',', '.');
    }

    [GeneratedRegex(@"^[+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eEdD][+-]?[0-9]+)?\z")]
    private static partial Regex Simple();

    [GeneratedRegex(@"^[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+-]?[0-9]+)?\z")]
    private static partial Regex PointOnly();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}(?<group>[., '])[0-9]{3}(?:\k<group>[0-9]{3})*(?:(?!\k<group>)(?<mark>[.,])[0-9]*)?\z")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}\z")]
    private static partial Regex Ambiguous();
}
