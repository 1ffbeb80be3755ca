using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;

namespace GlitchSearch.Statistics;

/// <summary>
/// The SFTs of all detectors in the order of their midpoints, in groups of 16 slots that lie close in time, with each
/// one's detector state. A group that ends early is padded with empty slots, so any stretch of time is a range of slots.
/// </summary>
internal sealed class SftLayout
{
    public const int Lanes = 16;

    /// <summary>The rows of <see cref="Precise"/> in a group: the site's position, then the midpoint plus the Einstein delay.</summary>
    public const int TimeRow = 3, PreciseRows = 4;

    /// <summary>The rows of <see cref="Rough"/>: three-vectors, each followed by its part that needs no sky; then the tensor.</summary>
    public const int VelocityRow = 0, SunRow = 4, SunRateRow = 8, ResponseRow = 12, RoughRows = 18;

    private const double LongestGroup = 8 * 3600;

    private readonly int[] _buckets;
    private readonly double _bucketsPerSecond;

    public SftLayout(SftData data, RunContext context)
    {
        DataSpan.RequireEphemeris(data);
        (Data, MidTime) = (data, data.MidTime);
        (Sfts, Times) = Arrange(data);
        GroupCount = Times.Length / Lanes;
        _bucketsPerSecond = Times.Length / data.Duration;
        _buckets = new int[Times.Length + 2];
        for (int bucket = 0, slot = 0; bucket < _buckets.Length; bucket++)
        {
            while (slot < Times.Length && Bucket(Times[slot]) < bucket)
            {
                slot++;
            }

            _buckets[bucket] = slot;
        }

        (Precise, Rough) = (new(PreciseRows * Times.Length), new(RoughRows * Times.Length));
        Detector[] detectors = [.. data.Detectors.Select(Detector.Named)];
        context.For(GroupCount, group => Fill(group, detectors));
    }

    public SftData Data { get; }

    /// <summary>The running medians that its users share; null where each works out its own.</summary>
    public NoiseBlocks? Noise { get; private set; }

    /// <summary>The GPS time from which the kernels count, and at which they take spins.</summary>
    public double MidTime { get; }

    public int GroupCount { get; }

    public int SlotCount => Times.Length;

    /// <summary>The SFT in each slot; the detector is -1 in an empty one.</summary>
    public (int Detector, int Index)[] Sfts { get; }

    /// <summary>The GPS midpoint in each slot; an empty one repeats the slot before it.</summary>
    public double[] Times { get; }

    /// <summary>[group][row][lane], in light-seconds and seconds from <see cref="MidTime"/>.</summary>
    public AlignedArray<double> Precise { get; }

    /// <summary>[group][row][lane], for what single precision holds well enough.</summary>
    public AlignedArray<float> Rough { get; }

    /// <summary>The layout of some data that all follow-ups of it share, for as long as any of them runs or the memory is not needed.</summary>
    public static SftLayout Shared(SftData data, RunContext context)
    {
        lock (data.Prepared)
        {
            // A copy of the data, which may have another ephemeris, has the same slot.
            if (data.Prepared.TryGetTarget(out var kept) && kept is SftLayout layout && ReferenceEquals(layout.Data, data))
            {
                return layout;
            }

            layout = new(data, context);
            layout.Noise = new(layout);
            data.Prepared.SetTarget(layout);
            return layout;
        }
    }

    /// <summary>The first slot whose midpoint is at or after a GPS time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SlotAt(double time)
    {
        var bucket = Bucket(time);
        int low = _buckets[bucket], high = _buckets[bucket + 1];
        while (high - low > 1)
        {
            var middle = (low + high) >> 1;
            (low, high) = Times[middle] < time ? (middle + 1, high) : (low, middle);
        }

        // Without a branch, which would be a coin toss. Where the bucket is empty, the time read does not count.
        return low + Unsafe.BitCast<bool, byte>((low < high) & (Times[Math.Min(low, Times.Length - 1)] < time));
    }

    /// <summary>The slots at which <paramref name="count"/> segments of equal duration begin, and the slot count.</summary>
    public int[] EqualSegments(int count) =>
        [.. Enumerable.Range(0, count).Select(k => SlotAt(Data.StartTime + Data.Duration * k / count)), SlotCount];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Position(int slot) =>
        new(Precise[Index(slot, PreciseRows, 0)], Precise[Index(slot, PreciseRows, 1)], Precise[Index(slot, PreciseRows, 2)]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3D Velocity(int slot) =>
        new(Rough[Index(slot, RoughRows, 0)], Rough[Index(slot, RoughRows, 1)], Rough[Index(slot, RoughRows, 2)]);

    /// <summary>The range of a group's velocities along a direction, and the greatest speed among them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (Interval Along, double Speed) Velocities(int group, Vector3D direction)
    {
        ReadOnlySpan<float> rows = Rough.Span.Slice(Index(group * Lanes, RoughRows, VelocityRow), 3 * Lanes);
        Vector128<float> low = Vector128.Create(1f), high = -low, square = default;
        for (var lane = 0; lane < Lanes; lane += 4)
        {
            var x = Vector128.Create(rows[lane..]);
            var y = Vector128.Create(rows[(Lanes + lane)..]);
            var z = Vector128.Create(rows[(2 * Lanes + lane)..]);
            var along = x * (float)direction.X + y * (float)direction.Y + z * (float)direction.Z;
            low = Vector128.MinNative(low, along);
            high = Vector128.MaxNative(high, along);
            square = Vector128.MaxNative(square, x * x + y * y + z * z);
        }

        static float Most(Vector128<float> v) => float.MaxNative(float.MaxNative(v[0], v[1]), float.MaxNative(v[2], v[3]));
        return (new(-Most(-low), Most(high)), Math.Sqrt(Most(square)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Index(int slot, int rows, int row) => (slot / Lanes * rows + row) * Lanes + slot % Lanes;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bucket(double time) => Math.Clamp((int)((time - Data.StartTime) * _bucketsPerSecond), 0, Times.Length);

    private static ((int, int)[] Sfts, double[] Times) Arrange(SftData data)
    {
        var (sfts, times) = (new List<(int, int)>(data.SftCount + Lanes), new List<double>(data.SftCount + Lanes));
        SftSeries[] series = [.. data.Series];
        var next = new int[series.Length];
        var longest = Math.Max(LongestGroup, Lanes * data.SftDuration);
        while (true)
        {
            var (earliest, time) = (-1, double.PositiveInfinity);
            for (var d = 0; d < series.Length; d++)
            {
                if (next[d] < series[d].Count && series[d].Times[next[d]] + data.SftDuration / 2 < time)
                {
                    (earliest, time) = (d, series[d].Times[next[d]] + data.SftDuration / 2);
                }
            }

            while (times.Count % Lanes != 0 && time - times[times.Count / Lanes * Lanes] >= longest)
            {
                sfts.Add((-1, 0));
                times.Add(times[^1]);
            }

            if (earliest < 0)
            {
                return ([.. sfts], [.. times]);
            }

            sfts.Add((earliest, next[earliest]++));
            times.Add(time);
        }
    }

    private void Fill(int group, Detector[] detectors)
    {
        var firstSlot = group * Lanes;
        var start = Times[firstSlot];
        var span = Times[firstSlot + Lanes - 1] - start;

        // A table's own steps are not smooth enough to interpolate, and over less than an hour rounding would spoil the velocity.
        var interpolates = span is >= 3600 and <= EarthState.LongestInterpolation && Data.Ephemeris == Ephemeris.De405;
        var first = interpolates ? EarthState.At(start, Data.Ephemeris) : default;
        var last = interpolates ? EarthState.At(start + span, Data.Ephemeris) : default;
        DetectorState state = default;
        for (var slot = firstSlot; slot < firstSlot + Lanes; slot++)
        {
            if (Sfts[slot].Detector >= 0)
            {
                var time = Times[slot];
                var earth = interpolates ? EarthState.Between(first, last, span, time - start) : EarthState.At(time, Data.Ephemeris);
                state = new(detectors[Sfts[slot].Detector], time, earth);
            }

            var precise = Precise.Span[Index(slot, PreciseRows, 0)..];
            precise[0] = state.Site.Position.X;
            precise[Lanes] = state.Site.Position.Y;
            precise[2 * Lanes] = state.Site.Position.Z;
            precise[TimeRow * Lanes] = Times[slot] - MidTime + state.Einstein;

            var rough = Rough.Span[Index(slot, RoughRows, 0)..];
            var (fromSun, sunVelocity) = state.FromSun;
            var distance = fromSun.Length;
            var response = state.Response;
            Write(rough, VelocityRow, state.Site.Velocity);
            Write(rough, SunRow, fromSun);
            Write(rough, SunRateRow, sunVelocity);
            Write(rough, ResponseRow, new(response.XX, response.XY, response.XZ));
            Write(rough, ResponseRow + 3, new(response.YY, response.YZ, response.ZZ));
            rough[(VelocityRow + 3) * Lanes] = (float)state.EinsteinRate;
            rough[(SunRow + 3) * Lanes] = (float)distance;
            rough[(SunRateRow + 3) * Lanes] = (float)(fromSun.Dot(sunVelocity) / distance);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Write(Span<float> rows, int row, Vector3D vector)
    {
        rows[row * Lanes] = (float)vector.X;
        rows[(row + 1) * Lanes] = (float)vector.Y;
        rows[(row + 2) * Lanes] = (float)vector.Z;
    }
}
