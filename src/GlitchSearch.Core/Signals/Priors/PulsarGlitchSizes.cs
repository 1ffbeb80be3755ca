using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;

namespace GlitchSearch.Sampling;

/// <summary>
/// The sizes of radio-pulsar glitches: log10 of the spin jump in Hz follows two skew normals (G. Ashton's 2016 thesis).
/// Arguments and results are jumps of the wave, which are twice those of the spin.
/// </summary>
internal static class PulsarGlitchSizes
{
    private const double Lowest = -16, Highest = -1;
    private const int Steps = 15000;

    private static readonly double[] Exponents = MathNet.Numerics.Generate.LinearSpaced(Steps + 1, Lowest, Highest);
    private static readonly double[] Mass = Integrate();
    private static readonly LinearSpline Forward = LinearSpline.InterpolateSorted(Exponents, Mass);
    private static readonly LinearSpline Backward = LinearSpline.InterpolateSorted(Mass, Exponents);

    public static double Density(double jump) => DensityOfExponent(Math.Log10(jump / 2)) / (jump * Math.Log(10));

    public static double Cumulative(double jump) => Forward.Interpolate(Math.Clamp(Math.Log10(jump / 2), Lowest, Highest));

    public static double Quantile(double probability) => 2 * Math.Pow(10, Backward.Interpolate(probability));

    private static double DensityOfExponent(double x) =>
        0.701 * SkewNormal(x, -8.413, 1.590, 1.084) + 0.299 * SkewNormal(x, -4.407, 0.534, -9.660);

    private static double SkewNormal(double x, double location, double scale, double shape) =>
        2 * Normal.PDF(location, scale, x) * Normal.CDF(0, 1, shape * (x - location) / scale);

    private static double[] Integrate()
    {
        const double Step = (Highest - Lowest) / Steps;
        var mass = new double[Steps + 1];
        for (var i = 1; i <= Steps; i++)
        {
            mass[i] = mass[i - 1] + Step * DensityOfExponent(Exponents[i] - Step / 2);
        }

        return mass;
    }
}
