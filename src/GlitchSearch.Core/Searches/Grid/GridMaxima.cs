using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GlitchSearch.Searches;

/// <summary>
/// All that is kept of a grid, in memory that does not grow with it: the largest 2F over each pair of axes, and the
/// loudest point of each of some thousand regions. The order in which points come does not matter.
/// </summary>
internal sealed class GridMaxima
{
    public const int MostBins = 512;

    private const double MostRegions = 32768;
    private const int MostTabulated = 4096;

    private readonly int[] _counts, _regionCounts, _regionStrides;
    private readonly long[] _pointStrides;

    // For each axis that is short enough: each position's share of a region's index.
    private readonly int[]?[] _regionsAlong;
    private readonly double[] _binMaxima = new double[MostBins];

    public GridMaxima(GridShape shape)
    {
        _counts = shape.Counts;
        Bins = [.. _counts.Select(count => Math.Min(count, MostBins))];
        var axes = Enumerable.Range(0, Bins.Length);
        Pairs = Bins.Length == 1 ? [(0, 0)] : [.. axes.SelectMany(x => axes.Where(y => y > x).Select(y => (x, y)))];
        Planes = [.. Pairs.Select(p => Filled(p.X == p.Y ? Bins[p.X] : Bins[p.X] * Bins[p.Y]))];

        _regionCounts = [.. _counts];
        while (_regionCounts.Aggregate(1.0, (x, y) => x * y) > MostRegions)
        {
            ref var longest = ref _regionCounts[Array.IndexOf(_regionCounts, _regionCounts.Max())];
            longest -= Math.Max(1, longest / 4);
        }

        _regionStrides = new int[_counts.Length];
        _pointStrides = new long[_counts.Length];
        _regionsAlong = new int[_counts.Length][];
        var regions = 1;
        var points = 1L;
        foreach (var axis in Enumerable.Reverse(shape.Order))
        {
            _regionStrides[axis] = regions;
            _pointStrides[axis] = points;
            if (_counts[axis] <= MostTabulated)
            {
                _regionsAlong[axis] = [.. Enumerable.Range(0, _counts[axis]).Select(position => Region(axis, position))];
            }

            regions *= _regionCounts[axis];
            points *= _counts[axis];
        }

        RegionTwoF = Filled(regions);
        RegionPoint = new long[regions];
    }

    /// <summary>The length of each axis in the projections.</summary>
    public int[] Bins { get; }

    /// <summary>The axes of each plane; a grid of one axis has it paired with itself.</summary>
    public (int X, int Y)[] Pairs { get; }

    /// <summary>The largest 2F at [x bin * y bins + y bin]; negative infinity where there was none.</summary>
    public double[][] Planes { get; }

    public double[] RegionTwoF { get; }

    public long[] RegionPoint { get; }

    public Array[] State => [RegionTwoF, RegionPoint, .. Planes];

    /// <summary>Takes consecutive points along an axis, of which the first is at <paramref name="positions"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> positions, int axis, ReadOnlySpan<double> twoF)
    {
        var (region, point) = Origin(positions, axis);
        var first = positions[axis];
        for (var i = 0; i < twoF.Length; i++)
        {
            Offer(region + Region(axis, first + i), twoF[i], point + (first + i) * _pointStrides[axis]);
        }

        if (Bins[axis] == _counts[axis])
        {
            Project(positions, axis, first, twoF);
            return;
        }

        var firstBin = Bin(axis, first);
        var maxima = _binMaxima.AsSpan(0, Bin(axis, first + twoF.Length - 1) - firstBin + 1);
        maxima.Fill(double.NegativeInfinity);
        for (var i = 0; i < twoF.Length; i++)
        {
            ref var most = ref maxima[Bin(axis, first + i) - firstBin];
            most = double.MaxNative(most, twoF[i]);
        }

        Project(positions, axis, firstBin, maxima);
    }

    /// <summary>The same for thousands of points, of which few are the loudest of their bin or region.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLong(ReadOnlySpan<int> positions, int axis, ReadOnlySpan<float> twoF)
    {
        var (region, point) = Origin(positions, axis);
        var first = positions[axis];
        var firstBin = Bin(axis, first);
        var maxima = _binMaxima.AsSpan(0, Bin(axis, first + twoF.Length - 1) - firstBin + 1);
        maxima.Fill(double.NegativeInfinity);
        for (var from = first; from < first + twoF.Length;)
        {
            var bin = Bin(axis, from);
            var along = Scale(from, _regionCounts[axis], _counts[axis]);
            var to = Math.Min(End(bin, Bins[axis], _counts[axis]), End(along, _regionCounts[axis], _counts[axis]));
            var piece = twoF[(from - first)..Math.Min(twoF.Length, to - first)];
            var most = Largest(piece);
            maxima[bin - firstBin] = double.MaxNative(maxima[bin - firstBin], most);

            var index = region + along * _regionStrides[axis];
            if (most >= RegionTwoF[index])
            {
                var place = MemoryMarshal.Cast<float, int>(piece).IndexOf(BitConverter.SingleToInt32Bits(most));
                Offer(index, most, point + (from + place) * _pointStrides[axis]);
            }

            from = to;
        }

        Project(positions, axis, firstBin, maxima);
    }

    public void Merge(GridMaxima other)
    {
        for (var region = 0; region < RegionTwoF.Length; region++)
        {
            Offer(region, other.RegionTwoF[region], other.RegionPoint[region]);
        }

        foreach (var (own, theirs) in Planes.Zip(other.Planes))
        {
            for (var i = 0; i < own.Length; i++)
            {
                own[i] = Math.Max(own[i], theirs[i]);
            }
        }
    }

    private static double[] Filled(int length)
    {
        var values = new double[length];
        Array.Fill(values, double.NegativeInfinity);
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Scale(int position, int bins, int count) => bins == count ? position : (int)((long)position * bins / count);

    // The first position after a bin.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int End(int bin, int bins, int count) => (int)(((bin + 1L) * count + bins - 1) / bins);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Largest(ReadOnlySpan<float> values)
    {
        var most = values[0];
        if (values.Length < Vector<float>.Count)
        {
            foreach (var value in values)
            {
                most = float.MaxNative(most, value);
            }

            return most;
        }

        var lanes = new Vector<float>(values[^Vector<float>.Count..]);
        foreach (var vector in MemoryMarshal.Cast<float, Vector<float>>(values))
        {
            lanes = Vector.MaxNative(lanes, vector);
        }

        for (var lane = 0; lane < Vector<float>.Count; lane++)
        {
            most = float.MaxNative(most, lanes[lane]);
        }

        return most;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Bin(int axis, int position) => Scale(position, Bins[axis], _counts[axis]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Region(int axis, int position) =>
        _regionsAlong[axis]?[position] ?? Scale(position, _regionCounts[axis], _counts[axis]) * _regionStrides[axis];

    // The region and the index of the point at these positions, but at the start of one axis.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (int Region, long Point) Origin(ReadOnlySpan<int> positions, int along)
    {
        var region = 0;
        var point = 0L;
        for (var axis = 0; axis < positions.Length; axis++)
        {
            if (axis != along)
            {
                region += Region(axis, positions[axis]);
                point += positions[axis] * _pointStrides[axis];
            }
        }

        return (region, point);
    }

    // Takes the maxima of consecutive bins along an axis into every plane.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(ReadOnlySpan<int> positions, int axis, int firstBin, ReadOnlySpan<double> maxima)
    {
        var most = double.NegativeInfinity;
        foreach (var value in maxima)
        {
            most = double.MaxNative(most, value);
        }

        for (var pair = 0; pair < Pairs.Length; pair++)
        {
            var (x, y) = Pairs[pair];
            var plane = Planes[pair];
            var row = x == y ? 0 : x == axis ? firstBin : Bin(x, positions[x]);
            var cell = row * Bins[y] + (y == axis ? firstBin : Bin(y, positions[y]));
            if (x != axis && y != axis)
            {
                plane[cell] = double.MaxNative(plane[cell], most);
                continue;
            }

            var stride = y == axis ? 1 : Bins[y];
            foreach (var value in maxima)
            {
                plane[cell] = double.MaxNative(plane[cell], value);
                cell += stride;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int region, double twoF, long point)
    {
        if (twoF > RegionTwoF[region] || (twoF == RegionTwoF[region] && point < RegionPoint[region]))
        {
            (RegionTwoF[region], RegionPoint[region]) = (twoF, point);
        }
    }
}
