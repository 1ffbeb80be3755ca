using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GlitchSearch.Data;

/// <summary>
/// The noise power of SFT bins: the median of |X|^2 over 101 bins, corrected for its bias. Near the ends of the band the
/// window stays inside it. Several SFTs go through at once, one to a vector lane. One instance serves one thread.
/// </summary>
internal sealed class RunningMedian
{
    public const int Window = 101;

    private const int Half = Window / 2, IndexMask = 127;

    // The median of 101 unit exponentials has the mean 1/51 + ... + 1/101.
    private static readonly double Correction = 1 / Enumerable.Range(Half + 1, Half + 1).Sum(j => 1.0 / j);

    private int[] _keys = [];
    private double[] _powers = [];

    /// <summary>How many SFTs one call takes.</summary>
    public static int Lanes => Vector<int>.Count;

    /// <summary>Fills <paramref name="power"/>[lane * count + k] for the bins from <paramref name="first"/> on, counted in the band.</summary>
    /// <remarks>Near ties go by the number of the bin, given that of the band's first, so they do not depend on what is asked for.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Estimate(ReadOnlySpan<(SftSeries Series, int Index)> sfts, int first, int count, Span<double> power, int firstBin = 0)
    {
        var lastStart = sfts[0].Series.BinCount - Window;
        var origin = Math.Clamp(first - Half, 0, lastStart);
        var length = Math.Clamp(first + count - 1 - Half, 0, lastStart) + Window - origin;
        if (_keys.Length < length * Lanes)
        {
            _keys = new int[length * Lanes];
            _powers = new double[length * Lanes];
        }

        // A key sorts like the power, to 1e-4 of it, and ends in the bin's index: no two in a window are equal.
        for (var lane = 0; lane < sfts.Length; lane++)
        {
            var powers = _powers.AsSpan(lane * length, length);
            Square(sfts[lane].Series.Row(sfts[lane].Index).Slice(2 * origin, 2 * length), powers);
            var bits = MemoryMarshal.Cast<double, long>(powers);
            ref var key = ref _keys[lane];
            for (var k = 0; k < bits.Length; k++)
            {
                Unsafe.Add(ref key, k * Lanes) = (int)(bits[k] >> 32);
            }
        }

        var keys = MemoryMarshal.Cast<int, Vector<int>>(_keys.AsSpan());
        for (var k = 0; k < length; k++)
        {
            keys[k] = (keys[k] & new Vector<int>(int.MaxValue & ~IndexMask)) | new Vector<int>((firstBin + origin + k) & IndexMask);
        }

        Span<int> chosen = stackalloc int[Lanes];
        var correction = Correction;
        var median = Select(keys[..Window]);
        var start = 0;
        for (var k = 0; k < count; k++)
        {
            if (Math.Clamp(first + k - Half, 0, lastStart) - origin > start)
            {
                median = Slide(median, keys[start], keys.Slice(++start, Window));
            }

            ((median - new Vector<int>(firstBin + origin + start)) & new Vector<int>(IndexMask)).CopyTo(chosen);
            for (var lane = 0; lane < sfts.Length; lane++)
            {
                power[lane * count + k] = _powers[lane * length + start + chosen[lane]] * correction;
            }
        }
    }

    // The last vector overlaps the one before it; a row is longer than any vector.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Square(ReadOnlySpan<float> row, Span<double> powers)
    {
        var pairs = MemoryMarshal.Cast<float, ulong>(row);
        for (var next = 0; next < pairs.Length; next += Lanes)
        {
            var k = Math.Min(next, pairs.Length - Lanes);
            Vector<ulong> lower = new(pairs[k..]), upper = new(pairs[(k + Lanes / 2)..]);
            Vector.Widen(Vector.AsVectorSingle(Vector.Narrow(lower, upper)), out var lowerRe, out var upperRe);
            Vector.Widen(Vector.AsVectorSingle(Vector.Narrow(lower >>> 32, upper >>> 32)), out var lowerIm, out var upperIm);
            (lowerRe * lowerRe + lowerIm * lowerIm).CopyTo(powers[k..]);
            (upperRe * upperRe + upperIm * upperIm).CopyTo(powers[(k + Lanes / 2)..]);
        }
    }

    // Builds the median bit by bit: the largest number with at most half of the keys below it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<int> Select(ReadOnlySpan<Vector<int>> window)
    {
        ref var first = ref MemoryMarshal.GetReference(window[..Window]);
        var median = Vector<int>.Zero;
        for (var bit = 30; bit >= 0; bit--)
        {
            // Two counts run side by side, as each sum waits for the one before.
            var trial = median | new Vector<int>(1 << bit);
            Vector<int> even = (window[0] - trial) >>> 31, odd = Vector<int>.Zero;
            for (var k = 1; k < Window; k += 2)
            {
                odd += (Unsafe.Add(ref first, k) - trial) >>> 31;
                even += (Unsafe.Add(ref first, k + 1) - trial) >>> 31;
            }

            median = Vector.ConditionalSelect(Vector.GreaterThan(even + odd, new(Half)), median, trial);
        }

        return median;
    }

    // One key has left and one has come, so the median stays or moves to a neighbour in rank.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<int> Slide(Vector<int> median, Vector<int> left, ReadOnlySpan<Vector<int>> window)
    {
        var rises = Vector.GreaterThan(window[^1], median) & Vector.LessThanOrEqual(left, median);
        var falls = Vector.LessThan(window[^1], median) & Vector.GreaterThanOrEqual(left, median);

        // Flipping every bit turns the order round, so one search upwards serves both ways. As unsigned differences, keys on
        // the wrong side wrap round and lose.
        ref var first = ref MemoryMarshal.GetReference(window[..Window]);
        var above = (median ^ falls) + Vector<int>.One;
        Vector<uint> even = Vector.AsVectorUInt32((first ^ falls) - above), odd = even;
        for (var k = 1; k < Window; k += 2)
        {
            odd = Vector.Min(odd, Vector.AsVectorUInt32((Unsafe.Add(ref first, k) ^ falls) - above));
            even = Vector.Min(even, Vector.AsVectorUInt32((Unsafe.Add(ref first, k + 1) ^ falls) - above));
        }

        return Vector.ConditionalSelect(rises | falls, (above + Vector.AsVectorInt32(Vector.Min(even, odd))) ^ falls, median);
    }
}
