using MathNet.Numerics.RootFinding;

namespace GlitchSearch.Sampling;

/// <summary>
/// Thermodynamic integration of the mean log-likelihood from beta 0 to 1, on a population that is cooled rung by rung
/// (Del Moral, Doucet and Jasra 2006). Between rungs the integrand comes from reweighting the population, and that curve
/// has an exact integral, so the ladder leaves no quadrature error.
/// </summary>
internal static class ThermodynamicIntegrator
{
    // A step keeps this fraction of the population's effective size.
    private const double Kept = 0.8;

    /// <summary>One run with so many walkers; <paramref name="report"/> takes its progress and may throw to stop it.</summary>
    public static Integral Run(ITarget target, PosteriorApproximation? approximation, int size, RandomStream random, Action<double> report)
    {
        var likelihood = target.CreateLikelihood();
        var metropolis = new Metropolis(likelihood, target.Dimension, approximation?.Guide, 0.15);
        var walkers = Population.FromPrior(target, () => likelihood, size, ref random);
        List<(double Beta, double Mean)> ladder = [(0, walkers.LnLikelihoods.Average())];
        double beta = 0, lnEvidence = 0, variance = 0, most = walkers.LnLikelihoods.Max();
        while (beta < 1)
        {
            report(Math.Sqrt(beta));

            // The integrand jumps where the highest peak takes over. Until the walkers are on it, a step may raise its
            // weight by only exp(1.5), however calm the population looks.
            var lnL = walkers.LnLikelihoods;
            var gap = Math.Max(most, approximation?.MostLnLikelihood ?? most) - ladder[^1].Mean;
            var step = Math.Min(1 - beta, Math.Max(1.5 / Math.Max(1, gap), beta / 50));
            double Surplus(double trial) => LogSum.EffectiveCount(lnL, trial) / size - Kept;
            if (Surplus(step) < 0)
            {
                var whole = step;
                step *= Math.Max(1e-3, Bisection.FindRoot(part => Surplus(part * whole), 0, 1, 1e-3, 200));
            }

            lnEvidence += LogSum.Of(lnL, step) - Math.Log(size);
            variance += 1 / LogSum.EffectiveCount(lnL, step) - 1.0 / size;
            beta = step >= 1 - beta ? 1 : beta + step;
            walkers = walkers.Resample([.. lnL.Select(x => step * x)], size, ref random);
            metropolis.Sweep(walkers, 15 + 6 * target.Dimension, beta, ref random);
            ladder.Add((beta, walkers.LnLikelihoods.Average()));
            most = Math.Max(most, walkers.LnLikelihoods.Max());
        }

        return new(lnEvidence, Math.Sqrt(Math.Max(0, variance)), most, [.. ladder]);
    }
}
