using System.Runtime.CompilerServices;
using GlitchSearch.Astronomy;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>What <see cref="DetectorState"/> gives for a sky position, for a range of whole groups at once.</summary>
internal static class SkyProjection<TF, TD>
    where TF : struct, IVector<TF, float>
    where TD : struct, IVector<TD, double>
{
    private const int Lanes = SftLayout.Lanes;

    // Beyond this |s| + n.s, 16 degrees from the Sun, the Shapiro rate is under 2e-11 and not worth its loads.
    private const float FarFromSun = 20;

    /// <summary>Writes each slot's barycentric time from mid-span, and its bins per hertz.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Timing(SftLayout layout, Vector3D n, int from, int to, ref double tau, ref double scale)
    {
        TF x = TF.Of((float)n.X), y = TF.Of((float)n.Y), z = TF.Of((float)n.Z);
        TF limb = TF.Of((float)DetectorState.SolarLimb), shapiro = TF.Of((float)DetectorState.ShapiroScale);
        TD wideX = TD.Of(n.X), wideY = TD.Of(n.Y), wideZ = TD.Of(n.Z), duration = TD.Of(layout.Data.SftDuration);
        ref var roughRows = ref layout.Rough.Start;
        ref var preciseRows = ref layout.Precise.Start;
        for (var slot = from; slot < to; slot += TF.Count)
        {
            ref var rough = ref Unsafe.Add(ref roughRows, (slot & -Lanes) * SftLayout.RoughRows + (slot & (Lanes - 1)));
            ref var precise = ref Unsafe.Add(ref preciseRows, (slot & -Lanes) * SftLayout.PreciseRows + (slot & (Lanes - 1)));
            var path = Along(ref rough, SftLayout.SunRow, x, y, z);
            var pathRate = TF.Sum(path) > FarFromSun * TF.Count
                ? default
                : TF.WhereLess(limb, path, Along(ref rough, SftLayout.SunRateRow, x, y, z) * TF.Reciprocal(path));
            var (rateLower, rateUpper) = TD.Widen(TF.MultiplyAdd(shapiro, pathRate, Along(ref rough, SftLayout.VelocityRow, x, y, z)));
            var (delayLower, delayUpper) = TD.Widen(shapiro * Log(TF.Max(path, limb) * TF.Of((float)(1 / DetectorState.AstronomicalUnit))));
            TD.Store(Arrival(ref precise, wideX, wideY, wideZ) + delayLower, ref tau, slot);
            TD.Store(Arrival(ref Unsafe.Add(ref precise, TD.Count), wideX, wideY, wideZ) + delayUpper, ref tau, slot + TD.Count);
            TD.Store(TD.MultiplyAdd(duration, rateLower, duration), ref scale, slot);
            TD.Store(TD.MultiplyAdd(duration, rateUpper, duration), ref scale, slot + TD.Count);
        }
    }

    /// <summary>Writes each slot's antenna patterns times the root of its weight.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Patterns(WhitenedData data, in SkyFrame sky, int from, int to, ref float a, ref float b)
    {
        TF p0 = Of(sky.Plus.XX), p1 = Of(2 * sky.Plus.XY), p2 = Of(2 * sky.Plus.XZ);
        TF p3 = Of(sky.Plus.YY), p4 = Of(2 * sky.Plus.YZ), p5 = Of(sky.Plus.ZZ);
        TF c0 = Of(sky.Cross.XX), c1 = Of(2 * sky.Cross.XY), c2 = Of(2 * sky.Cross.XZ);
        TF c3 = Of(sky.Cross.YY), c4 = Of(2 * sky.Cross.YZ), c5 = Of(sky.Cross.ZZ);
        ref float rows = ref data.Layout.Rough.Start, weights = ref data.RootWeights.Start;
        for (var slot = from; slot < to; slot += TF.Count)
        {
            var lane = (slot & -Lanes) * SftLayout.RoughRows + (slot & (Lanes - 1));
            ref var d = ref Unsafe.Add(ref rows, lane + SftLayout.ResponseRow * Lanes);
            var weight = TF.Load(ref weights, slot);
            TF.Store(weight * (Dot(ref d, 0, p0, p1, p2) + Dot(ref d, 3, p3, p4, p5)), ref a, slot);
            TF.Store(weight * (Dot(ref d, 0, c0, c1, c2) + Dot(ref d, 3, c3, c4, c5)), ref b, slot);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TF Of(double value) => TF.Of((float)value);

    [MethodImpl(AggressiveInlining)]
    private static TF Dot(ref float rows, int row, TF x, TF y, TF z) =>
        TF.MultiplyAdd(x, TF.Load(ref rows, row * Lanes),
            TF.MultiplyAdd(y, TF.Load(ref rows, (row + 1) * Lanes), z * TF.Load(ref rows, (row + 2) * Lanes)));

    // Good to 2e-4: the bits of a float are its binary logarithm, linear within each octave, and a polynomial bends that.
    [MethodImpl(AggressiveInlining)]
    private static TF Log(TF x)
    {
        var linear = TF.MultiplyAdd(TF.Bits(x), TF.Of(1f / (1 << 23)), TF.Of(-127));
        var part = linear - TF.Floor(linear);
        var bend = TF.MultiplyAdd(part, TF.MultiplyAdd(part, TF.Of(0.0803f), TF.Of(-0.2367f)), TF.Of(0.4381f));
        return TF.MultiplyAdd(part - part * part, bend, linear) * TF.Of(0.69314718f);
    }

    [MethodImpl(AggressiveInlining)]
    private static TF Along(ref float rows, int row, TF x, TF y, TF z) =>
        TF.MultiplyAdd(x, TF.Load(ref rows, row * Lanes), TF.MultiplyAdd(y, TF.Load(ref rows, (row + 1) * Lanes),
            TF.MultiplyAdd(z, TF.Load(ref rows, (row + 2) * Lanes), TF.Load(ref rows, (row + 3) * Lanes))));

    [MethodImpl(AggressiveInlining)]
    private static TD Arrival(ref double rows, TD x, TD y, TD z) => TD.Load(ref rows, SftLayout.TimeRow * Lanes)
        + TD.MultiplyAdd(x, TD.Load(ref rows, 0), TD.MultiplyAdd(y, TD.Load(ref rows, Lanes), z * TD.Load(ref rows, 2 * Lanes)));
}
