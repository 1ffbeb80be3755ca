using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>
/// Metropolis-Hastings steps under a mixture of moves, shared by every sampler. With a guide, some proposals are fresh
/// draws from it, which carry walkers between distant peaks in the right proportions. One instance serves one thread.
/// </summary>
/// <param name="likelihood">The likelihood.</param>
/// <param name="dimension">The number of coordinates.</param>
/// <param name="guide">An approximation of the posterior, or null.</param>
/// <param name="guideShare">The fraction of proposals that it makes.</param>
internal sealed class Mover(ILikelihood likelihood, int dimension, StudentMixture? guide = null, double guideShare = 0.3)
{
    private readonly double[] _proposal = new double[dimension];

    /// <summary>Where the walkers are now, if that is far narrower than the guide: a walker leaves only where it could be proposed.</summary>
    public StudentMixture? Local { get; set; }

    /// <summary>
    /// One step of a walker, on the likelihood to the power <paramref name="beta"/> where it is above <paramref name="floor"/>.
    /// <paramref name="others"/> holds at least two points that stay as they are meanwhile. True if the walker moved.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(Span<double> point, ref double lnLikelihood, ReadOnlySpan<double> others, double beta, double floor, ref RandomStream random)
    {
        Span<double> proposal = _proposal;
        double choice = random.NextDouble(), lnRatio = 0;
        if (guide is not null && random.NextDouble() < guideShare)
        {
            // A tempered peak is wider by 1 / sqrt(beta); under a floor alone its width is unknown, so several are tried.
            var scale = beta > 0 ? Math.Min(30, 1 / Math.Sqrt(beta)) : 1 << random.Next(5);
            var isLocal = Local is not null && random.Next(2) == 0;
            (isLocal ? Local! : guide).Draw(proposal, isLocal ? 1 : scale, ref random);
            lnRatio = IsInside(proposal) ? Math.Log(Density(guide, point, scale) / Density(guide, proposal, scale)) : 0;
        }
        else if (choice < 0.1)
        {
            CoordinateMove.Propose(point, proposal, ref random);
        }
        else
        {
            var count = others.Length / dimension;
            int first = random.Next(count), second = random.Next(count - 1);
            if (choice < 0.35)
            {
                lnRatio = StretchMove.Propose(point, others.Slice(first * dimension, dimension), proposal, ref random);
            }
            else
            {
                second += second >= first ? 1 : 0;
                DifferentialMove.Propose(point, others.Slice(first * dimension, dimension), others.Slice(second * dimension, dimension), proposal, ref random);
            }
        }

        if (!IsInside(proposal))
        {
            return false;
        }

        var needed = Math.Log(random.NextDouble()) - lnRatio;
        if (beta == 0 && needed > 0)
        {
            return false;
        }

        var proposed = likelihood.LnLikelihood(proposal);
        if (!(proposed > floor && beta * (proposed - lnLikelihood) >= needed))
        {
            return false;
        }

        Population.Copy(proposal, point);
        lnLikelihood = proposed;
        return true;
    }

    /// <summary>So many steps of every point, each half of the population in turn moving against the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sweep(Population population, int steps, double beta, ref RandomStream random)
    {
        var half = population.Count / 2;
        for (var step = 0; step < steps; step++)
        {
            for (var i = 0; i < population.Count; i++)
            {
                var others = i < half ? population.Points.AsSpan(half * dimension) : population.Points.AsSpan(0, half * dimension);
                Step(population[i], ref population.LnLikelihoods[i], others, beta, double.NegativeInfinity, ref random);
            }
        }
    }

    private double Density(StudentMixture guide, ReadOnlySpan<double> point, double scale) => guide.Density(point, scale) + (Local?.Density(point, 1) ?? 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsInside(ReadOnlySpan<double> point)
    {
        var inside = true;
        foreach (var x in point)
        {
            inside &= (x > 0) & (x < 1);
        }

        return inside;
    }
}
