using System.Numerics;
using System.Runtime.CompilerServices;

namespace GlitchSearch.Searches;

/// <summary>The exponential of weights and likelihoods in single precision throughout; that of .NET goes through doubles.</summary>
internal static class Exponential
{
    /// <summary>Below this the result is zero.</summary>
    private const float Least = -64;

    /// <summary>
    /// exp(x) for x up to 0, as a Taylor series in x / 64 squared six times: good to 1e-5 down to -20, and to 1 % below.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> OfNegative(Vector<float> x)
    {
        var small = Vector.MaxNative(x, new(Least)) * (1f / 64);
        var sum = Vector.MultiplyAddEstimate(small, new(1f / 5040), new(1f / 720));
        sum = Vector.MultiplyAddEstimate(small, sum, new(1f / 120));
        sum = Vector.MultiplyAddEstimate(small, sum, new(1f / 24));
        sum = Vector.MultiplyAddEstimate(small, sum, new(1f / 6));
        sum = Vector.MultiplyAddEstimate(small, sum, new(1f / 2));
        sum = Vector.MultiplyAddEstimate(small, sum, Vector<float>.One);
        sum = Vector.MultiplyAddEstimate(small, sum, Vector<float>.One);
        sum *= sum;
        sum *= sum;
        sum *= sum;
        sum *= sum;
        sum *= sum;
        return Vector.ConditionalSelect(Vector.GreaterThan(x, new Vector<float>(Least)), sum * sum, Vector<float>.Zero);
    }
}
