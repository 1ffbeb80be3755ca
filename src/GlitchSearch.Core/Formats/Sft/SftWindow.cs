using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>The window codes of the SFT format.</summary>
internal static class SftWindow
{
    public const ushort Unknown = 0;
    private const int Rectangular = 1, Hann = 2, FirstTukey = 5001, TukeySteps = 5000;

    /// <summary>The code of a Tukey window that tapers the fraction <paramref name="beta"/> of its length.</summary>
    public static int Tukey(double beta) => (int)Math.Round(beta * TukeySteps) is > 0 and var steps ? FirstTukey + steps : Rectangular;

    /// <summary>The tapered fraction, 0 for a rectangle and 1 for Hann; null where the code does not say.</summary>
    public static double? Beta(int code) => code is Rectangular or Hann or (>= FirstTukey and <= FirstTukey + TukeySteps) ? SftTaper.Of(code).Beta : null;

    public static bool Same(int a, int b) => a == b || (Beta(a) is { } beta && beta == Beta(b));

    public static string Name(int code) => Beta(code) switch
    {
        0 => "rectangular",
        1 => "Hann",
        { } beta => Invariant($"Tukey {beta}"),
        null => code == Unknown ? "unknown" : Invariant($"code {code}"),
    };

    /// <summary>A warning where the taper costs a signal more than 2 % of its power, else null.</summary>
    public static string? LossWarning(int code)
    {
        var loss = 1 - SftTaper.Of(code).Efficiency;
        return loss > 0.02 ? Invariant($"The SFTs have a {Name(code)} window, which costs a signal {100 * loss:F0} % of its 2F. A Tukey window of 0.001 costs nothing.") : null;
    }
}
