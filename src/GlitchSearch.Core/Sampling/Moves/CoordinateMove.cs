using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>
/// Changes one coordinate, by anything from the whole prior down to a millionth of it. The proposal is symmetric, and it
/// needs no other walker, so it also frees an ensemble that has collapsed.
/// </summary>
internal sealed class CoordinateMove : IMove
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Propose(
        ReadOnlySpan<double> point, ReadOnlySpan<double> others, double beta, Span<double> proposal, ref RandomStream random)
    {
        Population.Copy(point, proposal);
        var axis = random.Next(point.Length);
        var halvings = random.Next(30) - 10;
        proposal[axis] = halvings <= 0 ? random.NextDouble() : point[axis] + (2 * random.NextDouble() - 1) / (1 << halvings);
        return 0;
    }
}
