using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Sampling;

/// <summary>The Gumbel distribution of the loudest of many chi-squared values.</summary>
internal sealed record LoudestInNoise(double Location, double Scale)
{
    /// <summary>Fewer values than this give no fit.</summary>
    public const int LeastCount = 8;

    // The tail of chi-squared falls as exp(-x / 2) times a power of x, so the scale is a little above 2; a smaller fit is chance.
    private const double LeastScale = 2.5;

    /// <summary>Fits by median and quartiles, so that one line among the values does not hide a signal; null for too few.</summary>
    public static LoudestInNoise? Fit(double[] sample)
    {
        if (sample.Length < LeastCount)
        {
            return null;
        }

        var scale = Math.Max(LeastScale, sample.InterquartileRange() / (Reduced(0.75) - Reduced(0.25)));
        return new(sample.Median() - scale * Reduced(0.5), scale);
    }

    /// <summary>The chance that the loudest of so many independent draws exceeds a value.</summary>
    public double Tail(double value, double draws = 1) => Math.Abs(SpecialFunctions.Expm1(-draws * Math.Exp((Location - value) / Scale)));

    private static double Reduced(double probability) => -Math.Log(-Math.Log(probability));
}
