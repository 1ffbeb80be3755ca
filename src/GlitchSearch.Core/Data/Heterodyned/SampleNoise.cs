using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Data;

/// <summary>
/// Finds the outliers of a heterodyned series and the variance of every sample. Both come from the scatter about the
/// neighbouring samples, in which even a loud signal cancels. No stretch is too short: it shares the level of those beside it.
/// </summary>
internal static class SampleNoise
{
    /// <summary>With fewer samples the noise level would be uncertain by more than a fifth.</summary>
    public const int LeastSamples = 30;

    // Neighbours lie within so many samples, over which the antenna patterns are close to a straight line.
    private const int Neighbours = 7;

    // The local level for outliers is the median of this many samples on each side.
    private const int LevelReach = 30;

    // Gaussian noise passes this multiple of its mean power once in 5e8 samples; the scatter of the level makes that 1e6.
    private const double OutlierPower = 20;

    private const int SpectrumLength = 32;

    /// <summary>The series without the samples that stand far out of the noise about them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static HeterodynedSamples WithoutOutliers(HeterodynedSamples samples, RunContext context)
    {
        var powers = new double[samples.Count];
        var real = new double[2 * Neighbours];
        var imaginary = new double[2 * Neighbours];
        for (var i = 0; i < samples.Count; i++)
        {
            var (first, last) = Neighbourhood(samples, i);
            var count = 0;
            for (var j = first; j <= last; j++)
            {
                if (j != i)
                {
                    real[count] = samples.Values[j].Real;
                    imaginary[count++] = samples.Values[j].Imaginary;
                }
            }

            // The median of under three neighbours could itself be an outlier.
            var centre = count < 3 ? 0 : new Complex(Median(real.AsSpan(0, count)), Median(imaginary.AsSpan(0, count)));
            powers[i] = Power(samples.Values[i] - centre) / (samples.Variances.Length > 0 ? samples.Variances[i] : 1);
            context.Cancellation.ThrowIfCancellationRequested();
        }

        // The level changes slowly, so one median serves several samples.
        const int Shared = 5;
        var levels = new double[(samples.Count + Shared - 1) / Shared];
        var length = Math.Min(samples.Count, 2 * LevelReach + 1);
        for (var k = 0; k < levels.Length; k++)
        {
            var start = Math.Clamp(k * Shared + Shared / 2 - LevelReach, 0, samples.Count - length);
            var level = ArrayStatistics.MedianInplace(powers[start..(start + length)]) / Math.Log(2);
            levels[k] = samples.Variances.Length > 0 ? Math.Max(1, level) : level;
        }

        return samples.Where(i => powers[i] <= OutlierPower * levels[i / Shared]);
    }

    /// <summary>The series with the variances that its own scatter shows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static HeterodynedSamples WithVariances(HeterodynedSamples samples, RunContext context)
    {
        var powers = new double[samples.Count];
        for (var i = 0; i < samples.Count; i++)
        {
            var (first, last) = Neighbourhood(samples, i);
            var sum = -samples.Values[i];
            for (var j = first; j <= last; j++)
            {
                sum += samples.Values[j];
            }

            // The mean of n neighbours adds 1 / n to the variance of the difference.
            var count = last - first;
            powers[i] = count == 0 ? Power(samples.Values[i]) : Power(samples.Values[i] - sum / count) * count / (count + 1);
        }

        var measured = samples with { Variances = NoiseSteps.Fit(powers, samples.Follows, context) };

        // Short steps are set a little high on purpose, which a small shortfall must not undo.
        var factor = InBandExcess(measured) is var excess and (> 1 or < 0.8) ? excess : 1;
        return measured with { Variances = Array.ConvertAll(measured.Variances, variance => variance * factor) };
    }

    /// <summary>
    /// The noise power in the band that can be searched, over what white noise of the series' variances would have; 1 where
    /// the two agree within five standard deviations. They differ where a low-pass filter has cut into the sampled band.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double InBandExcess(HeterodynedSamples samples)
    {
        // Bin zero is left out: the signal is there. One that has strayed fills only one or two bins, hence the median.
        int[] bins = [-3, -2, -1, 1, 2, 3];
        var waves = Array.ConvertAll(bins, WaveWithoutSlope);
        var spectrum = new double[bins.Length];
        var transforms = 0;
        var run = 0;
        for (var end = 0; end < samples.Count; end++)
        {
            run = samples.Follows(end) ? run + 1 : 1;
            if (run % SpectrumLength != 0)
            {
                continue;
            }

            transforms++;
            for (var b = 0; b < bins.Length; b++)
            {
                Complex sum = 0;
                double variance = 0;
                for (var j = 0; j < SpectrumLength; j++)
                {
                    sum += samples.Values[end - j] * waves[b][j];
                    variance += samples.Variances[end - j] * Power(waves[b][j]);
                }

                spectrum[b] += Power(sum) / variance;
            }
        }

        var excess = Median(spectrum) / transforms;
        var error = 1.3 / Math.Sqrt(bins.Length * transforms);
        return excess > 0 && Math.Abs(Math.Log(excess)) > 5 * error ? excess : 1;
    }

    // Blind to a constant and to a slope, and so to a loud signal that the antenna patterns modulate.
    private static Complex[] WaveWithoutSlope(int bin)
    {
        double[] slope = [.. Enumerable.Range(0, SpectrumLength).Select(j => j - (SpectrumLength - 1) / 2.0)];
        var wave = Array.ConvertAll(slope, x => Complex.FromPolarCoordinates(1, Math.Tau * bin * x / SpectrumLength));
        var share = wave.Zip(slope, (z, x) => z * x).Aggregate(Complex.Add) / slope.Sum(x => x * x);
        return [.. wave.Zip(slope, (z, x) => z - share * x)];
    }

    private static (int First, int Last) Neighbourhood(HeterodynedSamples samples, int index)
    {
        var reach = (Neighbours + 0.5) * samples.Interval;
        var first = Math.Max(0, index - Neighbours);
        var last = Math.Min(samples.Count - 1, index + Neighbours);
        while (samples.Times[index] - samples.Times[first] > reach)
        {
            first++;
        }

        while (samples.Times[last] - samples.Times[index] > reach)
        {
            last--;
        }

        return (first, last);
    }

    private static double Median(Span<double> values)
    {
        values.Sort();
        return (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2;
    }

    private static double Power(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;
}
