using System.Numerics;
using System.Runtime.CompilerServices;
using GlitchSearch.Data;

namespace GlitchSearch.Statistics;

/// <summary>The bins from <paramref name="First"/> to <paramref name="Last"/>, ends included.</summary>
internal readonly record struct BinRange(int First, int Last)
{
    public int Count => Last - First + 1;
}

/// <summary>The bins that a box of templates may reach, divided by the noise amplitude, and the weight of each SFT.</summary>
internal sealed class WhitenedData
{
    /// <summary>The floats of one bin of a group: 16 real parts, then 16 imaginary ones.</summary>
    public const int Stride = 2 * SftLayout.Lanes;

    // The block kernel fits its polynomials a little beyond the templates that it serves.
    private const double Margin = 0.1;

    // An SFT's weight averages the noise over this many more bins on each side, which agrees best with LALSuite's.
    private const int WeightMargin = 8;

    private readonly double[]? _assumedPower;
    private readonly BinRange _band;

    // The running medians while the bins are being whitened, where the layout keeps them.
    private readonly double[][]? _medians;

    /// <summary>Prepares each group for its part of <paramref name="track"/>, which <see cref="Band"/> has accepted.</summary>
    public WhitenedData(SftLayout layout, NoiseLevels? assumed, Interval[] track, BinRange band, RunContext context)
    {
        var data = layout.Data;
        Layout = layout;
        var lastBin = data.FirstBin + data.BinCount - 1;
        _band = new(Math.Max(data.FirstBin, band.First - WeightMargin), Math.Min(lastBin, band.Last + WeightMargin));
        _assumedPower = assumed?.For(data.Detectors, "AssumeSqrtSn").Select(level => data.SftDuration * level * level / 2).ToArray();
        if (assumed is null && data.Heterodyne is null && data.BinCount < RunningMedian.Window)
        {
            throw new InputException(Invariant(
                $"The data has {data.BinCount} bins, and the running median of the noise needs {RunningMedian.Window}. ")
                + Invariant($"Load a band of {RunningMedian.Window / data.SftDuration:G3} Hz or more, or give AssumeSqrtSn."));
        }

        TrackDrift = track.Max(bins => bins.Middle) - track.Min(bins => bins.Middle);
        Ranges = new BinRange[track.Length];
        Offsets = new int[track.Length];
        long length = 0;
        for (var group = 0; group < track.Length; group++)
        {
            Ranges[group] = new(
                Math.Max(band.First, (int)Math.Floor(track[group].Low - Margin) - TemplateBounds.BinsBelow),
                Math.Min(band.Last, (int)Math.Floor(track[group].High + Margin) + TemplateBounds.BinsAbove));
            Offsets[group] = (int)length;
            length += (long)Ranges[group].Count * Stride;
        }

        if (length > 2 * Limits.BinsPerDetector)
        {
            throw new InputException(Invariant(
                $"The search would hold {length / 2} bins at once; the limit is {Limits.BinsPerDetector}. Narrow F0, or split the search."));
        }

        (Bins, RootWeights) = (new((int)length), new(layout.SlotCount));
        _medians = assumed is null && data.Heterodyne is null ? layout.Noise?.Holding(_band, context) : null;
        var weights = new double[layout.SlotCount];
        var energies = new (double Total, double Peak)[layout.SlotCount];
        context.For(layout.GroupCount, () => (new RunningMedian(), new double[SftLayout.Lanes * _band.Count]), (group, scratch) =>
        {
            context.Report("Estimating the noise", (double)group / layout.GroupCount);
            Whiten(group, scratch.Item1, scratch.Item2, weights, energies);
        });

        _medians = null;
        var heaviest = weights.Max();
        if (!(heaviest > 0))
        {
            throw new InputException("Every SFT is zero or not a number in the band that is searched. "
                + "Check the data, or give AssumeSqrtSn for data without noise.");
        }

        // Dividing by a running median, which scatters, leaves a little more than 1.
        var noisePerBin = assumed is null ? 1.01 : 1;
        double excess = 0, peaks = 0;
        for (var slot = 0; slot < weights.Length; slot++)
        {
            RootWeights[slot] = (float)Math.Sqrt(weights[slot] / heaviest);
            LoudestPower = Math.Max(LoudestPower, energies[slot].Total * weights[slot] / heaviest);
            excess += weights[slot] > 0 ? energies[slot].Total - noisePerBin * Ranges[slot / SftLayout.Lanes].Count : 0;
            peaks += energies[slot].Peak;
            UnusableCount += weights[slot] == 0 && layout.Sfts[slot].Detector >= 0 ? 1 : 0;
        }

        // In a wide band the excess is mostly lines, or an error in the noise. A signal leaves 0.77 of its power, on average, in one bin.
        ExcessPower = Math.Min(excess, peaks / 0.77);
        AssumedPowerRatios = [.. (_assumedPower ?? []).Select((power, d) => Ratio(data.Series[d], power))];
        Gain = data.SftDuration / 2 * Math.Sqrt(heaviest * SftTaper.Of(data.Series[0].Window).Efficiency);
    }

    public SftLayout Layout { get; }

    /// <summary>The bins held for each group.</summary>
    public BinRange[] Ranges { get; }

    /// <summary>Where each group starts in <see cref="Bins"/>.</summary>
    public int[] Offsets { get; }

    public AlignedArray<float> Bins { get; }

    /// <summary>The square root of each slot's weight, at most 1; zero for an empty slot or an unusable SFT.</summary>
    public AlignedArray<float> RootWeights { get; }

    /// <summary>z of an SFT, per unit of strain and of weighted antenna pattern.</summary>
    public double Gain { get; }

    /// <summary>With assumed noise, each detector's measured power near the band over the assumed one; 1 where too few SFTs tell.</summary>
    public double[] AssumedPowerRatios { get; }

    /// <summary>The most whitened power, times its weight, in the bins held of any one SFT.</summary>
    public double LoudestPower { get; }

    /// <summary>About the most F that a signal in the bins held can have, from the whitened power that noise does not explain.</summary>
    public double ExcessPower { get; }

    /// <summary>The bins over which the middle of the box of templates moves during the data.</summary>
    public double TrackDrift { get; }

    /// <summary>The number of SFTs left out for being zero or not finite.</summary>
    public int UnusableCount { get; }

    /// <summary>Prepares the data for a box of templates, or says which band that would take.</summary>
    public static WhitenedData For(SftLayout layout, NoiseLevels? assumed, TemplateBounds bounds, RunContext context)
    {
        var track = bounds.Track(layout);
        return new(layout, assumed, track, Band(layout.Data, track), context);
    }

    /// <summary>The bins that a track needs, or null where the data lacks some of them.</summary>
    public static BinRange? TryBand(SftData data, Interval[] track)
    {
        var (first, last) = Needed(track);
        var isHeld = first >= data.FirstBin && last < (double)data.FirstBin + data.BinCount;
        return isHeld && HeterodyneBand.Holds(data, track) ? new((int)first, (int)last) : null;
    }

    /// <summary>The bins that a track needs; refuses a track that leaves the data.</summary>
    public static BinRange Band(SftData data, Interval[] track)
    {
        var (first, last) = Needed(track);
        if (data.Heterodyne is not null)
        {
            return TryBand(data, track) ?? throw HeterodyneBand.Refusal(data, track);
        }

        return TryBand(data, track) ?? throw new InputException(Invariant(
            $"The templates need the band {first / data.SftDuration:F5} to {last / data.SftDuration:F5} Hz ")
            + "(Doppler shift, spin-down, jumps and 8 bins each side), "
            + Invariant($"but the data covers {data.MinFrequency:F5} to {data.MaxFrequency:F5} Hz. ")
            + "Load a wider band, or narrow or correct F0, F1, ReferenceTime, the jumps or the sky.");
    }

    /// <summary>One whitened bin of one slot.</summary>
    public Complex this[int slot, int bin]
    {
        get
        {
            var (group, lane) = Math.DivRem(slot, SftLayout.Lanes);
            var row = Bins.Span.Slice(Offsets[group], Ranges[group].Count * Stride)[((bin - Ranges[group].First) * Stride)..];
            return new(row[lane], row[SftLayout.Lanes + lane]);
        }
    }

    // From the median of up to 200 SFTs in a bin on each side of the band; the quieter side has less of a loud signal.
    private double Ratio(SftSeries series, double assumed)
    {
        if (series.Blocks is { } blocks)
        {
            return MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace(
                [.. blocks.NoisePowers.Select((power, sft) => power / blocks.NoisePower(sft, assumed))]);
        }

        int[] sfts = [.. Enumerable.Range(0, 200).Select(i => (int)((long)i * series.Count / 200)).Distinct()];
        double Measure(int bin) => MathNet.Numerics.Statistics.ArrayStatistics.MedianInplace(
            [.. sfts.Select(i => Math.Pow(series.GetBin(i, Math.Clamp(bin - Layout.Data.FirstBin, 0, series.BinCount - 1)).Magnitude, 2))])
            / Math.Log(2) / assumed;
        var ratio = Math.Min(Measure(_band.First - 30), Measure(_band.Last + 30));
        return Math.Abs(Math.Log(ratio)) > 8 / Math.Sqrt(sfts.Length) ? ratio : 1;
    }

    // Four sums side by side, in an order that is the same on every processor.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Sum(ReadOnlySpan<double> values)
    {
        double a = 0, b = 0, c = 0, d = 0;
        for (; values.Length >= 4; values = values[4..])
        {
            (a, b, c, d) = (a + values[0], b + values[1], c + values[2], d + values[3]);
        }

        foreach (var value in values)
        {
            a += value;
        }

        return a + b + c + d;
    }

    private static (double First, double Last) Needed(Interval[] track)
    {
        var whole = track[0];
        foreach (var part in track)
        {
            whole = new(Math.Min(whole.Low, part.Low), Math.Max(whole.High, part.High));
        }

        return (Math.Floor(whole.Low) - TemplateBounds.BinsBelow, Math.Floor(whole.High) + TemplateBounds.BinsAbove);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Whiten(int group, RunningMedian median, double[] power, double[] weights, (double Total, double Peak)[] energies)
    {
        var (data, range, count) = (Layout.Data, Ranges[group], 0);
        var sfts = new (SftSeries Series, int Index)[SftLayout.Lanes];
        foreach (var (detector, index) in Layout.Sfts.AsSpan(group * SftLayout.Lanes, SftLayout.Lanes))
        {
            if (detector >= 0)
            {
                var known = data.Series[detector].Blocks?.NoisePower(index, _assumedPower?[detector]) ?? _assumedPower?[detector];
                power.AsSpan(count * _band.Count, known is null ? 0 : _band.Count).Fill(known ?? 0);
                sfts[count++] = (data.Series[detector], index);
            }
        }

        for (var lane = 0; _assumedPower is null && data.Heterodyne is null && _medians is null
            && lane < count; lane += RunningMedian.Lanes)
        {
            var some = sfts.AsSpan(lane, Math.Min(RunningMedian.Lanes, count - lane));
            median.Estimate(some, _band.First - data.FirstBin, _band.Count, power.AsSpan(lane * _band.Count), data.FirstBin);
        }

        var target = Bins.Span.Slice(Offsets[group], range.Count * Stride);
        for (var lane = 0; lane < count; lane++)
        {
            var noise = power.AsSpan(lane * _band.Count, _band.Count);
            for (int bin = _band.First, block = 0; _medians is not null && bin <= _band.Last; block++)
            {
                var length = Math.Min(NoiseBlocks.Size - bin % NoiseBlocks.Size, _band.Last + 1 - bin);
                _medians[block].AsSpan((group * SftLayout.Lanes + lane) * NoiseBlocks.Size + bin % NoiseBlocks.Size, length)
                    .CopyTo(noise[(bin - _band.First)..]);
                bin += length;
            }

            var row = sfts[lane].Series.Row(sfts[lane].Index)[(2 * (range.First - data.FirstBin))..];
            double total = Sum(noise), energy = 0, peak = 0;
            for (var k = 0; k < range.Count; k++)
            {
                var scale = 1 / Math.Sqrt(noise[range.First - _band.First + k]);
                float re = (float)(row[2 * k] * scale), im = (float)(row[2 * k + 1] * scale);
                (target[k * Stride + lane], target[k * Stride + SftLayout.Lanes + lane]) = (re, im);
                var square = (double)re * re + (double)im * im;
                energy += square;
                peak = double.MaxNative(peak, square);
            }

            if (energy > 0 && double.IsFinite(energy) && double.IsFinite(total))
            {
                weights[group * SftLayout.Lanes + lane] = _band.Count / total;
                energies[group * SftLayout.Lanes + lane] = (energy, peak);
                continue;
            }

            for (var k = 0; k < 2 * range.Count; k++)
            {
                target[k * SftLayout.Lanes + lane] = 0;
            }
        }
    }
}
