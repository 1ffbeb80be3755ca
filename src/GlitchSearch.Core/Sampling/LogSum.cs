using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>Sums of numbers that are held as logarithms.</summary>
internal static class LogSum
{
    /// <summary>ln of the sum of exp(scale * x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(ReadOnlySpan<double> terms, double scale = 1)
    {
        double most = double.NegativeInfinity, sum = 0;
        foreach (var term in terms)
        {
            most = term > most ? term : most;
        }

        foreach (var term in terms)
        {
            sum += Math.Exp(scale * (term - most));
        }

        return double.IsNegativeInfinity(most) ? most : scale * most + Math.Log(sum);
    }

    /// <summary>The number of equal weights that the weights exp(scale * x) are worth (Kish).</summary>
    public static double EffectiveCount(ReadOnlySpan<double> terms, double scale = 1) =>
        Math.Exp(2 * Of(terms, scale) - Of(terms, 2 * scale));
}
