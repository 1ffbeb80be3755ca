using System.Numerics;

namespace GlitchSearch.Data;

/// <summary>The short Fourier transforms of one detector, in time order.</summary>
public sealed class SftSeries
{
    private readonly float[]? _bins;
    private readonly Func<float[]>? _loadBins;

    /// <summary>Takes over the arrays, which must not change afterwards.</summary>
    /// <param name="detector">The two-letter name.</param>
    /// <param name="startTimes">The GPS start of each SFT, increasing.</param>
    /// <param name="bins">Real and imaginary parts in turn, SFT after SFT, in strain times seconds.</param>
    /// <param name="window">The SFT format's window code: 0 unknown, 1 rectangular, 2 Hann, 5001 + 5000 beta Tukey.</param>
    public SftSeries(string detector, double[] startTimes, float[] bins, int window = 1)
    {
        if (startTimes.Length == 0 || bins.Length == 0 || bins.Length % (2L * startTimes.Length) != 0)
        {
            throw new InputException($"The SFTs of {detector} are empty or differ in length. Give at least one, all with the same bins.");
        }

        for (var i = 0; i < startTimes.Length; i++)
        {
            if (!double.IsFinite(startTimes[i]) || (i > 0 && startTimes[i] <= startTimes[i - 1]))
            {
                throw new InputException(Invariant($"The SFT times of {detector} do not increase at GPS {startTimes[i]}. Sort them and remove repeats."));
            }
        }

        (Detector, Times, _bins, Window) = (detector, startTimes, bins, window);
        BinCount = bins.Length / 2 / startTimes.Length;
    }

    /// <summary>SFTs whose bins are asked for whenever they are needed.</summary>
    internal SftSeries(string detector, double[] startTimes, int binCount, Func<float[]> loadBins, int window) =>
        (Detector, Times, BinCount, _loadBins, Window) = (detector, startTimes, binCount, loadBins, window);

    /// <summary>The detector's two-letter name.</summary>
    public string Detector { get; }

    /// <summary>The GPS start of each SFT.</summary>
    public IReadOnlyList<double> StartTimes => Times.AsReadOnly();

    /// <summary>The number of SFTs.</summary>
    public int Count => Times.Length;

    /// <summary>The number of frequency bins in each.</summary>
    public int BinCount { get; }

    /// <summary>The SFT format's window code.</summary>
    public int Window { get; }

    internal double[] Times { get; }

    internal float[] Bins => _bins ?? _loadBins!();

    /// <summary>The heterodyned samples that the SFTs were made of, with each SFT's noise; null for other SFTs.</summary>
    internal SampleBlocks? Blocks { get; init; }

    /// <summary>One bin of one SFT; <paramref name="bin"/> counts from the first bin held.</summary>
    public Complex GetBin(int sft, int bin) => new(Row(sft)[2 * bin], Row(sft)[2 * bin + 1]);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Detector}: {Count} SFTs");

    /// <summary>The interleaved bins of one SFT.</summary>
    internal ReadOnlySpan<float> Row(int sft) => Bins.AsSpan(sft * 2 * BinCount, 2 * BinCount);
}
