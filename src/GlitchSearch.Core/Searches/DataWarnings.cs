using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>What every analysis says when the data suits its templates badly.</summary>
internal static class DataWarnings
{
    // The rms acceleration of a site along the line of sight, in c per second.
    private const double Acceleration = 6e-11;

    public static List<string> For(WhitenedData whitened, TemplateBounds bounds, bool noiseIsAssumed)
    {
        var (data, warnings) = (whitened.Layout.Data, new List<string>());
        if (whitened.UnusableCount > 0)
        {
            warnings.Add(Invariant($"{whitened.UnusableCount} of {data.SftCount} SFTs are zero or not a number in this band and were left out."));
        }

        if (!noiseIsAssumed && data.SqrtSn.Contains(0))
        {
            warnings.Add("The data has no noise, so the running median measures the signal itself and 2F means little. Give AssumeSqrtSn.");
        }

        foreach (var (ratio, series) in whitened.AssumedPowerRatios.Zip(data.Series).Where(p => p.First is > 2 or < 0.5 && !data.SqrtSn.Contains(0)))
        {
            warnings.Add(Invariant($"The noise of {series.Detector} measures about {Math.Sqrt(ratio):G2} times AssumeSqrtSn, which scales 2F in noise by {ratio:G2}. Correct it (it is an amplitude, in strain per root hertz), or leave it out."));
        }

        // The statistic takes the frequency as constant within an SFT; a drift costs pi^2 drift^2 T^4 / 180.
        var slope = bounds.SpinOfAnyStretch(1, data.MidTime);
        var drift = double.Hypot(Math.Max(-slope.Low, slope.High), Acceleration * bounds.SpinOfAnyStretch(0, data.MidTime).High);
        var mismatch = Math.Pow(Math.PI * drift * data.SftDuration * data.SftDuration, 2) / 180;
        if (mismatch > 0.02)
        {
            warnings.Add(Invariant(
                $"SFTs of {data.SftDuration} s are too long for this frequency and spin-down: expect to lose about {100 * (1 - Math.Exp(-mismatch)):F0} % of 2F. SFTs of {data.SftDuration * Math.Pow(0.01 / mismatch, 0.25):F0} s would lose 1 %."));
        }

        return warnings;
    }
}
