using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Ladder;

/// <summary>
/// Locks on to the loudest stretch of a signal (after Ashton and Prix 2018). The peaks of the first rung climb side by side,
/// doubling the coherence time. Each rung keeps only the run of segments that is loud, so a glitch ends a stretch and not the climb.
/// </summary>
internal static class CoherenceLadder
{
    // A signal gains on every rung. A peak that has fallen to this share of its best is noise, or has met a glitch.
    private const double LeastShare = 0.7;

    // A peak this far below the best of its rung, in ln L, is dropped.
    private const double MostLag = 12;

    // The rungs from the top down that each try the last step to full coherence.
    private const int LastSteps = 3;

    /// <summary>Climbs from so many peaks of a first rung, and returns the best lock; null where there is no data.</summary>
    public static Lock? Climb(Fitter fitter, StackSlidePlan plan, PriorLevel level, Template centre, int peaks)
    {
        List<Rung> tops = [];
        var climbing = StackSlide.Run(fitter, plan, centre, peaks)
            .Select(peak => new Rung(peak.Template, peak.Cover, plan.CoherenceTime, Power: default, Below: null))
            .Select(start => Step(fitter, level, plan.Cover, start, plan.CoherenceTime))
            .ToList();
        while (climbing.Count > 0)
        {
            var survivors = Survivors(climbing);
            climbing = [];
            foreach (var rung in survivors)
            {
                var hasFallen = rung.Power.LnLikelihood < LeastShare * BestOnTheWay(rung);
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

        var bestTops = tops.OrderByDescending(BestOnTheWay).Take(Math.Max(1, peaks / 4));
        var lastRungs = bestTops.SelectMany(top => Rungs(top).Take(LastSteps));
        var locks = lastRungs.Select(rung => new Lock(Cohere(fitter, rung.Template, level, plan.Cover), rung));
        return locks.MaxBy(each => each.Fit.LnEvidence);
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
        var fit = fitter.Refine(template, level, Windows.Loudest(fitter, template, within));
        var again = Windows.Loudest(fitter, fit.Template, within);
        return again == fit.Cover ? fit : fitter.Refine(fit.Template, level, again);
    }

    private static double BestOnTheWay(Rung top) => Rungs(top).Max(rung => rung.Power.LnLikelihood);

    // The louder two thirds, as far as they keep up with the loudest.
    private static List<Rung> Survivors(List<Rung> climbing)
    {
        var best = climbing.Max(rung => rung.Power.LnLikelihood);
        var most = Math.Max(2, (2 * climbing.Count + 2) / 3);
        var close = climbing.Where(rung => rung.Power.LnLikelihood >= best - MostLag);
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
        var options = new FitOptions { Segments = new(edges, variance), MostSteps = 3 };
        var template = fitter.Refine(below.Template, level, below.Cover, options).Template;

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
