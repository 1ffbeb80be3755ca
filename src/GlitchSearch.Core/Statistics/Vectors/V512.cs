using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace GlitchSearch.Statistics;

/// <summary>A 512-bit register.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct V512<T>(Vector512<T> value) : IVector<V512<T>, T>
{
    private readonly Vector512<T> _v = value;

    public static int Count => Vector512<T>.Count;

    public static V512<T> Indices => new(Vector512<T>.Indices);

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Of(T value) => new(Vector512.Create(value));

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Load(ref T source, int offset) => new(Vector512.LoadUnsafe(ref source, (nuint)offset));

    [MethodImpl(AggressiveInlining)]
    public static void Store(V512<T> value, ref T target, int offset) => value._v.StoreUnsafe(ref target, (nuint)offset);

    [MethodImpl(AggressiveInlining)]
    public static V512<T> operator +(V512<T> a, V512<T> b) => new(a._v + b._v);

    [MethodImpl(AggressiveInlining)]
    public static V512<T> operator -(V512<T> a, V512<T> b) => new(a._v - b._v);

    [MethodImpl(AggressiveInlining)]
    public static V512<T> operator *(V512<T> a, V512<T> b) => new(a._v * b._v);

    [MethodImpl(AggressiveInlining)]
    public static V512<T> operator /(V512<T> a, V512<T> b) => new(a._v / b._v);

    [MethodImpl(AggressiveInlining)]
    public static bool AllAtMost(V512<T> a, V512<T> b) => Vector512.LessThanOrEqualAll(a._v, b._v);

    [MethodImpl(AggressiveInlining)]
    public static V512<T> MultiplyAdd(V512<T> a, V512<T> b, V512<T> c) => new(typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(a._v.AsSingle(), b._v.AsSingle(), c._v.AsSingle()).As<float, T>()
        : Vector512.MultiplyAddEstimate(a._v.AsDouble(), b._v.AsDouble(), c._v.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Min(V512<T> a, V512<T> b) => new(Vector512.MinNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Max(V512<T> a, V512<T> b) => new(Vector512.MaxNative(a._v, b._v));

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Abs(V512<T> a) => new(Vector512.Abs(a._v));

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Floor(V512<T> a) => new(typeof(T) == typeof(float)
        ? Vector512.Floor(a._v.AsSingle()).As<float, T>()
        : Vector512.Floor(a._v.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Round(V512<T> a) => new(typeof(T) == typeof(float)
        ? Vector512.Round(a._v.AsSingle()).As<float, T>()
        : Vector512.Round(a._v.AsDouble()).As<double, T>());

    [MethodImpl(AggressiveInlining)]
    public static V512<T> WhereLess(V512<T> a, V512<T> b, V512<T> value) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._v, b._v), value._v, Vector512<T>.Zero));

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Select(V512<T> a, V512<T> b, V512<T> less, V512<T> otherwise) =>
        new(Vector512.ConditionalSelect(Vector512.LessThan(a._v, b._v), less._v, otherwise._v));

    [MethodImpl(AggressiveInlining)]
    public static T Sum(V512<T> a) => V256<T>.Sum(new(a._v.GetLower() + a._v.GetUpper()));

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Bits(V512<T> a) => new(Vector512.ConvertToSingle(a._v.AsInt32()).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static V512<T> LowerHalves(V512<T> a) => new((a._v.AsInt32() << 16).As<int, T>());

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Reciprocal(V512<T> a) =>
        new(Avx512F.IsSupported ? Avx512F.Reciprocal14(a._v.AsSingle()).As<float, T>() : Vector512<T>.One / a._v);

    [MethodImpl(AggressiveInlining)]
    public static V512<T> Narrow<TWide>(TWide lower, TWide upper)
        where TWide : struct =>
        new(Vector512.Narrow(Unsafe.BitCast<TWide, V512<double>>(lower)._v, Unsafe.BitCast<TWide, V512<double>>(upper)._v).As<float, T>());

    [MethodImpl(AggressiveInlining)]
    public static (V512<T> Lower, V512<T> Upper) Widen<TNarrow>(TNarrow value)
        where TNarrow : struct => (
        new(Vector512.WidenLower(Unsafe.BitCast<TNarrow, V512<float>>(value)._v).As<double, T>()),
        new(Vector512.WidenUpper(Unsafe.BitCast<TNarrow, V512<float>>(value)._v).As<double, T>()));
}
