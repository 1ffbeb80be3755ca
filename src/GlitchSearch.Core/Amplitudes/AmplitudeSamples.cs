using GlitchSearch.Sampling;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// Turns integrated posteriors into points of equal weight, and those into a summary. The points are the images of a Halton
/// sequence under the conditional quantiles, so nothing is random, and any first part of them covers the posterior too.
/// </summary>
internal static class AmplitudeSamples
{
    private const int Cells = 48, Chunk = 256;

    // Below this length of the mean unit vector an angle has no direction worth centring on.
    private const double LeastDirection = 0.1;

    /// <summary>The samples of H0, CosIota, Psi and Phi0, and their summaries.</summary>
    /// <param name="grids">The posterior of each template.</param>
    /// <param name="lnWeights">The logarithm of each template's share, up to a constant.</param>
    /// <param name="priors">The priors; that of H0 is known.</param>
    /// <param name="count">The number of samples.</param>
    /// <param name="context">Threads and cancellation.</param>
    public static (double[][] Samples, ParameterSummary[] Summary) Draw(
        OrientationGrid[] grids, double[] lnWeights, AmplitudeSettings priors, int count, RunContext context)
    {
        var lnTotal = LogSum.Of(lnWeights);
        double sum = 0;
        var running = Array.ConvertAll(lnWeights, lnWeight => sum += Math.Exp(lnWeight - lnTotal));
        double[][] samples = [new double[count], new double[count], new double[count], new double[count]];
        var lnRatios = new double[count];
        context.For((count + Chunk - 1) / Chunk, () => new AmplitudeLikelihood(priors), (chunk, likelihood) =>
        {
            context.Report("Summarising the amplitudes", (double)chunk * Chunk / count);
            for (var i = chunk * Chunk; i < Math.Min(count, (chunk + 1) * Chunk); i++)
            {
                var found = Array.BinarySearch(running, Halton(i, 11));
                var grid = grids[Math.Min(found < 0 ? ~found : found, grids.Length - 1)];
                var (cosIota, psi) = grid.Quantile(Halton(i, 3), Halton(i, 5));
                likelihood.Orient(grid.Sums, cosIota, psi);
                likelihood.Integrate(Cells);
                var strain = likelihood.Strain(Halton(i, 2));
                var phase = likelihood.Phase(strain, Halton(i, 7), Cells);
                samples[0][i] = strain;
                samples[1][i] = cosIota;
                samples[2][i] = psi;
                samples[3][i] = phase;
                lnRatios[i] = likelihood.LnRatio(strain, phase);
            }
        });

        if (priors.Phi0 is null)
        {
            CentreAngles(priors.Psi is null ? samples[2] : [], samples[3]);
        }
        else if (priors.Psi is null && !priors.IsPhaseFree)
        {
            var centre = Direction(samples[2], 2) ?? 0;
            samples[2] = Array.ConvertAll(samples[2], psi => centre + Math.IEEERemainder(psi - centre, Math.PI));
        }

        var best = Array.IndexOf(lnRatios, lnRatios.Max());
        return (samples, [.. samples.Zip(AmplitudePosteriorResult.Names, (values, name) => Summarise(name, values, best))]);
    }

    // The digits of index + 1 in a prime base, mirrored about the point.
    private static double Halton(int index, int prime)
    {
        double value = 0;
        double place = 1;
        for (var rest = index + 1; rest > 0; rest /= prime)
        {
            place /= prime;
            value += place * (rest % prime);
        }

        return value;
    }

    // A peak must not be cut in two by the end of an angle's range. A quarter turn of psi with half a turn of phi0 is the same wave.
    private static void CentreAngles(double[] psi, double[] phi0)
    {
        var psiCentre = Direction(psi, 4) ?? 0;
        for (var i = 0; i < psi.Length; i++)
        {
            var quarters = Math.Round((psi[i] - psiCentre) / (Math.PI / 2));
            psi[i] -= quarters * Math.PI / 2;
            phi0[i] += quarters * Math.PI;
        }

        var centre = Direction(phi0, 1) ?? Math.PI;
        centre += centre < 0 ? Math.Tau : 0;
        for (var i = 0; i < phi0.Length; i++)
        {
            phi0[i] = centre + Math.IEEERemainder(phi0[i] - centre, Math.Tau);
        }
    }

    // The circular mean of angles that repeat so many times in a turn.
    private static double? Direction(double[] angles, int repeats)
    {
        var x = angles.Sum(angle => Math.Cos(repeats * angle));
        var y = angles.Sum(angle => Math.Sin(repeats * angle));
        return double.Hypot(x, y) > LeastDirection * angles.Length ? Math.Atan2(y, x) / repeats : null;
    }

    private static ParameterSummary Summarise(string name, double[] values, int best)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        var (mean, deviation) = ArrayStatistics.MeanStandardDeviation(values);
        return new()
        {
            Name = name,
            Best = values[best],
            Median = SortedArrayStatistics.Median(sorted),
            Mean = mean,
            StandardDeviation = deviation,
            Lower90 = SortedArrayStatistics.Quantile(sorted, 0.05),
            Upper90 = SortedArrayStatistics.Quantile(sorted, 0.95),
            Lower50 = SortedArrayStatistics.Quantile(sorted, 0.25),
            Upper50 = SortedArrayStatistics.Quantile(sorted, 0.75),
            AutocorrelationTime = 1,
            EffectiveSampleSize = values.Length,
            RHat = 1,
        };
    }
}
