using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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

    /// <summary>How many SFTs one call takes.</summary>
    public static int Lanes => Vector<int>.Count;

    /// <summary>Fills <paramref name="power"/>[lane * count + k] for the bins from <paramref name="first"/> on, counted in the band.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Estimate(ReadOnlySpan<(SftSeries Series, int Index)> sfts, int first, int count, Span<double> power)
    {
        var lastStart = sfts[0].Series.BinCount - Window;
        var origin = Math.Clamp(first - Half, 0, lastStart);
        var length = Math.Clamp(first + count - 1 - Half, 0, lastStart) + Window - origin;
        if (_keys.Length < length * Lanes)
        {
            _keys = new int[length * Lanes];
        }

        // A key sorts like the power, to 1e-4 of it, and ends in the bin's index: no two in a window are equal.
        for (var lane = 0; lane < sfts.Length; lane++)
        {
            var row = MemoryMarshal.Cast<float, Vector2>(sfts[lane].Series.Row(sfts[lane].Index)).Slice(origin, length);
            ref var key = ref _keys[lane];
            for (var k = 0; k < row.Length; k++)
            {
                var squares = Vector128.WidenLower(row[k].AsVector128Unsafe());
                Unsafe.Add(ref key, k * Lanes) = (int)(BitConverter.DoubleToInt64Bits(Vector128.Sum(squares * squares)) >> 32);
            }
        }

        var keys = MemoryMarshal.Cast<int, Vector<int>>(_keys.AsSpan());
        for (var k = 0; k < length; k++)
        {
            keys[k] = (keys[k] & new Vector<int>(int.MaxValue & ~IndexMask)) | new Vector<int>(k & IndexMask);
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

            median.CopyTo(chosen);
            for (var lane = 0; lane < sfts.Length; lane++)
            {
                var bin = origin + start + ((chosen[lane] - start) & IndexMask);
                power[lane * count + k] = Power(sfts[lane].Series.Bins, sfts[lane].Index * (lastStart + Window) + bin) * correction;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(ReadOnlySpan<float> bins, int k) => (double)bins[2 * k] * bins[2 * k] + (double)bins[2 * k + 1] * bins[2 * k + 1];

    // Builds the median bit by bit: the largest number with at most half of the keys below it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<int> Select(ReadOnlySpan<Vector<int>> window)
    {
        var median = Vector<int>.Zero;
        for (var bit = 30; bit >= 0; bit--)
        {
            Vector<int> trial = median | new Vector<int>(1 << bit), below = Vector<int>.Zero;
            foreach (var key in window)
            {
                below += (key - trial) >>> 31;
            }

            median = Vector.ConditionalSelect(Vector.GreaterThan(below, new(Half)), median, trial);
        }

        return median;
    }

    // One key has left and one has come, so the median stays or moves to a neighbour in rank.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector<int> Slide(Vector<int> median, Vector<int> left, ReadOnlySpan<Vector<int>> window)
    {
        // As unsigned differences, keys on the wrong side wrap round and lose.
        Vector<uint> up = Vector<uint>.AllBitsSet, down = Vector<uint>.AllBitsSet;
        Vector<int> above = median + Vector<int>.One, below = median - Vector<int>.One;
        foreach (var key in window)
        {
            up = Vector.Min(up, Vector.AsVectorUInt32(key - above));
            down = Vector.Min(down, Vector.AsVectorUInt32(below - key));
        }

        var rises = Vector.GreaterThan(window[^1], median) & Vector.LessThanOrEqual(left, median);
        var falls = Vector.LessThan(window[^1], median) & Vector.GreaterThanOrEqual(left, median);
        return Vector.ConditionalSelect(rises, above + Vector.AsVectorInt32(up), Vector.ConditionalSelect(falls, below - Vector.AsVectorInt32(down), median));
    }
}
