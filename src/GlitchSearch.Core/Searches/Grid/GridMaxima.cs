using System.Runtime.CompilerServices;

namespace GlitchSearch.Searches;

/// <summary>
/// All that is kept of a grid, in memory that does not grow with it: the largest 2F over each pair of axes, and the
/// loudest point of each of some thousand regions. The order in which points come does not matter.
/// </summary>
internal sealed class GridMaxima
{
    public const int MostBins = 512;

    private const double MostRegions = 32768;

    private readonly GridShape _shape;
    private readonly int[] _regionCounts;
    private readonly int _last;

    public GridMaxima(GridShape shape)
    {
        (_shape, _last) = (shape, shape.Order[^1]);
        Bins = [.. shape.Counts.Select(n => Math.Min(n, MostBins))];
        Pairs = Bins.Length == 1 ? [(0, 0)] : [.. Enumerable.Range(0, Bins.Length).SelectMany(x => Enumerable.Range(x + 1, Bins.Length - x - 1).Select(y => (x, y)))];
        Planes = [.. Pairs.Select(p => Filled(p.X == p.Y ? Bins[p.X] : Bins[p.X] * Bins[p.Y]))];

        _regionCounts = [.. shape.Counts];
        while (_regionCounts.Aggregate(1.0, (x, y) => x * y) > MostRegions)
        {
            ref var longest = ref _regionCounts[Array.IndexOf(_regionCounts, _regionCounts.Max())];
            longest -= Math.Max(1, longest / 4);
        }

        RegionTwoF = Filled(_regionCounts.Aggregate((x, y) => x * y));
        RegionPoint = new long[RegionTwoF.Length];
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

    /// <summary>Takes consecutive points along the fastest axis, of which the first is at <paramref name="positions"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(long firstPoint, ReadOnlySpan<int> positions, ReadOnlySpan<double> twoF)
    {
        var (counts, region, most) = (_shape.Counts, 0, double.NegativeInfinity);
        foreach (var axis in _shape.Order.AsSpan(..^1))
        {
            region = region * _regionCounts[axis] + Scale(positions[axis], _regionCounts[axis], counts[axis]);
        }

        Span<int> bins = stackalloc int[twoF.Length];
        for (var i = 0; i < twoF.Length; i++)
        {
            bins[i] = Scale(positions[_last] + i, Bins[_last], counts[_last]);
            most = twoF[i] > most ? twoF[i] : most;
            Offer(region * _regionCounts[_last] + Scale(positions[_last] + i, _regionCounts[_last], counts[_last]), twoF[i], firstPoint + i);
        }

        for (var p = 0; p < Pairs.Length; p++)
        {
            var ((x, y), plane) = (Pairs[p], Planes[p]);
            var row = x == _last ? 0 : Scale(positions[x], Bins[x], counts[x]) * Bins[y];
            var column = y == _last ? 0 : Scale(positions[y], Bins[y], counts[y]);
            var stride = y == _last ? 1 : x == _last ? Bins[y] : 0;
            for (var i = 0; i < (stride == 0 ? 1 : twoF.Length); i++)
            {
                ref var cell = ref plane[row + column + stride * bins[i]];
                cell = double.MaxNative(cell, stride == 0 ? most : twoF[i]);
            }
        }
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

    private static double[] Filled(int length) => [.. Enumerable.Repeat(double.NegativeInfinity, length)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Scale(int position, int bins, int count) => bins == count ? position : (int)((long)position * bins / count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Offer(int region, double twoF, long point)
    {
        if (twoF > RegionTwoF[region] || (twoF == RegionTwoF[region] && point < RegionPoint[region]))
        {
            (RegionTwoF[region], RegionPoint[region]) = (twoF, point);
        }
    }
}
