using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// |Fa|^2 + |Fb|^2 summed over segments, with its mean and variance in noise. For signals that are weak in each segment it
/// is the best statistic over all orientations, and it weights each segment by the data that it holds.
/// </summary>
internal readonly record struct PowerSum(double Power, double Mean, double Variance)
{
    /// <summary>The variance of each amplitude that explains the excess.</summary>
    public double AmplitudeVariance => Variance > 0 ? (Power - Mean) / Variance : 0;

    /// <summary>The log-likelihood ratio of the excess against noise, with the sum taken as a gamma variable.</summary>
    public double LnLikelihood => Power > Mean && Variance > 0 ? Mean * Mean / Variance * (Power / Mean - 1 - Math.Log(Power / Mean)) : 0;

    public static PowerSum operator +(PowerSum x, PowerSum y) => new(x.Power + y.Power, x.Mean + y.Mean, x.Variance + y.Variance);

    public static PowerSum operator -(PowerSum x, PowerSum y) => new(x.Power - y.Power, x.Mean - y.Mean, x.Variance - y.Variance);

    public static PowerSum Of(in SegmentSums sums)
    {
        var (a, b, c) = sums.Matrix;
        var power = sums.Fa.Real * sums.Fa.Real + sums.Fa.Imaginary * sums.Fa.Imaginary
            + sums.Fb.Real * sums.Fb.Real + sums.Fb.Imaginary * sums.Fb.Imaginary;
        return new(power, a + b, a * a + b * b + 2 * c * c);
    }

    /// <summary>The power of some segments, added without their phases.</summary>
    public static PowerSum Over(SegmentSums[] segments)
    {
        PowerSum power = default;
        foreach (var segment in segments)
        {
            power += Of(segment);
        }

        return power;
    }
}
