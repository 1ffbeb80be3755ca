using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>Steps along the difference of two other walkers (ter Braak 2006). The proposal is symmetric.</summary>
internal sealed class DifferentialMove : IMove
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Propose(
        ReadOnlySpan<double> point, ReadOnlySpan<double> others, double beta, Span<double> proposal, ref RandomStream random)
    {
        var pair = new WalkerPair(others, point.Length, ref random);

        // The whole difference hops between two peaks; a small part of it suits a peak narrower than the ensemble.
        var choice = random.NextDouble();
        var scale = choice < 0.1 ? 1 : (0.5 + random.NextDouble()) * (choice < 0.3 ? choice - 0.1 : 1) * 1.3 / Math.Sqrt(point.Length);
        for (var i = 0; i < point.Length; i++)
        {
            proposal[i] = point[i] + scale * (pair.First[i] - pair.Second[i]);
        }

        return 0;
    }
}
