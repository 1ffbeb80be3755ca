using MathNet.Numerics.Distributions;

namespace GlitchSearch.Vetting;

/// <summary>
/// What the data can tell apart. A feature that is too small for that is counted as part of the model without it; else no signal
/// could ever be shown to lack it.
/// </summary>
internal static class Resolution
{
    /// <summary>The standard errors by which a jump must differ from zero to be told from a random walk.</summary>
    public const double OfJump = 5;

    /// <summary>The same for timing noise against none. Noise alone reaches it about three times in ten thousand.</summary>
    public const double OfWalk = 4;

    /// <summary>The least squared SNR of a stretch, or of the data that a window leaves out: three standard deviations.</summary>
    public const double LeastSnrSquared = 9;

    /// <summary>The logarithm of the probability that a feature which adds so much to 2F is truly beyond so many standard errors.</summary>
    /// <param name="chiSquared">What it adds to 2F.</param>
    /// <param name="errors">The standard errors.</param>
    /// <param name="modelError">The part of 2F that the signal model itself may lose, which any feature could win back.</param>
    public static double LnResolved(double chiSquared, double errors, double modelError) =>
        Math.Log(Normal.CDF(0, 1, Math.Max(-30, Math.Sqrt(Math.Max(0, chiSquared)) - Math.Sqrt(errors * errors + modelError))));
}
