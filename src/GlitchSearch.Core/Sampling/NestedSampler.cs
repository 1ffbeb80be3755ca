namespace GlitchSearch.Sampling;

/// <summary>Nested sampling (Skilling 2006), retiring a quarter of the live points at a time.</summary>
internal static class NestedSampler
{
    // The run ends when the highest peak, filling all the volume that is left, would add less than exp(-5).
    private const double Remainder = 5;

    /// <summary>One run with so many live points; <paramref name="report"/> takes its progress and may throw to stop it.</summary>
    public static Integral Run(ITarget target, PosteriorApproximation? approximation, int size, RandomStream random, Action<double> report)
    {
        var likelihood = new TieBreaker(target.CreateLikelihood());
        var metropolis = new Metropolis(likelihood, target.Dimension, approximation?.Guide, 0.3);
        var live = Population.FromPrior(target, () => likelihood, size, ref random);
        var retired = size / 4;
        var steps = 20 + 12 * target.Dimension;
        List<double> lnMasses = [], lnLikelihoods = [];
        double lnVolume = 0, lnEvidence = double.NegativeInfinity, firstGap = double.NaN;
        while (true)
        {
            live = Sorted(live);
            var floor = live.LnLikelihoods[retired - 1];
            var top = live.LnLikelihoods[^1];
            var gap = lnVolume + Math.Max(top, approximation?.MostLnLikelihood ?? top) - lnEvidence + Remainder;

            // Live points that have met on one maximum, in a volume that no peak can be narrower than, are done.
            if (gap < 0 || (top - floor < 1e-4 && lnVolume < -15 * target.Dimension))
            {
                break;
            }

            firstGap = double.IsFinite(firstGap) ? firstGap : gap;
            report(double.IsFinite(firstGap) ? 1 - Math.Sqrt(gap / firstGap) : 0);
            for (var i = 0; i < retired; i++)
            {
                // The volume shrinks by (n - 1) / n, which makes the evidence unbiased (Walter 2017).
                Retire(live.LnLikelihoods[i], lnVolume - Math.Log(size - i));
                lnVolume += Math.Log(1 - 1.0 / (size - i));
            }

            metropolis.Guided?.Local = StudentMixture.Fit(live.Slice(retired, size - retired), 4);
            for (var i = 0; i < retired; i++)
            {
                live.Set(i, live, retired + random.Next(size - retired));
                for (var step = 0; step < steps; step++)
                {
                    metropolis.Step(
                        live[i], ref live.LnLikelihoods[i], live.Points.AsSpan(retired * target.Dimension), 0, floor, ref random);
                }
            }
        }

        foreach (var lnLikelihood in live.LnLikelihoods)
        {
            Retire(lnLikelihood, lnVolume - Math.Log(size));
        }

        var information = lnMasses.Zip(lnLikelihoods, (mass, ln) => Math.Exp(mass - lnEvidence) * (ln - lnEvidence)).Sum();
        return new(lnEvidence, Math.Sqrt(Math.Max(information, 0.1) / (0.85 * size)), live.LnLikelihoods[^1], []);

        void Retire(double lnLikelihood, double lnWidth)
        {
            lnMasses.Add(lnLikelihood + lnWidth);
            lnLikelihoods.Add(lnLikelihood);
            lnEvidence = LogSum.Of([lnEvidence, lnMasses[^1]]);
        }
    }

    private static Population Sorted(Population points)
    {
        var sorted = new Population(points.Count, points.Dimension);
        var next = 0;
        foreach (var i in Enumerable.Range(0, points.Count).OrderBy(i => points.LnLikelihoods[i]))
        {
            sorted.Set(next++, points, i);
        }

        return sorted;
    }

    /// <summary>Tilts the likelihood imperceptibly, as the method cannot order the points of a plateau.</summary>
    private sealed class TieBreaker(ILikelihood inner) : ILikelihood
    {
        public double LnLikelihood(ReadOnlySpan<double> point) => inner.LnLikelihood(point) + 1e-6 * point[0];
    }
}
