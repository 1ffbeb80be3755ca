using System.Globalization;
using System.Text.RegularExpressions;

namespace GlitchSearch;

/// <summary>
/// A value as it is written, split into its number and its unit. The unit comes from the value, else from its column, and may start
/// with a factor, as in 1e-10 Hz/s.
/// </summary>
/// <remarks>
/// <see cref="Frequencies"/>, <see cref="Angles"/>, <see cref="Durations"/> and <see cref="Times"/> read it. The message of each
/// <see cref="FormatException"/> continues a sentence whose subject is the text: "F0 is '30 m', in the unit 'm', which ...".
/// </remarks>
/// <param name="Digits">The number, not yet read.</param>
/// <param name="Unit">The unit without its factor, or empty.</param>
/// <param name="Factor">The factor in front of the unit, or 1.</param>
internal readonly partial record struct Quantity(string Digits, string Unit, double Factor = 1)
{
    private const string Superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    private const string Baseline = "0123456789-+";

    /// <summary>The unit in lower case.</summary>
    public string UnitWord => Unit.ToLowerInvariant();

    /// <summary>Splits the text; <paramref name="columnUnit"/> holds where the text has no unit of its own.</summary>
    public static Quantity Of(string text, string columnUnit = "")
    {
        text = Tidy(text);
        if (text.Length < 100 && !NumberStyle.IsNumber(text))
        {
            var match = UnitLast().Match(text);
            match = match.Success ? match : UnitFirst().Match(text);
            if (match.Success)
            {
                return WithUnit(match.Groups["number"].Value, match.Groups["unit"].Value);
            }
        }

        return WithUnit(text, columnUnit);
    }

    /// <summary>Whether the text is a number, perhaps with a unit, or a date.</summary>
    public static bool IsValue(string text) => Times.IsDate(text) || NumberStyle.IsNumber(Of(text).Digits);

    /// <summary>Trims the text, and replaces the typographic minus that text copied from a paper has.</summary>
    public static string Tidy(string text) => text.Trim().Replace('\u2212', '-').Replace('\u2013', '-');

    /// <summary>The number times the factor, in <see cref="Unit"/>.</summary>
    public double Value(NumberStyle style) => Finite(style.Parse(Digits) * Factor);

    /// <summary>The value, unless its conversion overflowed.</summary>
    public static double Finite(double value) =>
        double.IsFinite(value) ? value : throw new FormatException("which is too large. Write a finite number.");

    /// <summary>The error for a unit that the quantity cannot have.</summary>
    public FormatException UnknownUnit(string known)
    {
        var shown = string.Concat(Unit.Take(40).Select(letter => char.IsControl(letter) ? '?' : letter));
        return new($"in the unit '{shown}', which is not known for it. Use {known}.");
    }

    private static Quantity WithUnit(string digits, string unit)
    {
        if (unit.Length == 0)
        {
            return new(digits, "");
        }

        unit = RaisedDigits().Replace(Tidy(unit), raised => "^" + string.Concat(raised.Value.Select(Lowered)));
        unit = unit.Replace("**", "^", StringComparison.Ordinal);
        var match = LeadingFactor().Match(unit);
        if (!match.Success)
        {
            return new(digits, unit);
        }

        var factor = match.Groups["power"].Success ? "1e" + match.Groups["power"].Value : match.Groups["factor"].Value;
        return new(digits, unit[match.Length..], double.Parse(factor, CultureInfo.InvariantCulture));
    }

    private static char Lowered(char superscript) => Baseline[Superscripts.IndexOf(superscript)];

    // 30 Hz and 5.5hr, but neither 1e5 nor Fortran's 1d5.
    [GeneratedRegex(@"^(?<number>[+-]?[0-9.,]+(?:[eE][+-]?[0-9]+)?)\s*(?<unit>(?![eEdD][+-]?[0-9])[\p{L}°].*)\z")]
    private static partial Regex UnitLast();

    // MJD 55819 and GPS 1000000000.
    [GeneratedRegex(@"^(?<unit>MJD|JD|GPS) *(?<number>[0-9][0-9.,]*)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex UnitFirst();

    // 1e-10, 10^-10, x10^{-10}, and the 10-10 of astronomical catalogues.
    [GeneratedRegex("""
        ^[x×*]?\ *
        (?: 10 (?: \^[{(]?(?<power>[+-]?[0-9]{1,2})[})]? | (?<power>[+-][0-9]{1,2}) )
          | (?<factor>[1-9](?:\.[0-9]+)?[eE][+-]?[0-9]{1,2}) )
        (?![0-9])\ *[*.]?\ *
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex LeadingFactor();

    [GeneratedRegex($"[{Superscripts}]+")]
    private static partial Regex RaisedDigits();
}
