using MathNet.Numerics;
using MathNet.Numerics.Interpolation;

namespace GlitchSearch.Searches;

/// <summary>The chance that 2F exceeds a threshold, as a function of the signal-to-noise ratio: a non-central chi-squared tail.</summary>
internal static class NoncentralTail
{
    private const int Points = 161;

    // The table spans so many standard deviations of 2F on each side of the threshold.
    private const double Deviations = 8;

    // Above this threshold the distribution's skew moves no limit by a part in ten thousand.
    private const double LeastNormal = 2e4;

    public static Func<double, double> Above(double threshold, int freedom)
    {
        var reach = Deviations * (2 * Math.Sqrt(Math.Max(threshold, freedom)) + Deviations);
        var lowest = Math.Sqrt(Math.Max(0, threshold - freedom - reach));
        var highest = Math.Sqrt(Math.Max(0, threshold - freedom) + reach);
        var snrs = Generate.LinearSpaced(Points, lowest, highest);
        var table = CubicSpline.InterpolatePchipSorted(snrs, Array.ConvertAll(snrs, snr => Exact(threshold, freedom, snr * snr)));
        return snr => table.Interpolate(Math.Clamp(snr, lowest, highest));
    }

    // A Poisson mixture of central distributions, whose tails follow from one another (Abramowitz and Stegun, 26.4.25 and 26.4.8).
    private static double Exact(double threshold, int freedom, double snrSquared)
    {
        if (threshold > LeastNormal)
        {
            return SpecialFunctions.Erfc((threshold - freedom - snrSquared) / (2 * Math.Sqrt(freedom + 2 * snrSquared))) / 2;
        }

        var (mean, x) = (snrSquared / 2, threshold / 2);
        var reach = 10 + Deviations * Math.Sqrt(mean);
        var first = (int)Math.Max(0, mean - reach);
        double sum = 0, tail = SpecialFunctions.GammaUpperRegularized(freedom / 2 + first, x);
        for (var j = first; j <= mean + reach; j++)
        {
            sum += Poisson(mean, j) * tail;
            tail += Poisson(x, freedom / 2 + j);
        }

        return sum;
    }

    private static double Poisson(double mean, int count) =>
        mean > 0 ? MathNet.Numerics.Distributions.Poisson.PMF(mean, count) : count == 0 ? 1 : 0;
}
