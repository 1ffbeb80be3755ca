using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>The checks that the SFTs of one detector pass on their way in, whether read or made from strain.</summary>
internal static class SftRows
{
    /// <summary>Refuses, before they are allocated, more SFTs or bins than one detector may have.</summary>
    public static void RequireWithinLimits(string detector, long sfts, long binsEach)
    {
        if (sfts > Limits.SftsPerDetector)
        {
            throw new InputException(Invariant(
                $"{detector} has more than {Limits.SftsPerDetector} SFTs, which is the limit. Select fewer with StartTime and EndTime."));
        }

        if (binsEach > Limits.BinsPerSft || sfts * binsEach > Limits.BinsPerDetector)
        {
            throw new InputException(
                Invariant($"{detector} has {sfts} SFTs of {binsEach} bins; the limits are {Limits.BinsPerSft} bins an SFT and ")
                    + Invariant($"{Limits.BinsPerDetector} in all. Select a narrower band with MinFrequency and MaxFrequency."));
        }
    }

    /// <summary>Checks each detector against the limits, and all of them against the memory that this process may use.</summary>
    public static void RequireMemory(IEnumerable<(string Detector, long Sfts)> detectors, long binsEach)
    {
        double bytes = 0;
        foreach (var (detector, sfts) in detectors)
        {
            RequireWithinLimits(detector, sfts, binsEach);
            bytes += 8.0 * sfts * binsEach;
        }

        if (bytes > 1e8 && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var available && bytes > 0.8 * available)
        {
            throw new InputException(Invariant($"The SFTs need {bytes / 1e9:F1} GB of memory and there is {available / 1e9:F1} GB. ")
                + "Select a narrower band with MinFrequency and MaxFrequency.");
        }
    }

    /// <summary>Takes over the arrays and leaves out the SFTs that are all zero or not finite; null if none is left.</summary>
    public static SftSeries? ToSeries(string detector, double[] times, float[] bins, int window, double sftDuration, List<string> warnings)
    {
        var (width, kept, overlaps, firstBad) = (bins.Length / times.Length, 0, 0, 0.0);
        for (var i = 0; i < times.Length; i++)
        {
            var row = bins.AsSpan(i * width, width);
            if (!IsUsable(row))
            {
                firstBad = kept == i ? times[i] : firstBad;
                continue;
            }

            if (kept < i)
            {
                row.CopyTo(bins.AsSpan(kept * width));
            }

            overlaps += kept > 0 && times[i] < times[kept - 1] + 0.99 * sftDuration ? 1 : 0;
            times[kept++] = times[i];
        }

        if (kept < times.Length)
        {
            warnings.Add(Invariant($"{times.Length - kept} of the {times.Length} SFTs of {detector} hold only zeros, ")
                + Invariant($"or NaN or infinite values, and were left out (the first at GPS {firstBad})."));
            (times, bins) = (times[..kept], bins[..(kept * width)]);
        }

        if (overlaps > 0)
        {
            warnings.Add(Invariant($"{overlaps} SFTs of {detector} overlap the one before. Each counts once, but they share noise, ")
                + "so 2F in noise is higher than its chi-squared distribution says.");
        }

        return kept > 0 ? new(detector, times, bins, window) : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool IsUsable(ReadOnlySpan<float> row)
    {
        // Without their signs, the bit patterns of floats sort as the magnitudes do, with infinity and NaN on top.
        const int Magnitude = 0x7fffffff, Infinity = 0x7f800000;
        var bits = MemoryMarshal.Cast<float, int>(row);
        var (lanes, largest) = (Vector<int>.Zero, 0);
        for (; bits.Length >= Vector<int>.Count; bits = bits[Vector<int>.Count..])
        {
            lanes = Vector.Max(lanes, new Vector<int>(bits) & new Vector<int>(Magnitude));
        }

        foreach (var value in bits)
        {
            largest = Math.Max(largest, value & Magnitude);
        }

        lanes = Vector.Max(lanes, new(largest));
        return Vector.GreaterThanAny(lanes, Vector<int>.Zero) && Vector.LessThanAll(lanes, new Vector<int>(Infinity));
    }
}
