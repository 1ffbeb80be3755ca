using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>A 128-bit register.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct V128<T>(Vector128<T> value) : IVector<V128<T>, T>
{
    private readonly Vector128<T> _v = value;

    public static int Count => Vector128<T>.Count;

    public static V128<T> Indices => new(Vector128<T>.Indices);

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Of(T value) => new(Vector128.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Load(ref T source, int offset) => new(Vector128.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static void Store(V128<T> value, ref T target, int offset) => value._v.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static V128<T> operator +(V128<T> a, V128<T> b) => new(a._v + b._v);

    [MethodImpl(AggressiveInlining)]
    public static V128<T> operator -(V128<T> a, V128<T> b) => new(a._v - b._v);

    [MethodImpl(AggressiveInlining)]
    public static V128<T> operator *(V128<T> a, V128<T> b) => new(a._v * b._v);

    [MethodImpl(AggressiveInlining)]
    public static V128<T> operator /(V128<T> a, V128<T> b) => new(a._v / b._v);

    [MethodImpl(AggressiveInlining)]
    public static bool AllAtMost(V128<T> a, V128<T> b) => Vector128.LessThanOrEqualAll(a._v, b._v);

    [MethodImpl(AggressiveInlining)]
    public static V128<T> MultiplyAdd(V128<T> a, V128<T> b, V128<T> c) => new(typeof(T) == typeof(float)
        ? Vector128.MultiplyAddEstimate(a._v.AsSingle(), b._v.AsSingle(), c._v.AsSingle()).As<float, T>()
        : Vector128.MultiplyAddEstimate(a._v.AsDouble(), b._v.AsDouble(), c._v.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Min(V128<T> a, V128<T> b) => new(Vector128.MinNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Max(V128<T> a, V128<T> b) => new(Vector128.MaxNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Abs(V128<T> a) => new(Vector128.Abs(a._v));

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Floor(V128<T> a) => new(typeof(T) == typeof(float)
        ? Vector128.Floor(a._v.AsSingle()).As<float, T>()
        : Vector128.Floor(a._v.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Round(V128<T> a) => new(typeof(T) == typeof(float)
        ? Vector128.Round(a._v.AsSingle()).As<float, T>()
        : Vector128.Round(a._v.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static V128<T> WhereLess(V128<T> a, V128<T> b, V128<T> value) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a._v, b._v), value._v, Vector128<T>.Zero));

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Select(V128<T> a, V128<T> b, V128<T> less, V128<T> otherwise) =>
        new(Vector128.ConditionalSelect(Vector128.LessThan(a._v, b._v), less._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static T Sum(V128<T> a) => Vector128.Sum(a._v);

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Bits(V128<T> a) => new(Vector128.ConvertToSingle(a._v.AsInt32()).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static V128<T> LowerHalves(V128<T> a) => new((a._v.AsInt32() << 16).As<int, T>());

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Reciprocal(V128<T> a) =>
        new(Avx512F.VL.IsSupported ? Avx512F.VL.Reciprocal14(a._v.AsSingle()).As<float, T>() : Vector128<T>.One / a._v);

    [MethodImpl(AggressiveInlining)]
    public static V128<T> Narrow<TWide>(TWide lower, TWide upper)
        where TWide : struct =>
        new(Vector128.Narrow(Unsafe.BitCast<TWide, V128<double>>(lower)._v, Unsafe.BitCast<TWide, V128<double>>(upper)._v).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static (V128<T> Lower, V128<T> Upper) Widen<TNarrow>(TNarrow value)
        where TNarrow : struct => (
        new(Vector128.WidenLower(Unsafe.BitCast<TNarrow, V128<float>>(value)._v).As<double, T>()),
        new(Vector128.WidenUpper(Unsafe.BitCast<TNarrow, V128<float>>(value)._v).As<double, T>()));
}
