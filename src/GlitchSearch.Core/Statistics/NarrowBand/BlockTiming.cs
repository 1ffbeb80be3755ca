using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using GlitchSearch.Signals;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>
/// When the wave that passes the middle of each block was emitted, for a direction near a tile's and an orbit. Derivatives
/// are by the time at which the tile's own wave passes the barycentre. One instance serves one thread.
/// </summary>
internal abstract class BlockTiming(int blocks)
{
    /// <summary>The time of emission, from mid-span.</summary>
    public AlignedArray<double> Emission { get; } = new(blocks);

    /// <summary>Its first derivative.</summary>
    public AlignedArray<double> Rate { get; } = new(blocks);

    /// <summary>Its second derivative.</summary>
    public AlignedArray<double> Bend { get; } = new(blocks);

    public static BlockTiming Create(NarrowBandTables tables) => VectorWidth.Create(tables.Bits, new Factory(tables));

    public abstract void PointAt(SkyTile tile, Vector3D direction, in OrbitElements orbit);

    private sealed class Factory(NarrowBandTables tables) : IVectorFactory<BlockTiming>
    {
        BlockTiming IVectorFactory<BlockTiming>.Create<TF, TD>() => new BlockTiming<TD>(tables.BlockCount, tables.Data.Layout.MidTime);
    }
}

internal sealed class BlockTiming<TD>(int blocks, double midTime) : BlockTiming(blocks)
    where TD : struct, IVector<TD, double>
{
    private const int MostSteps = 20;

    private readonly AlignedArray<double> _means = new(blocks), _anomalies = new(blocks), _sines = new(blocks), _cosines = new(blocks);

    [MethodImpl(AggressiveOptimization)]
    public override void PointAt(SkyTile tile, Vector3D direction, in OrbitElements orbit)
    {
        var offset = direction - tile.Direction;
        TD x = TD.Of(offset.X), y = TD.Of(offset.Y), z = TD.Of(offset.Z);
        ref double rows = ref tile.Blocks.Start, emission = ref Emission.Start, rate = ref Rate.Start;
        var count = Emission.Length;
        if (offset == default)
        {
            tile.Row(BlockRow.Arrival).CopyTo(Emission.Span);
            Rate.Span.Fill(1);
            count = 0;
        }

        for (var block = 0; block < count; block += TD.Count)
        {
            ref var row = ref Unsafe.Add(ref rows, block);
            TD.Store(TD.Load(ref row, 0) + Dot(ref Unsafe.Add(ref row, (int)BlockRow.X * count), count, x, y, z), ref emission, block);
            TD.Store(TD.Of(1) + Dot(ref Unsafe.Add(ref row, (int)BlockRow.VelocityX * count), count, x, y, z), ref rate, block);
        }

        if (orbit.Exists)
        {
            Apply(orbit);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TD Dot(ref double rows, int stride, TD x, TD y, TD z) =>
        TD.MultiplyAdd(x, TD.Load(ref rows, 0), TD.MultiplyAdd(y, TD.Load(ref rows, stride), z * TD.Load(ref rows, 2 * stride)));

    // As in OrbitProjection, X = E - turn obeys Kepler's own equation in the time of arrival.
    [MethodImpl(AggressiveOptimization)]
    private void Apply(in OrbitElements orbit)
    {
        double n = orbit.AngularRate, e = orbit.Eccentricity, p = orbit.P, q = orbit.Q;
        var turn = Math.Atan2(n * p, e - n * q);
        var shifted = Math.Sqrt(n * p * n * p + (e - n * q) * (e - n * q));
        var (sinTurn, cosTurn) = Math.SinCos(turn);
        var orbits = (midTime - orbit.Tp) / orbit.Period + (n * p * e - turn) / Math.Tau;
        TD first = TD.Of(orbits - Math.Round(orbits)), frequency = TD.Of(1 / orbit.Period), angularRate = TD.Of(n);
        TD ofCos = TD.Of(p * cosTurn + q * sinTurn), ofSin = TD.Of(q * cosTurn - p * sinTurn), constant = TD.Of(p * e);
        TD eccentricity = TD.Of(shifted), one = TD.Of(1), half = TD.Of(0.5);
        ref double emission = ref Emission.Start, rates = ref Rate.Start, bends = ref Bend.Start;
        ref double sines = ref _sines.Start, cosines = ref _cosines.Start, anomalies = ref _anomalies.Start, means = ref _means.Start;
        var count = Emission.Length;

        // Danby's (1987) start. Short loops let the processor work on several vectors at once.
        var lead = TD.Of(shifted > 0.3 ? 0.85 * shifted : 0);
        for (var block = 0; block < count; block += TD.Count)
        {
            var mean = TD.MultiplyAdd(TD.Load(ref emission, block), frequency, first);
            mean = (mean - TD.Round(mean)) * TD.Of(Math.Tau);
            TD.Store(mean, ref means, block);
            TD.Store(mean + lead - TD.WhereLess(mean, default, lead + lead), ref anomalies, block);
        }

        // A step of the second order this small leaves under 1e-11.
        var lastStep = TD.Of(3e-4 * (1 - shifted));
        var longest = one;
        for (var steps = 0; steps < MostSteps && !TD.AllAtMost(longest, lastStep); steps++)
        {
            for (var block = 0; block < count; block += TD.Count)
            {
                SinCos(TD.Load(ref anomalies, block), out var sin, out var cos);
                TD.Store(sin, ref sines, block);
                TD.Store(cos, ref cosines, block);
            }

            longest = default;
            for (var block = 0; block < count; block += TD.Count)
            {
                TD sin = TD.Load(ref sines, block), cos = TD.Load(ref cosines, block), anomaly = TD.Load(ref anomalies, block);
                var inverse = one / (one - eccentricity * cos);
                var step = TD.MultiplyAdd(eccentricity, sin, TD.Load(ref means, block) - anomaly) * inverse;
                longest = TD.Max(longest, TD.Abs(step));
                TD.Store(anomaly + step, ref anomalies, block);

                var lag = half * step * step;
                step -= lag * eccentricity * sin * inverse;
                TD.Store(TD.MultiplyAdd(cos, step, sin) - sin * lag, ref sines, block);
                TD.Store(cos - TD.MultiplyAdd(sin, step, cos * lag), ref cosines, block);
            }
        }

        // The delay, and its derivatives by the time of arrival, in which X moves at n / (1 - e cos X).
        for (var block = 0; block < count; block += TD.Count)
        {
            TD sin = TD.Load(ref sines, block), cos = TD.Load(ref cosines, block), rate = TD.Load(ref rates, block);
            var inverse = one / (one - eccentricity * cos);
            var speed = angularRate * rate * inverse;
            var wave = TD.MultiplyAdd(cos, ofCos, sin * ofSin);
            var slope = cos * ofSin - sin * ofCos;
            TD.Store(TD.Load(ref emission, block) - (wave - constant), ref emission, block);
            TD.Store(rate - slope * speed, ref rates, block);
            TD.Store(TD.MultiplyAdd(slope * inverse, eccentricity * sin, wave) * (speed * speed), ref bends, block);
        }
    }

    // Good to 1e-12 for angles up to 4: the Taylor series of a quarter of the angle, doubled twice.
    [MethodImpl(AggressiveInlining)]
    private static void SinCos(TD angle, out TD sin, out TD cos)
    {
        var x = angle * TD.Of(0.25);
        var square = x * x;
        sin = Horner(square, TD.Of(1.0 / 6227020800), -1.0 / 39916800, 1.0 / 362880, -1.0 / 5040);
        sin = x * Horner(square, sin, 1.0 / 120, -1.0 / 6, 1);
        cos = Horner(square, TD.Of(-1.0 / 87178291200), 1.0 / 479001600, -1.0 / 3628800, 1.0 / 40320);
        cos = TD.MultiplyAdd(square, Horner(square, cos, -1.0 / 720, 1.0 / 24, -1.0 / 2), TD.Of(1));
        var halfSin = (sin + sin) * cos;
        var halfCos = (cos - sin) * (cos + sin);
        sin = (halfSin + halfSin) * halfCos;
        cos = (halfCos - halfSin) * (halfCos + halfSin);
    }

    [MethodImpl(AggressiveInlining)]
    private static TD Horner(TD x, TD sum, double first, double second, double third) =>
        TD.MultiplyAdd(x, TD.MultiplyAdd(x, TD.MultiplyAdd(x, sum, TD.Of(first)), TD.Of(second)), TD.Of(third));
}
