using GlitchSearch.Signals;
using GlitchSearch.Statistics;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The signal-to-noise ratios of a population at h0 = 1. With the chance of detecting each ratio, they give the efficiency at any h0.
/// </summary>
/// <param name="groups">The ratios, in groups of one size that are independent of one another.</param>
internal sealed class SnrDistribution(double[][] groups)
{
    private const int CurvePoints = 41, Quantiles = 2000;

    // No limit lies beyond this ratio for the median signal.
    private const double MostSnr = 1e5;

    // Evenly spaced quantiles stand for all the ratios.
    private readonly double[] _ratios = Thin([.. groups.SelectMany(group => group).Order()]);

    /// <summary>The ratio of the median signal that is heard at all.</summary>
    public double Typical => _ratios.Where(ratio => ratio > 0).DefaultIfEmpty(1).Median();

    /// <summary>The ratios of so many orientations that cover their priors evenly: a Fibonacci lattice, shifted at random.</summary>
    public static double[] Orientations(AntennaMatrix power, StudySettings study, int count, ref RandomStream random)
    {
        var (inclination, angle) = (random.NextDouble(), random.NextDouble());
        return
        [
            .. Enumerable.Range(0, count).Select(k => Of(power, new(
                1, study.CosIota.Quantile((k + inclination) / count), study.Psi.Quantile((angle + k * MathNet.Numerics.Constants.GoldenRatio) % 1)))),
        ];
    }

    /// <summary>The ratio of one orientation.</summary>
    public static double Of(AntennaMatrix power, Amplitude orientation)
    {
        var (ofA, ofB) = (orientation with { H0 = 1 }).Coefficients();
        return Math.Sqrt(Math.Max(0, power.SnrSquared(ofA, ofB)));
    }

    public double Efficiency(double h0, Func<double, double> detects) => Mean(_ratios, h0, detects);

    /// <summary>The h0 at which the efficiency reaches the confidence; NaN where it never does, or does without a signal.</summary>
    public double Limit(double confidence, Func<double, double> detects)
    {
        var unit = 1 / Typical;
        double Excess(double lnSnr) => Efficiency(unit * Math.Exp(lnSnr), detects) - confidence;
        var (low, high) = (Math.Log(1e-3), Math.Log(MostSnr));
        return Excess(low) < 0 && Excess(high) > 0 ? unit * Math.Exp(Brent.FindRoot(Excess, low, high, 1e-6, 200)) : double.NaN;
    }

    /// <summary>The error of a limit from the scatter of the groups' efficiencies there, over the slope of the curve.</summary>
    public double Error(double limit, Func<double, double> detects)
    {
        const double Step = 0.02;
        var slope = (Efficiency(limit * (1 + Step), detects) - Efficiency(limit * (1 - Step), detects)) / (2 * Step * limit);
        return groups.Select(group => Mean(group, limit, detects)).StandardDeviation() / Math.Sqrt(groups.Length) / slope;
    }

    /// <summary>The efficiency from zero to an amplitude.</summary>
    public EfficiencyPoint[] Curve(double highest, Func<double, double> detects) =>
        [.. MathNet.Numerics.Generate.LinearSpaced(CurvePoints, 0, highest).Select(h0 => new EfficiencyPoint(h0, Efficiency(h0, detects)))];

    private static double Mean(double[] ratios, double h0, Func<double, double> detects) =>
        double.IsNaN(h0) ? h0 : ratios.Average(ratio => detects(h0 * ratio));

    private static double[] Thin(double[] sorted) => sorted.Length <= Quantiles
        ? sorted
        : [.. Enumerable.Range(0, Quantiles).Select(k => sorted[(int)((k + 0.5) * sorted.Length / Quantiles)])];
}
