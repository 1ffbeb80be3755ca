using GlitchSearch.Sampling;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;

namespace GlitchSearch.Statistics;

/// <summary>B_S/GL: a signal against Gaussian noise or a line in one detector (Keitel et al. 2014), with PyFstat's constants.</summary>
internal static class LineRobustStatistic
{
    private const double CoherentTransition = 15;
    private const double TransitionFalseAlarm = 1e-6;

    /// <summary>log10 B_S/GL from the joint 2F, each detector's own, and their degrees of freedom in noise (4 a segment).</summary>
    public static double Log10(double twoF, IReadOnlyCollection<double> detectorTwoF, int degreesOfFreedom)
    {
        // ln B = F - ln((exp F* + sum of o exp F_X) / (1 + sum of o)), where the odds o of a line add up to 1.
        var lnOdds = -Math.Log(detectorTwoF.Count);
        var lnRivals = LogSum.Of([Transition(degreesOfFreedom), .. detectorTwoF.Select(own => lnOdds + own / 2)]) - Math.Log(2);
        return (twoF / 2 - lnRivals) / Math.Log(10);
    }

    /// <summary>
    /// F*, above which a line is likelier than noise: 15 for one segment, else the F that noise passes once in a million.
    /// </summary>
    public static double Transition(int degreesOfFreedom)
    {
        if (degreesOfFreedom == 4)
        {
            return CoherentTransition;
        }

        var mean = degreesOfFreedom / 2.0;
        double Excess(double f) => SpecialFunctions.GammaUpperRegularized(mean, f) - TransitionFalseAlarm;
        return Bisection.FindRoot(Excess, mean, mean + 20 + 6 * Math.Sqrt(mean), 1e-8, 200);
    }
}
