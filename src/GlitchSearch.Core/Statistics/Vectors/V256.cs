using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>A 256-bit register.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct V256<T>(Vector256<T> value) : IVector<V256<T>, T>
{
    private readonly Vector256<T> _v = value;

    public static int Count => Vector256<T>.Count;

    public static V256<T> Indices => new(Vector256<T>.Indices);

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Of(T value) => new(Vector256.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Load(ref T source, int offset) => new(Vector256.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static void Store(V256<T> value, ref T target, int offset) => value._v.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static V256<T> operator +(V256<T> a, V256<T> b) => new(a._v + b._v);

    [MethodImpl(AggressiveInlining)]
    public static V256<T> operator -(V256<T> a, V256<T> b) => new(a._v - b._v);

    [MethodImpl(AggressiveInlining)]
    public static V256<T> operator *(V256<T> a, V256<T> b) => new(a._v * b._v);

    [MethodImpl(AggressiveInlining)]
    public static V256<T> operator /(V256<T> a, V256<T> b) => new(a._v / b._v);

    [MethodImpl(AggressiveInlining)]
    public static bool AllAtMost(V256<T> a, V256<T> b) => Vector256.LessThanOrEqualAll(a._v, b._v);

    [MethodImpl(AggressiveInlining)]
    public static V256<T> MultiplyAdd(V256<T> a, V256<T> b, V256<T> c) => new(typeof(T) == typeof(float)
        ? Vector256.MultiplyAddEstimate(a._v.AsSingle(), b._v.AsSingle(), c._v.AsSingle()).As<float, T>()
        : Vector256.MultiplyAddEstimate(a._v.AsDouble(), b._v.AsDouble(), c._v.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Min(V256<T> a, V256<T> b) => new(Vector256.MinNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Max(V256<T> a, V256<T> b) => new(Vector256.MaxNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Abs(V256<T> a) => new(Vector256.Abs(a._v));

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Floor(V256<T> a) => new(typeof(T) == typeof(float)
        ? Vector256.Floor(a._v.AsSingle()).As<float, T>()
        : Vector256.Floor(a._v.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Round(V256<T> a) => new(typeof(T) == typeof(float)
        ? Vector256.Round(a._v.AsSingle()).As<float, T>()
        : Vector256.Round(a._v.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static V256<T> WhereLess(V256<T> a, V256<T> b, V256<T> value) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a._v, b._v), value._v, Vector256<T>.Zero));

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Select(V256<T> a, V256<T> b, V256<T> less, V256<T> otherwise) =>
        new(Vector256.ConditionalSelect(Vector256.LessThan(a._v, b._v), less._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static T Sum(V256<T> a) => Vector128.Sum(a._v.GetLower() + a._v.GetUpper());

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Bits(V256<T> a) => new(Vector256.ConvertToSingle(a._v.AsInt32()).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static V256<T> LowerHalves(V256<T> a) => new((a._v.AsInt32() << 16).As<int, T>());

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Reciprocal(V256<T> a) =>
        new(Avx512F.VL.IsSupported ? Avx512F.VL.Reciprocal14(a._v.AsSingle()).As<float, T>() : Vector256<T>.One / a._v);

    [MethodImpl(AggressiveInlining)]
    public static V256<T> Narrow<TWide>(TWide lower, TWide upper)
        where TWide : struct =>
        new(Vector256.Narrow(Unsafe.BitCast<TWide, V256<double>>(lower)._v, Unsafe.BitCast<TWide, V256<double>>(upper)._v).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static (V256<T> Lower, V256<T> Upper) Widen<TNarrow>(TNarrow value)
        where TNarrow : struct => (
        new(Vector256.WidenLower(Unsafe.BitCast<TNarrow, V256<float>>(value)._v).As<double, T>()),
        new(Vector256.WidenUpper(Unsafe.BitCast<TNarrow, V256<float>>(value)._v).As<double, T>()));
}
