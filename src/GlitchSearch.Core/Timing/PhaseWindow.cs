using System.Numerics;

namespace GlitchSearch.Searches;

/// <summary>One SFT, as a measurement of the phase.</summary>
/// <param name="Time">The GPS time of its middle.</param>
/// <param name="Product">The demodulated data times the conjugate of the wave that is expected; its argument is the residual.</param>
/// <param name="SnrSquared">The squared signal-to-noise ratio of that wave.</param>
/// <param name="Fitted">The fitted wandering in radians, which has been taken out of the data too.</param>
internal readonly record struct PhaseSample(double Time, Complex Product, double SnrSquared, double Fitted);

/// <summary>The SFTs of one detector that give one residual.</summary>
internal sealed class PhaseWindow(PhaseSample[] samples)
{
    /// <summary>The residuals, with the phase within half a turn of the fitted wandering.</summary>
    public TimingResidual Measure(string detector, double sftDuration)
    {
        var weight = samples.Sum(sample => sample.SnrSquared);
        double Mean(Func<PhaseSample, double> value) => samples.Sum(sample => sample.SnrSquared * value(sample)) / weight;

        var time = samples[0].Time + Mean(sample => sample.Time - samples[0].Time);
        var spread = samples.Length > 1 ? Math.Sqrt(Mean(sample => Math.Pow(sample.Time - time, 2))) : double.NaN;
        var offset = spread > 0 ? ClearOffset(time, spread) : 0;
        var sum = Sum(time, offset, _ => 1);

        // The estimate that is linear in the data has exactly the stated error, where the loudest frequency scatters by more.
        var moment = Sum(time, offset, elapsed => elapsed) * Complex.FromPolarCoordinates(1, -sum.Phase);
        var frequency = offset + 2 * moment.Imaginary / (Math.Tau * weight * spread * spread);
        var fitted = Mean(sample => sample.Fitted);
        var slope = spread > 0 ? Mean(sample => (sample.Fitted - fitted) * (sample.Time - time)) / (Math.Tau * spread * spread) : 0;
        return new()
        {
            Detector = detector,
            Time = time,
            StartTime = samples[0].Time - sftDuration / 2,
            EndTime = samples[^1].Time + sftDuration / 2,
            Phase = fitted + sum.Phase,
            PhaseError = 1 / Math.Sqrt(weight),
            Frequency = slope + frequency,
            FrequencyError = 1 / (Math.Tau * spread * Math.Sqrt(weight)),
            FittedPhase = fitted,
            FittedFrequency = slope,
        };
    }

    // The loudest frequency within one cycle a window on either side, or zero where that is within three standard errors of it.
    private double ClearOffset(double time, double spread)
    {
        const int Steps = 10;
        const double Significant = 9;
        var step = 1 / (Math.Sqrt(12) * spread * Steps);
        double TwiceLnLikelihood(double frequency) => 4 * Sum(time, frequency, _ => 1).Magnitude;
        var loudest = Enumerable.Range(-Steps, 2 * Steps + 1).Select(k => k * step).MaxBy(TwiceLnLikelihood);
        return TwiceLnLikelihood(loudest) - TwiceLnLikelihood(0) > Significant ? loudest : 0;
    }

    // The sum of the products with a frequency taken out, each times a function of its time from the window's middle.
    private Complex Sum(double time, double frequency, Func<double, double> factor)
    {
        Complex sum = 0;
        foreach (var sample in samples)
        {
            var elapsed = sample.Time - time;
            sum += sample.Product * factor(elapsed) * Complex.FromPolarCoordinates(1, -Math.Tau * frequency * elapsed);
        }

        return sum;
    }
}
