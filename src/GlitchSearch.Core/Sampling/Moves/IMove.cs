using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>A way to propose a walker's next point in the unit cube.</summary>
internal interface IMove
{
    /// <summary>Writes a proposal, perhaps outside the cube, and returns the logarithm of its Hastings ratio.</summary>
    /// <param name="point">The walker.</param>
    /// <param name="others">At least two other walkers, one after the other.</param>
    /// <param name="beta">The inverse temperature.</param>
    /// <param name="proposal">Receives the proposal.</param>
    /// <param name="random">The walker's random stream.</param>
    double Propose(ReadOnlySpan<double> point, ReadOnlySpan<double> others, double beta, Span<double> proposal, ref RandomStream random);
}

/// <summary>A move with its share of the proposals.</summary>
internal readonly record struct WeightedMove(IMove Move, double Weight);

/// <summary>Two different walkers, drawn from those that a move may use.</summary>
internal readonly ref struct WalkerPair
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public WalkerPair(ReadOnlySpan<double> others, int dimension, ref RandomStream random)
    {
        var count = others.Length / dimension;
        var first = random.Next(count);
        var second = random.Next(count - 1);
        second += second >= first ? 1 : 0;
        First = others.Slice(first * dimension, dimension);
        Second = others.Slice(second * dimension, dimension);
    }

    public ReadOnlySpan<double> First { get; }

    public ReadOnlySpan<double> Second { get; }
}
