using System.Numerics;
using GlitchSearch.Statistics;
using MathNet.Numerics.IntegralTransforms;

namespace GlitchSearch.Searches;

/// <summary>
/// A sinusoid of constant frequency in one detector: the signal model with Doppler shift and antenna patterns switched off
/// (Zhu, Papa and Walsh 2017). A wave from the sky fits it worse than its own template, and an instrumental line better.
/// </summary>
/// <param name="Detector">The detector.</param>
/// <param name="Frequency">The sinusoid's frequency in Hz.</param>
/// <param name="TwoF">Twice its log-likelihood ratio, on the scale of 2F.</param>
internal sealed record SteadyLine(string Detector, double Frequency, double TwoF)
{
    private const int BinsTried = 3, MostSamples = 1 << 22;

    // Noise stays below 45 over the some ten million frequencies that can be tried.
    private const double LeastTwoF = 50;

    /// <summary>The sinusoid that most exceeds its detector's share of a template; null if none does.</summary>
    /// <param name="whitened">Data that holds the same bins for every SFT.</param>
    /// <param name="shares">Each detector's 2F at the template.</param>
    public static SteadyLine? Find(WhitenedData whitened, DetectorShare[] shares) => shares
        .Select((share, d) => (Line: Loudest(whitened, d), share.TwoF))
        .Where(p => p.Line.TwoF > Math.Max(LeastTwoF, p.TwoF))
        .Select(p => p.Line)
        .MaxBy(line => line.TwoF);

    private static SteadyLine Loudest(WhitenedData whitened, int detector)
    {
        var (layout, data, band) = (whitened.Layout, whitened.Layout.Data, whitened.Ranges[0]);
        int[] slots = [.. Enumerable.Range(0, layout.SlotCount).Where(slot => layout.Sfts[slot].Detector == detector)];
        var weight = Math.Max(double.Epsilon, slots.Sum(slot => Math.Pow(whitened.RootWeights[slot], 2)));

        // Only bins that the template passes through, or next to them, can have misled the search.
        var bins = Enumerable.Range(band.First + TemplateBounds.BinsBelow - 1, band.Count - TemplateBounds.BinsBelow - TemplateBounds.BinsAbove + 3)
            .OrderByDescending(bin => slots.Sum(slot => Math.Pow(whitened.RootWeights[slot] * whitened[slot, bin].Magnitude, 2)))
            .Take(BinsTried);

        // One bin through time is the data near its frequency, sampled once an SFT; its spectrum resolves that bin.
        var spacing = Math.Max(data.SftDuration / 4, 2 * data.Duration / MostSamples);
        var series = new Complex[BitOperations.RoundUpToPowerOf2((uint)(2 * data.Duration / spacing))];
        var loudest = new SteadyLine(data.Series[detector].Detector, 0, 0);
        foreach (var bin in bins)
        {
            Array.Clear(series);
            foreach (var slot in slots)
            {
                var start = (layout.Times[slot] - data.StartTime) / data.SftDuration - 0.5;
                series[(int)Math.Round(start * data.SftDuration / spacing)] += whitened.RootWeights[slot] * whitened[slot, bin] * Complex.FromPolarCoordinates(1, -Math.Tau * (bin * start % 1));
            }

            Fourier.Forward(series, FourierOptions.Matlab);
            var reach = (int)Math.Min(series.Length / 2 - 1, series.Length * spacing / data.SftDuration / 2);
            var peak = Enumerable.Range(-reach, 2 * reach + 1).MaxBy(k => series[k & (series.Length - 1)].Magnitude);
            if (2 * Math.Pow(series[peak & (series.Length - 1)].Magnitude, 2) / weight is var twoF && twoF > loudest.TwoF)
            {
                loudest = loudest with { Frequency = bin / data.SftDuration + peak / (series.Length * spacing), TwoF = twoF };
            }
        }

        return loudest;
    }
}
