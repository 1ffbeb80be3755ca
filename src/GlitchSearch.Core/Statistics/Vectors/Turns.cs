using System.Runtime.CompilerServices;

namespace GlitchSearch.Statistics;

/// <summary>Sine and cosine of 2 pi x for x from -1/2 to 1/2, by least-squares polynomials good to 1e-5.</summary>
internal static class Turns
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TF Sin<TF>(TF x)
        where TF : struct, IVector<TF, float>
    {
        var square = x * x;
        var sum = TF.MultiplyAdd(square, TF.Of(32.7689024f), TF.Of(-74.4709775f));
        sum = TF.MultiplyAdd(square, sum, TF.Of(81.3654986f));
        sum = TF.MultiplyAdd(square, sum, TF.Of(-41.3311229f));
        return x * TF.MultiplyAdd(square, sum, TF.Of(6.28305409f));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TF Cos<TF>(TF x)
        where TF : struct, IVector<TF, float>
    {
        var square = x * x;
        var sum = TF.MultiplyAdd(square, TF.Of(-21.0711056f), TF.Of(58.7904921f));
        sum = TF.MultiplyAdd(square, sum, TF.Of(-85.2716215f));
        sum = TF.MultiplyAdd(square, sum, TF.Of(64.9286574f));
        sum = TF.MultiplyAdd(square, sum, TF.Of(-19.7389804f));
        return TF.MultiplyAdd(square, sum, TF.Of(0.999999211f));
    }
}
