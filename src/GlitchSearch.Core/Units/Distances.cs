using System.Globalization;

namespace GlitchSearch.Units;

/// <summary>Distances of stars as people write them.</summary>
internal static class Distances
{
    public const string Units = "kpc, pc and ly";

    private const double KiloparsecsPerLightYear = 3.066013938e-4;

    /// <summary>The kiloparsecs of a number with or without a unit; null for any other text.</summary>
    public static double? Kiloparsecs(string text)
    {
        text = text.Trim();
        var length = text.Length - text.Reverse().TakeWhile(char.IsAsciiLetter).Count();
        double? scale = text[length..].ToUpperInvariant() switch
        {
            "" or "KPC" => 1,
            "PC" => 1e-3,
            "LY" => KiloparsecsPerLightYear,
            _ => null,
        };
        return double.TryParse(text.AsSpan(0, length), NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? number * scale : null;
    }
}
