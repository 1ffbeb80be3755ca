using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>
/// Draws afresh from an approximation of the posterior (Tierney 1994), which carries walkers between distant peaks in the
/// right proportions.
/// </summary>
internal sealed class IndependenceMove(StudentMixture guide) : IMove
{
    /// <summary>
    /// Where the walkers are now, if that is far narrower than the guide: a walker leaves only where it could be proposed.
    /// </summary>
    public StudentMixture? Local { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Propose(
        ReadOnlySpan<double> point, ReadOnlySpan<double> others, double beta, Span<double> proposal, ref RandomStream random)
    {
        // A tempered peak is wider by 1 / sqrt(beta); under a floor alone its width is unknown, so several are tried.
        var scale = beta > 0 ? Math.Min(30, 1 / Math.Sqrt(beta)) : 1 << random.Next(5);
        if (Local is not null && random.Next(2) == 0)
        {
            Local.Draw(proposal, 1, ref random);
        }
        else
        {
            guide.Draw(proposal, scale, ref random);
        }

        return Population.IsInsideCube(proposal) ? Math.Log(Density(point, scale) / Density(proposal, scale)) : 0;
    }

    private double Density(ReadOnlySpan<double> point, double scale) => guide.Density(point, scale) + (Local?.Density(point, 1) ?? 0);
}
