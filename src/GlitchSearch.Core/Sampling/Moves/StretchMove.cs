using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>Moves along the line through another walker (Goodman and Weare 2010).</summary>
internal sealed class StretchMove : IMove
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Propose(
        ReadOnlySpan<double> point, ReadOnlySpan<double> others, double beta, Span<double> proposal, ref RandomStream random)
    {
        var other = new WalkerPair(others, point.Length, ref random).First;
        var root = 1 + random.NextDouble();
        var stretch = root * root / 2;
        for (var i = 0; i < point.Length; i++)
        {
            proposal[i] = other[i] + stretch * (point[i] - other[i]);
        }

        return (point.Length - 1) * Math.Log(stretch);
    }
}
