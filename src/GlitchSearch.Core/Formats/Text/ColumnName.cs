using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>A column's name or a key, reduced to lower-case words joined by underscores, and the unit written after it.</summary>
internal readonly partial record struct ColumnName(string Words, string Unit)
{
    private static readonly (string Symbol, string Letters)[] Spellings =
    [
        ("ḟ", "fdot"), ("Ḟ", "fdot"), ("Ṗ", "Pdot"), ("\u0307", "dot"), ("\u0308", "ddot"), ("ν", "nu"),
        ("₀", "0"), ("₁", "1"), ("₂", "2"), ("₃", "3"), ("\\mathrm", ""), ("\\rm", ""), ("\\text", ""),
    ];

    /// <summary>The name without word breaks.</summary>
    public string Letters => Words.Replace("_", "", StringComparison.Ordinal);

    /// <summary>Understands <c>RA (deg)</c>, <c>RA [deg]</c>, <c>RA/deg</c> and <c>ra_deg</c> alike.</summary>
    public static ColumnName Parse(string text)
    {
        if (text.Length > 100)
        {
            return new("?", "");
        }

        text = SpellOut(text);
        var match = WithUnit().Match(text);
        var name = match.Success ? match.Groups["name"].Value : text;
        var unit = match.Groups["unit"].Value.Trim();
        var isNoUnit = unit is "J2000" or "j2000" or "ICRS" or "icrs" or "-";
        return new(Breaks().Replace(name.ToLowerInvariant(), "_").Trim('_'), isNoUnit ? "" : unit);
    }

    /// <summary>Turns the symbols of papers into the letters of programs: a dot or a prime on f, df/dt, and TeX.</summary>
    private static string SpellOut(string text)
    {
        if (!Symbol().IsMatch(text))
        {
            return text;
        }

        text = TexDot().Replace(text, "${letter}${dots}");
        text = Derivative().Replace(text, "d${order}${letter}dt${order}");
        text = Primes().Replace(text, primes => primes.Length > 1 || primes.Value == "″" ? "ddot" : "dot");
        text = CoordinatePrefix().Replace(text, "");
        return Spellings.Aggregate(text, (spelt, pair) => spelt.Replace(pair.Symbol, pair.Letters, StringComparison.Ordinal));
    }

    [GeneratedRegex(@"[^ -~]|[\\'.]|/ ?dt")]
    private static partial Regex Symbol();

    [GeneratedRegex(@"\\(?<dots>d+ot) *\{?\\?(?<letter>f|nu|P)\}?")]
    private static partial Regex TexDot();

    [GeneratedRegex(@"^d\^?(?<order>2?)(?<letter>f|nu|ν|P) ?/ ?dt(?:\^?2)?")]
    private static partial Regex Derivative();

    [GeneratedRegex("(?<=^[fν])['′″]+")]
    private static partial Regex Primes();

    // astropy names the parts of a position after its column, as in coord.ra.
    [GeneratedRegex(@"^\w+\.(?=(?:ra|dec)\z)")]
    private static partial Regex CoordinatePrefix();

    [GeneratedRegex("""
        ^(?<name>.+?)
        (?: \ *[(\[] (?<unit>(?![0-9]+[)\]]).*) [)\]]
          | \ */ (?<unit>.+)
          | [\ _] (?<unit> [kmuµnp]?hz(?:[/_]s(?:\^?[0-9])?)? | deg(?:rees)? | rad(?:ians)? | arcsec | arcmin | mjd | gps | utc
                         | s | secs? | seconds | minutes | hours? | days | lt_?s ) )\z
        """, RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"[^\p{L}0-9]+")]
    private static partial Regex Breaks();
}
