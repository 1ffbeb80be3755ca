using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>The best explanation of each kind, best first.</summary>
/// <param name="All">The explanations.</param>
/// <param name="IsCutShort">True where the search ended at its budget, with explanations still to try.</param>
internal sealed record Rivals(Explanation[] All, bool IsCutShort)
{
    public Explanation Best => All[0];

    /// <summary>
    /// Weighs some starts, and then lets every hypothesis change each explanation that is close to the best, until none is left.
    /// </summary>
    /// <param name="bench">The data.</param>
    /// <param name="starts">Each start with the steps that led to it.</param>
    /// <param name="mostGlitches">The most glitches of any explanation.</param>
    /// <param name="leastLnOdds">Explanations below these odds are noise, and are not changed.</param>
    public static Rivals Search(Workbench bench, IEnumerable<Proposal[]> starts, int mostGlitches, double leastLnOdds)
    {
        var (lag, most) = (Tuning.Default.MostLag, Tuning.Default.MostExplanations);
        Dictionary<ExplanationKind, Explanation> best = [];
        HashSet<Explanation> changed = new(ReferenceEqualityComparer.Instance), final = new(ReferenceEqualityComparer.Instance);
        var weighed = 0;
        void Weigh(IReadOnlyList<Proposal[]> lineages)
        {
            weighed += lineages.Count;
            Explanation? Weighed(Proposal[] steps, Fitter fitter) =>
                Scales.Weigh(fitter, steps[^1].Start) is { } each ? each with { Step = steps[^1].Step, Lineage = steps[..^1] } : null;

            // A gain under 1 is the same peak again.
            foreach (var each in bench.Map(lineages, Weighed).OfType<Explanation>())
            {
                best[each.Kind] = best.TryGetValue(each.Kind, out var old) && each.LnOdds < old.LnOdds + 1 ? old : each;
            }
        }

        Weigh([.. starts.Where(steps => steps[^1].Start.GlitchCount <= mostGlitches)]);
        double Floor() => best.Values.Max(each => each.LnOdds) - lag;
        int Budget() => most.Least + most.PerGlitch * best.Values.MaxBy(each => each.LnOdds)!.Kind.Glitches;
        Explanation? Next(HashSet<Explanation> done) =>
            best.Values.Where(each => !done.Contains(each) && each.LnOdds >= Math.Max(Floor(), leastLnOdds)).MaxBy(each => each.LnOdds);

        while (best.Count > 0)
        {
            bench.Context.Report("Weighing the rivals", (double)weighed / Budget());
            if (weighed < Budget() && Next(changed) is { } from)
            {
                changed.Add(from);
                var floor = Floor();
                Proposal[] lineage = [.. from.Lineage, new(from.Step, from.Fit)];
                var proposals = bench.Map(Scales.Hypotheses, (hypothesis, fitter) => hypothesis.Propose(fitter, from, floor).ToArray());
                bool IsWanted(TrackFit start) => start.GlitchCount <= mostGlitches && !IsKnown(best, start, bench.Data);

                Weigh([.. proposals.SelectMany(each => each).Where(each => IsWanted(each.Start))
                    .Select(each => (Proposal[])[.. lineage, each])]);
            }
            else if (Next(final) is { } rough)
            {
                var exact = rough.Epochs.Length > 0 ? bench.Use(fitter => Scales.Weigh(fitter, rough.Fit, isFinal: true)) : null;
                exact = exact?.Kind == rough.Kind ? exact with { Step = rough.Step, Lineage = rough.Lineage } : rough;
                final.Add(best[rough.Kind] = exact);
                if (exact.LnOdds < rough.LnOdds + lag / 2)
                {
                    changed.Add(exact);
                }
            }
            else
            {
                break;
            }
        }

        return new([.. best.Values.OrderByDescending(each => each.LnOdds)], best.Count > 0 && Next(changed) is not null);
    }

    /// <summary>The probability of some explanations, given that there is a signal.</summary>
    public double Probability(Func<Explanation, bool> isCounted) => All.Where(isCounted).Sum(Odds) / All.Sum(Odds);

    /// <summary>The verdict that the best explanation stands for, before any check.</summary>
    public Verdict Claim => Best.Claim == Verdict.Smooth && Best.Walks.IsSignificant ? Verdict.Wandering : Best.Claim;

    /// <summary>The probability of that claim. Smooth and Wandering are asked only for the absence of a glitch.</summary>
    public double ClaimProbability => Probability(each => each.Claim == Best.Claim);

    // A start that has the kind and the epochs of an explanation, and by its phases is no better, would lead to it again.
    private static bool IsKnown(Dictionary<ExplanationKind, Explanation> best, TrackFit start, OutlierData data) =>
        best.TryGetValue(ExplanationKind.Of(start, data.Whole), out var known)
        && start.Level == known.Fit.Level
        && (start.Cover.From, start.Cover.To) == (known.Fit.Cover.From, known.Fit.Cover.To)
        && start.LnEvidence < known.Fit.LnEvidence + 1
        && start.Template.Glitches.Zip(known.Template.Glitches)
            .All(pair => Math.Abs(pair.First.Time - pair.Second.Time) < data.Prior.Span / 50);

    private double Odds(Explanation explanation) => Math.Exp(explanation.LnOdds - Best.LnOdds);
}
