using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// Locks on to the loudest stretch of a signal (after Ashton and Prix 2018). The peaks of the first rung climb side by side,
/// doubling the coherence time. Each rung keeps only the run of segments that is loud, so a glitch ends a stretch and not the climb.
/// </summary>
internal static class CoherenceLadder
{
    // The rungs from the top down that each try the last step to full coherence.
    private const int LastSteps = 3;

    // Each doubling of the coherence time doubles the distinct values of each parameter.
    private const double LnTrialsPerParameter = 0.7;

    /// <summary>Climbs from the peaks of a first rung, and returns the best lock; null where there is no data.</summary>
    public static PhaseLock? Climb(Fitter fitter, StackSlidePlan plan, PriorLevel level, Template centre)
    {
        // The candidate itself climbs too: over a very wide prior the grid is only roughly true.
        List<Rung> tops = [];
        var climbing = StackSlide.Run(fitter, plan, centre).Append((Template: centre, plan.Cover))
            .Select(peak => new Rung(peak.Template, peak.Cover, plan.CoherenceTime, Power: default, Below: null))
            .Select(start => Step(fitter, level, plan.Cover, start, plan.CoherenceTime))
            .ToList();
        while (climbing.Count > 0)
        {
            var survivors = Survivors(climbing);
            climbing = [];
            foreach (var rung in survivors)
            {
                var hasFallen = rung.Power.LnLikelihood < Tuning.Default.LeastShare * BestOnTheWay(rung);
                var isNearlyCoherent = 3 * rung.CoherenceTime > fitter.Nodes.Duration(rung.Cover);
                if (hasFallen || isNearlyCoherent)
                {
                    tops.Add(rung);
                }
                else
                {
                    climbing.Add(Step(fitter, level, plan.Cover, rung, 2 * rung.CoherenceTime));
                }
            }
        }

        // Refitting and choosing the run are further trials, for which the threshold of a lock leaves room.
        var parameters = level.Axes.Count(axis => !axis.IsFixed);
        double LnSurprise(Rung rung) => rung.Power.LnLikelihood - plan.LnTrials - Tuning.Default.MostLag
            - LnTrialsPerParameter * parameters * Math.Log2(rung.CoherenceTime / plan.CoherenceTime);

        var best = tops.Select(BestOnTheWay).DefaultIfEmpty().Max();
        var close = tops.Where(top => BestOnTheWay(top) > best - Tuning.Default.MostLag).OrderByDescending(BestOnTheWay);
        var lastRungs = close.Take((int)Math.Sqrt(plan.Peaks) - 1).SelectMany(top => Rungs(top).Take(LastSteps));
        var locks = lastRungs.Select(rung => PhaseLock.Of(Cohere(fitter, rung.Template, level, plan.Cover), plan.Cover, rung,
            Rungs(tops.First(top => Rungs(top).Contains(rung))).Max(LnSurprise)));
        return locks.OrderByDescending(each => each.Fit.LnEvidence).MaxBy(each => each.LnOdds);
    }

    /// <summary>A rung and those below it, from the top down.</summary>
    public static IEnumerable<Rung> Rungs(Rung? top)
    {
        for (; top is not null; top = top.Below)
        {
            yield return top;
        }
    }

    /// <summary>The coherent fit of a template to the window in which it is loudest.</summary>
    public static TrackFit Cohere(Fitter fitter, Template template, PriorLevel level, Coverage within)
    {
        if (template.Glitches.Count > 0)
        {
            return fitter.Refine(new(template, level, within, TrackFit.Steady));
        }

        var fit = fitter.Refine(new(template, level, Windows.Loudest(fitter, template, within), TrackFit.Steady));
        var again = Windows.Loudest(fitter, fit.Template, within);
        return again == fit.Cover ? fit : fitter.Refine(fit with { Cover = again });
    }

    private static double BestOnTheWay(Rung top) => Rungs(top).Max(rung => rung.Power.LnLikelihood);

    // The louder two thirds, as far as they keep up with the loudest.
    private static List<Rung> Survivors(List<Rung> climbing)
    {
        var best = climbing.Max(rung => rung.Power.LnLikelihood);
        var most = Math.Max(2, (2 * climbing.Count + 2) / 3);
        var close = climbing.Where(rung => rung.Power.LnLikelihood >= best - Tuning.Default.MostLag);
        return [.. close.OrderByDescending(rung => rung.Power.LnLikelihood).Take(most)];
    }

    private static Rung Step(Fitter fitter, PriorLevel level, Coverage within, Rung below, double coherenceTime)
    {
        // The segments begin with the run, so that none straddles its start.
        var nodes = fitter.Nodes;
        int[] edges =
        [
            .. nodes.Segments(coherenceTime, within.From, below.Cover.From).SkipLast(1),
            .. nodes.Segments(coherenceTime, below.Cover.From, within.To),
        ];
        var power = PowerSum.Over(fitter.Sums(below.Template).Between(nodes, below.Cover, edges));
        var variance = Math.Max(power.AmplitudeVariance, 3 / Math.Sqrt(power.Variance + 1e-30));
        var template = fitter.Refine(new(below.Template, level, below.Cover, TrackFit.Steady), new(edges, variance), isRough: true)
            .Template;

        // Far out in a curved prior, a step can lose what it started from.
        template = PowerSum.Over(fitter.Sums(template).Between(nodes, below.Cover, edges)).LnLikelihood < power.LnLikelihood - 1
            ? below.Template
            : template;
        var sums = fitter.Sums(template);
        var cover = LoudestRun(sums, nodes, edges, variance) ?? below.Cover;

        // A peak of the grid has no power of its own yet, and is no rung.
        var isFirst = below.Power == default;
        return new(template, cover, coherenceTime, PowerSum.Over(sums.Between(nodes, cover, edges)), isFirst ? null : below);
    }

    // The run of segments with the largest sum of log Bayes factors (Kadane's algorithm); null if none is above zero.
    private static Coverage? LoudestRun(SegmentSums[] sums, TimeNodes nodes, int[] edges, double variance)
    {
        var all = new Coverage(0, nodes.Count);
        Coverage? best = null;
        double most = 0, sum = 0;
        for (int segment = 0, first = 0; segment < edges.Length - 1; segment++)
        {
            sum += sums.Total(nodes, all, edges[segment], edges[segment + 1]).LnBayesFactor(variance);
            if (sum <= 0)
            {
                sum = 0;
                first = segment + 1;
            }
            else if (sum > most)
            {
                most = sum;
                best = new(edges[first], edges[segment + 1]);
            }
        }

        return best;
    }
}
