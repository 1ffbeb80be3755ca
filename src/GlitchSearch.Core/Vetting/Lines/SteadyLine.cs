using System.Numerics;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// A sinusoid of constant frequency in one detector: the signal model with Doppler shift and antenna patterns switched off
/// (Zhu, Papa and Walsh 2017). A wave from the sky fits it worse than its own template, and an instrumental line better.
/// </summary>
/// <param name="Detector">The detector.</param>
/// <param name="Frequency">The sinusoid's frequency in Hz.</param>
/// <param name="TwoF">Twice its log-likelihood ratio, on the scale of 2F.</param>
/// <param name="TemplateTwoF">The template's 2F in that detector.</param>
internal sealed record SteadyLine(string Detector, double Frequency, double TwoF, double TemplateTwoF)
{
    private const int BinsTried = 3, MostSamples = 1 << 22;

    // The loudest of the at most ten million frequencies that are tried passes 2 ln(1e7 / 1e-4) = 51 once in ten thousand times.
    private const double LeastTwoF = 51;

    /// <summary>The sinusoid in each detector that fits it better than a template does.</summary>
    /// <param name="band">The bins that the template sweeps.</param>
    /// <param name="detectors">Each detector's sums at the template.</param>
    public static SteadyLine[] Find(DetectorBand band, SegmentSums[] detectors) =>
    [
        .. detectors
            .Select((sums, detector) => Loudest(band, detector) with { TemplateTwoF = sums.TwoF })
            .Where(line => line.TwoF > Math.Max(LeastTwoF, line.TemplateTwoF)),
    ];

    private static SteadyLine Loudest(DetectorBand band, int detector)
    {
        var data = band.Data.Data;
        var roots = band.Data.Whitened.RootWeights;
        var spectrum = band.Spectrum(detector);

        // One bin through time is the data near its frequency, sampled once an SFT; its spectrum resolves that bin.
        var spacing = Math.Max(data.SftDuration / 4, 2 * data.Duration / MostSamples);
        var fft = Fft.Create(Fft.LengthFor(Math.Max(64, (int)(2 * data.Duration / spacing))));
        var re = new float[fft.Length];
        var im = new float[fft.Length];
        var scratch = new float[fft.ScratchLength];
        var loudest = new SteadyLine(data.Series[detector].Detector, 0, 0, 0);
        var bins = Enumerable.Range(band.Bins.First, band.Bins.Count);
        foreach (var bin in bins.OrderByDescending(bin => spectrum[bin - band.Bins.First]).Take(BinsTried))
        {
            Array.Clear(re);
            Array.Clear(im);
            var weight = double.Epsilon;
            foreach (var slot in band.Data.DetectorSlots[detector].Where(slot => band[slot, bin] is not null))
            {
                var start = (band.Data.Layout.Times[slot] - data.StartTime) / data.SftDuration - 0.5;
                var term = roots[slot] * band[slot, bin]!.Value * Complex.FromPolarCoordinates(1, -Math.Tau * (bin * start % 1));
                var sample = (int)Math.Round(start * data.SftDuration / spacing);
                re[sample] += (float)term.Real;
                im[sample] += (float)term.Imaginary;
                weight += roots[slot] * roots[slot];
            }

            fft.Forward(re, im, scratch);
            double TwoFAt(int k) => 2 * (Math.Pow(re[k & (fft.Length - 1)], 2) + Math.Pow(im[k & (fft.Length - 1)], 2)) / weight;

            var reach = (int)Math.Min(fft.Length / 2 - 1, fft.Length * spacing / data.SftDuration / 2);
            var peak = Enumerable.Range(-reach, 2 * reach + 1).MaxBy(TwoFAt);
            if (TwoFAt(peak) > loudest.TwoF)
            {
                loudest = loudest with { Frequency = bin / data.SftDuration + peak / (fft.Length * spacing), TwoF = TwoFAt(peak) };
            }
        }

        return loudest;
    }
}
