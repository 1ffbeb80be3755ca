using System.Runtime.CompilerServices;

namespace GlitchSearch.Sampling;

/// <summary>Metropolis-Hastings steps under a weighted list of moves, shared by every sampler. One instance serves one thread.</summary>
/// <param name="likelihood">The likelihood.</param>
/// <param name="dimension">The number of coordinates.</param>
/// <param name="guide">An approximation of the posterior, or null.</param>
/// <param name="guideShare">The fraction of proposals that it makes.</param>
internal sealed class Metropolis(ILikelihood likelihood, int dimension, StudentMixture? guide = null, double guideShare = 0.3)
{
    private readonly double[] _proposal = new double[dimension];

    /// <summary>The moves that share the proposals which the guide leaves. Their weights add up to 1.</summary>
    public WeightedMove[] Moves { get; init; } =
    [
        new(new CoordinateMove(), 0.1),
        new(new StretchMove(), 0.25),
        new(new DifferentialMove(), 0.65),
    ];

    /// <summary>The move that draws from the guide; null without one.</summary>
    public IndependenceMove? Guided { get; } = guide is null ? null : new(guide);

    /// <summary>
    /// One step of a walker, on the likelihood to the power <paramref name="beta"/> where it is above <paramref name="floor"/>.
    /// <paramref name="others"/> holds at least two points that stay as they are meanwhile. True if the walker moved.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Step(
        Span<double> point, ref double lnLikelihood, ReadOnlySpan<double> others, double beta, double floor, ref RandomStream random)
    {
        Span<double> proposal = _proposal;
        if (!Propose(point, others, beta, proposal, ref random, out var needed))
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

    /// <summary>
    /// The first half of a step: a proposal, and the least gain in the tempered log-likelihood that gets it accepted. False if it
    /// is rejected whatever its likelihood.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Propose(
        ReadOnlySpan<double> point, ReadOnlySpan<double> others, double beta, Span<double> proposal, ref RandomStream random,
        out double needed)
    {
        var lnRatio = Choose(ref random).Propose(point, others, beta, proposal, ref random);
        if (!Population.IsInsideCube(proposal))
        {
            needed = double.PositiveInfinity;
            return false;
        }

        needed = Math.Log(random.NextDouble()) - lnRatio;
        return !(beta == 0 && needed > 0);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private IMove Choose(ref RandomStream random)
    {
        var choice = random.NextDouble();
        if (Guided is not null && random.NextDouble() < guideShare)
        {
            return Guided;
        }

        foreach (var (move, weight) in Moves)
        {
            choice -= weight;
            if (choice < 0)
            {
                return move;
            }
        }

        return Moves[^1].Move;
    }
}
