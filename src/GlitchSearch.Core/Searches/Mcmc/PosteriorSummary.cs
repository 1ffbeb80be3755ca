using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>The medians, intervals and diagnostics of a chain, and the warnings that follow from them.</summary>
internal static class PosteriorSummary
{
    private const double MostRHat = 1.1, LeastEffectiveSamples = 400;

    public static (ParameterSummary[] Summary, bool Converged) Of(
        SearchModel model, Chain chain, Template best, List<string> warnings, RunContext context)
    {
        var parameters = model.Coordinates;
        var summary = Of(parameters, chain, best, context);
        var worst = summary.MaxBy(s => s.RHat)!;
        var fewest = summary.MinBy(s => s.EffectiveSampleSize)!;
        var converged = IsConverged(summary);
        if (!converged)
        {
            warnings.Add(Invariant($"The chain has not converged: R-hat is {worst.RHat:F2} for {worst.Name} (wanted below {MostRHat}) ")
                + Invariant($"and the effective sample size is {fewest.EffectiveSampleSize:F0} for {fewest.Name} ")
                + Invariant($"(wanted {LeastEffectiveSamples}). Raise BurnIn and Steps, and start from the peaks."));
        }

        foreach (var (k, index) in model.Map.Free.Index())
        {
            var hasEdges = CircularSamples.WholePeriod(parameters[k], model.Space) is null;
            if (hasEdges && EdgeWarning(parameters[k], model.Map.Priors[index], summary[k]) is { } warning)
            {
                warnings.Add(warning);
            }
        }

        return (summary, converged);
    }

    public static ParameterSummary[] Of(Parameter[] parameters, Chain chain, Template best, RunContext context)
    {
        var summary = new ParameterSummary[parameters.Length];
        context.For(parameters.Length, k =>
        {
            var samples = chain.Values[k].AsSpan(chain.BurnIn * chain.Walkers);
            var diagnostics = new ChainDiagnostics(samples, chain.Walkers);
            var (mean, deviation) = Moments(samples);
            summary[k] = new()
            {
                Name = parameters[k].Name,
                Best = CircularSamples.ValueNear(parameters[k], best, mean),
                Median = diagnostics.Percentile(50),
                Mean = mean,
                StandardDeviation = deviation,
                Lower90 = diagnostics.Percentile(5),
                Upper90 = diagnostics.Percentile(95),
                Lower50 = diagnostics.Percentile(25),
                Upper50 = diagnostics.Percentile(75),
                AutocorrelationTime = diagnostics.AutocorrelationTime,
                EffectiveSampleSize = samples.Length / diagnostics.AutocorrelationTime,
                RHat = diagnostics.RHat,
            };
        });
        return summary;
    }

    public static bool IsConverged(ParameterSummary[] summary) =>
        summary.All(row => row.RHat < MostRHat && row.EffectiveSampleSize >= LeastEffectiveSamples);

    // A posterior presses against an edge when its 5 % point is much nearer to the edge than to its median, as for a peak
    // within about a standard deviation of it. One that is nearly as wide as the prior says nothing of the edges.
    private static string? EdgeWarning(Parameter parameter, Prior prior, ParameterSummary summary)
    {
        var median = prior.Cumulative(summary.Median);
        var low = prior.Cumulative(summary.Lower90);
        var high = prior.Cumulative(summary.Upper90);
        var lower = median < 0.25 && low < 0.15 * (median - low);
        var upper = median > 0.75 && 1 - high < 0.15 * (high - median);
        var edge = lower ? prior.Minimum : prior.Maximum;

        // Nothing lies beyond a circular orbit.
        if ((!lower && !upper) || (lower && edge <= parameter.Info.Least))
        {
            return null;
        }

        var advice = parameter.Kind is ParameterKind.Jump or ParameterKind.DecayF0 && edge == 0
            ? "There may be no such jump, or one of the other sign."
            : "The peak may lie outside; widen the range.";
        return Invariant($"{parameter} presses against the {(lower ? "lower" : "upper")} edge of its prior, {edge}. {advice}");
    }

    private static (double Mean, double Deviation) Moments(ReadOnlySpan<double> samples)
    {
        double origin = samples[0], sum = 0, squares = 0;
        foreach (var x in samples)
        {
            sum += x - origin;
            squares += (x - origin) * (x - origin);
        }

        return (origin + sum / samples.Length, Math.Sqrt(Math.Max(0, squares - sum * sum / samples.Length) / (samples.Length - 1)));
    }
}
