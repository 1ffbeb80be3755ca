using System.Runtime.CompilerServices;
using GlitchSearch.Data;
using GlitchSearch.Statistics;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Vetting;

/// <summary>
/// The weight of each bin of each SFT, below 1 where a line is. Where one detector holds more power in a bin than noise can,
/// in one SFT or over days, that power counts as noise. A line then costs only the SFTs in which a template touches it.
/// </summary>
internal sealed class LineMap
{
    // The chance that noise alone lowers the weight of one bin in one average.
    private const double FalseAlarm = 1e-7;

    // A line keeps its phase from one SFT to the next, so its power misleads about as much as noise this many times as strong.
    private const double Coherence = 8;

    // The SFTs in each average: from a line that sweeps through a bin to one that stays in it.
    private static readonly int[] Lengths = [1, 4, 16, 128];

    private readonly OutlierData _data;
    private readonly WhitenedData _whitened;

    // For each slot with a line, the weight of each bin that is held for it.
    private readonly float[]?[] _weights;

    public LineMap(OutlierData data, IReadOnlyList<KnownLine> known, RunContext context)
    {
        (_data, _whitened) = (data, data.Whitened);
        _weights = new float[data.Layout.SlotCount][];
        context.For(data.DetectorSlots.Length, detector =>
        {
            FindExcess(data.DetectorSlots[detector]);
            Exclude(data.DetectorSlots[detector], data.Data.Series[detector].Detector, known);
        });
        TouchedShare = _weights.Count(weights => weights is not null) / (double)_weights.Length;
    }

    /// <summary>The share of the SFTs that have a line in any of their bins.</summary>
    public double TouchedShare { get; }

    public bool IsEmpty => TouchedShare == 0;

    /// <summary>The weights for a series of whitened powers, one for each SFT of a detector, by the same rule.</summary>
    public static float[] WeightsOf(double[] power)
    {
        double[] running = [0, .. RunningSum.Of(power)];
        float[] weights = [.. power.Select(_ => 1f)];
        foreach (var length in Lengths.Where(length => length <= power.Length))
        {
            var threshold = Threshold(length);
            for (var i = 0; i < power.Length; i++)
            {
                var first = Math.Clamp(i - length / 2, 0, power.Length - length);
                var mean = (running[first + length] - running[first]) / length;
                weights[i] = mean > threshold ? Math.Min(weights[i], WeightOf(mean)) : weights[i];
            }
        }

        return weights;
    }

    public bool Touches(int slot) => _weights[slot] is not null;

    /// <summary>The weight of a slot for a wave at a position in bins: the lower of those on either side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float At(int slot, double position)
    {
        var below = (int)Math.Floor(position) - _whitened.Ranges[slot / SftLayout.Lanes].First;
        if (_weights[slot] is not { } weights || below < 0 || below >= weights.Length - 1)
        {
            return 1;
        }

        return Math.Min(weights[below], weights[below + 1]);
    }

    // The mean of n unit exponentials is a gamma variable. The running median that whitened them has an error of its own,
    // which fattens the tail of a single bin.
    private static double Threshold(int length) => Gamma.InvCDF(length, length, 1 - FalseAlarm) * (1 + 0.25 / Math.Sqrt(length));

    private static float WeightOf(double power) => (float)(1 / (1 + Coherence * (power - 1)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindExcess(int[] slots)
    {
        var lowest = _whitened.Ranges.Min(range => range.First);
        var sums = new float[_whitened.Ranges.Max(range => range.Last) - lowest + 1];
        float[][] excess = [.. slots.Select(Excess)];
        foreach (var length in Lengths.Where(length => length <= slots.Length))
        {
            // The sums slide along with the SFTs that are averaged about each one.
            var threshold = (float)((Threshold(length) - 1) * length);
            Array.Clear(sums);
            for (int i = 0, end = 0; i < slots.Length; i++)
            {
                for (; end < Math.Clamp(i - length / 2, 0, slots.Length - length) + length; end++)
                {
                    Add(sums, RangeOf(slots[end]).First - lowest, excess[end], 1);
                    if (end >= length)
                    {
                        Add(sums, RangeOf(slots[end - length]).First - lowest, excess[end - length], -1);
                    }
                }

                var own = sums.AsSpan(RangeOf(slots[i]).First - lowest, excess[i].Length);
                for (var bin = 0; bin < own.Length; bin++)
                {
                    if (own[bin] > threshold)
                    {
                        Lower(slots[i], bin, WeightOf(1 + own[bin] / length));
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(float[] sums, int first, float[] terms, float sign)
    {
        var target = sums.AsSpan(first, terms.Length);
        for (var bin = 0; bin < terms.Length; bin++)
        {
            target[bin] += sign * terms[bin];
        }
    }

    // Capped, so that single precision keeps the noise in a sum that a loud line has passed through.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float[] Excess(int slot)
    {
        const float MostPower = 1e5f;
        var (excess, scale) = (new float[RangeOf(slot).Count], 1 / _data.NoisePower(slot));
        var bins = _whitened.Bins.Span[(_whitened.Offsets[slot / SftLayout.Lanes] + slot % SftLayout.Lanes)..];
        for (var bin = 0; bin < excess.Length; bin++)
        {
            var re = bins[bin * WhitenedData.Stride];
            var im = bins[bin * WhitenedData.Stride + SftLayout.Lanes];
            excess[bin] = Math.Min((re * re + im * im) * scale, MostPower) - 1;
        }

        return excess;
    }

    // A wave within a bin of a listed line has a bin on one side that the line's interval reaches.
    private void Exclude(int[] slots, string detector, IReadOnlyList<KnownLine> known)
    {
        var data = _whitened.Layout.Data;
        var lowest = _whitened.Ranges.Min(range => range.First) / data.SftDuration;
        var highest = _whitened.Ranges.Max(range => range.Last) / data.SftDuration;
        foreach (var (low, high) in known.SelectMany(line => line.Intervals(detector, lowest, highest)))
        {
            foreach (var slot in slots)
            {
                var range = RangeOf(slot);
                var last = Math.Min(range.Last, Math.Round(high * data.SftDuration));
                for (var bin = (int)Math.Max(range.First, Math.Round(low * data.SftDuration)); bin <= last; bin++)
                {
                    Lower(slot, bin - range.First, 0);
                }
            }
        }
    }

    private BinRange RangeOf(int slot) => _whitened.Ranges[slot / SftLayout.Lanes];

    private void Lower(int slot, int bin, float weight)
    {
        var weights = _weights[slot] ??= [.. Enumerable.Repeat(1f, RangeOf(slot).Count)];
        weights[bin] = Math.Min(weights[bin], weight);
    }
}
