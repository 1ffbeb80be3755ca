using System.Text.RegularExpressions;

namespace GlitchSearch.Formats;

/// <summary>A column's name or a key, reduced to lower-case words joined by underscores, and the unit written after it.</summary>
internal readonly partial record struct ColumnName(string Words, string Unit)
{
    /// <summary>The name without word breaks.</summary>
    public string Letters => Words.Replace("_", "", StringComparison.Ordinal);

    /// <summary>Understands <c>RA (deg)</c>, <c>RA [deg]</c>, <c>RA/deg</c> and <c>ra_deg</c> alike.</summary>
    public static ColumnName Parse(string text)
    {
        if (text.Length > 100)
        {
            return new("?", "");
        }

        var match = WithUnit().Match(text);
        var name = match.Success ? match.Groups["name"].Value : text;
        var unit = match.Groups["unit"].Value.Trim();
        return new(Breaks().Replace(name.ToLowerInvariant(), "_").Trim('_'), unit is "J2000" or "j2000" or "ICRS" or "icrs" or "-" ? "" : unit);
    }

    [GeneratedRegex(@"^(?<name>.+?)(?: *[(\[](?<unit>(?![0-9]+[)\]]).*)[)\]]| */(?<unit>.+)|[ _](?<unit>[kmuµnp]?hz(?:[/_]s(?:\^?[0-9])?)?|deg(?:rees)?|rad(?:ians)?|hours?|mjd|gps|utc|s))\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WithUnit();

    [GeneratedRegex(@"[^\p{L}0-9]+")]
    private static partial Regex Breaks();
}
