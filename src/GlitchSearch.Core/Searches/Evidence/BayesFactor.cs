using GlitchSearch.Data;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>Glitching against standard signals (Ashton, Prix and Jones 2018, section 4).</summary>
public static class BayesFactor
{
    /// <summary>One result for each glitch count. A space without glitches is given the default glitch priors.</summary>
    public static BayesFactorResult[] Compute(SftData data, SearchSpace space, BayesSettings? settings = null, RunContext? context = null)
    {
        settings ??= new();
        context ??= RunContext.Default;
        int[] asked = settings.GlitchCounts.Count > 0 ? [.. settings.GlitchCounts.Distinct()] : [Math.Max(1, space.Glitches.Count)];
        foreach (var count in asked)
        {
            InputException.RequireBetween(count, asked.Length > 1 ? 0 : 1, Limits.Glitches, "GlitchCount");
        }

        if (settings.Method == EvidenceMethod.Laplace)
        {
            throw new InputException("Method Laplace needs a peak that a follow-up has found. Use Auto, Quadrature, Nested or Thermodynamic.");
        }

        var seed = Seeds.For(settings.Seed, context, () => $"bayes {data.Fingerprint} {space.Key}");
        settings = settings with { Seed = seed, GlitchCounts = asked };
        var counts = asked.Length > 1 ? Enumerable.Range(1, asked.Max()) : asked;
        var hypotheses = new Hypotheses(new SftLayout(data, context), space, counts, settings.Method, seed, context);
        if (settings.Method == EvidenceMethod.Quadrature && Quadrature.Obstacle(hypotheses.Glitching(asked.Max()).Model) is { } obstacle)
        {
            throw EvidenceIntegrator.NotApplicable(obstacle);
        }

        BayesFactorResult[] results = [.. asked.Where(count => count > 0).Select(count => Compare(hypotheses, count, settings))];
        if (asked.Length == 1)
        {
            return results;
        }

        var (probabilities, evidences) = hypotheses.CountProbabilities(asked.Max());
        string[] doubts = [.. evidences.SelectMany((e, count) => Hypotheses.Doubts(Invariant($"probability of glitch count {count}"), e))];
        return [.. results.Select(r => r with { GlitchCountProbability = probabilities, Warnings = [.. r.Warnings, .. doubts] })];
    }

    private static BayesFactorResult Compare(Hypotheses hypotheses, int count, BayesSettings settings)
    {
        var result = hypotheses.Compare(count, settings);
        List<string> warnings = [.. PriorWarnings.For(hypotheses.Glitching(count).Model, result.Best), .. result.Warnings];
        if (result.Space.Correlations is not null)
        {
            warnings.Add("The prior is an earlier posterior. If that came from the same data, the data counts twice, "
                + "and the Bayes factor favours the model of that search. Use the priors of the first search instead.");
        }

        return result with { Warnings = warnings };
    }
}
