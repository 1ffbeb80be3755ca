using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>Moves along the line through another walker (Goodman and Weare 2010).</summary>
internal static class StretchMove
{
    /// <summary>Writes the proposal and returns the logarithm of its Hastings ratio.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Propose(ReadOnlySpan<double> point, ReadOnlySpan<double> other, Span<double> proposal, ref RandomStream random)
    {
        var root = 1 + random.NextDouble();
        var stretch = root * root / 2;
        for (var i = 0; i < point.Length; i++)
        {
            proposal[i] = other[i] + stretch * (point[i] - other[i]);
        }

        return (point.Length - 1) * Math.Log(stretch);
    }
}
