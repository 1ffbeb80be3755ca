using System.Numerics;
using System.Runtime.CompilerServices;

namespace GlitchSearch.Searches;

/// <summary>
/// Exponentials and logarithms good to 3 %, read off the bits of a number (Schraudolph 1999). The lattice only decides
/// where to look, and its choices are weighted by the very numbers that made them, so this costs no accuracy.
/// </summary>
internal static class RoughMath
{
    /// <summary>Stands for the logarithm of zero; unlike infinity it survives subtraction.</summary>
    public const float Nothing = -1e30f;

    private const float SingleScale = (float)((1 << 23) / 0.6931471805599453), SingleOne = 1064992000;
    private const double DoubleScale = (1 << 20) / 0.6931471805599453, DoubleOne = 1072648000;

    /// <summary>exp(x) for x up to 0; zero below -80.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Exp(Vector<float> x) => Vector.AsVectorSingle(
        Vector.ConvertToInt32Native(Vector.MultiplyAddEstimate(x, new(SingleScale), new(SingleOne)))
        & Vector.GreaterThan(x, new Vector<float>(-80)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Log(Vector<float> x) =>
        (Vector.ConvertToSingle(Vector.AsVectorInt32(x)) - new Vector<float>(SingleOne)) * (1 / SingleScale);

    /// <summary>exp(x) for x up to 0; zero below -700.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Exp(double x) =>
        x > -700 ? BitConverter.Int64BitsToDouble(double.ConvertToIntegerNative<long>(x * DoubleScale + DoubleOne) << 32) : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> Log(Vector<double> lower, Vector<double> upper)
    {
        var highWords = Vector.Narrow(Vector.AsVectorInt64(lower) >>> 32, Vector.AsVectorInt64(upper) >>> 32);
        return (Vector.ConvertToSingle(highWords) - new Vector<float>((float)DoubleOne)) * (float)(1 / DoubleScale);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Max(ReadOnlySpan<float> values)
    {
        var lanes = new Vector<float>(Nothing);
        var i = 0;
        for (; i + Vector<float>.Count <= values.Length; i += Vector<float>.Count)
        {
            lanes = Vector.MaxNative(lanes, new Vector<float>(values[i..]));
        }

        var most = Nothing;
        for (var lane = 0; lane < Vector<float>.Count; lane++)
        {
            most = float.MaxNative(most, float.MaxNative(lanes[lane], i + lane < values.Length ? values[i + lane] : Nothing));
        }

        return most;
    }

    /// <summary>A length rounded up to whole vectors.</summary>
    public static int Padded(int length) => (length + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
}
