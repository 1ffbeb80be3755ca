using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>
/// Changes one coordinate, by anything from the whole prior down to a millionth of it. The proposal is symmetric, and it
/// needs no other walker, so it also frees an ensemble that has collapsed.
/// </summary>
internal static class CoordinateMove
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Propose(ReadOnlySpan<double> point, Span<double> proposal, ref RandomStream random)
    {
        Population.Copy(point, proposal);
        var (axis, halvings) = (random.Next(point.Length), random.Next(30) - 10);
        proposal[axis] = halvings <= 0 ? random.NextDouble() : point[axis] + (2 * random.NextDouble() - 1) / (1 << halvings);
    }
}
