namespace GlitchSearch.Searches;

/// <summary>
/// The posterior of one parameter. The samples of an angle that may go all the way round lie within half a turn of their
/// circular mean, so an interval may pass the end of the usual range.
/// </summary>
public sealed record ParameterSummary
{
    internal ParameterSummary()
    {
    }

    /// <summary>The parameter's name.</summary>
    public required string Name { get; init; }

    /// <summary>The value in the loudest template.</summary>
    public required double Best { get; init; }

    /// <summary>The median.</summary>
    public required double Median { get; init; }

    /// <summary>The mean.</summary>
    public required double Mean { get; init; }

    /// <summary>The standard deviation.</summary>
    public required double StandardDeviation { get; init; }

    /// <summary>The 5 % quantile.</summary>
    public required double Lower90 { get; init; }

    /// <summary>The 95 % quantile.</summary>
    public required double Upper90 { get; init; }

    /// <summary>The 25 % quantile.</summary>
    public required double Lower50 { get; init; }

    /// <summary>The 75 % quantile.</summary>
    public required double Upper50 { get; init; }

    /// <summary>The integrated autocorrelation time in steps.</summary>
    public required double AutocorrelationTime { get; init; }

    /// <summary>The number of independent samples that the chain is worth.</summary>
    public required double EffectiveSampleSize { get; init; }

    /// <summary>The rank-normalised split R-hat; near 1 when the walkers agree.</summary>
    public required double RHat { get; init; }

    /// <summary>True where a follow-up's data says so little of the parameter that its interval only repeats the prior.</summary>
    public bool RepeatsPrior { get; init; }
}

/// <summary>The coldest chain of an MCMC search, burn-in included.</summary>
public sealed record Chain
{
    internal Chain()
    {
    }

    /// <summary>The number of walkers.</summary>
    public required int Walkers { get; init; }

    /// <summary>The steps at the start that are not posterior samples.</summary>
    public required int BurnIn { get; init; }

    /// <summary>For each parameter, its values at [step * walkers + walker].</summary>
    public required double[][] Values { get; init; }

    /// <summary>2F in the same order.</summary>
    public required double[] TwoF { get; init; }

    /// <summary>The number of posterior samples.</summary>
    public int SampleCount => TwoF.Length - BurnIn * Walkers;
}

/// <summary>The result of an MCMC search.</summary>
public sealed record McmcResult : SearchResult
{
    internal McmcResult()
    {
    }

    /// <summary>The sampler's settings, with the seed and the start that were used.</summary>
    public required McmcSettings Settings { get; init; }

    /// <summary>The free parameters, in the order of <see cref="Summary"/> and of the chain.</summary>
    public required Parameter[] Parameters { get; init; }

    /// <summary>Medians, intervals and diagnostics.</summary>
    public required ParameterSummary[] Summary { get; init; }

    /// <summary>Every step of the coldest chain.</summary>
    public required Chain Chain { get; init; }

    /// <summary>The fraction of proposals that the coldest chain accepted.</summary>
    public required double Acceptance { get; init; }

    /// <summary>The fraction of exchanges accepted between each pair of neighbouring temperatures.</summary>
    public required double[] SwapAcceptance { get; init; }

    /// <summary>False where the diagnostics show that the samples cannot be trusted; the warnings say why.</summary>
    public required bool Converged { get; init; }

    /// <summary>The number of proposals, at all temperatures.</summary>
    public required long Evaluations { get; init; }

    /// <summary>The seed that gives this result again.</summary>
    public long Seed => Settings.Seed ?? 0;

    /// <summary>The longest autocorrelation time of any parameter, in steps.</summary>
    public double AutocorrelationTime => Summary.Select(s => s.AutocorrelationTime).DefaultIfEmpty(1).Max();

    /// <summary>The smallest effective sample size of any parameter.</summary>
    public double EffectiveSampleSize => Summary.Select(s => s.EffectiveSampleSize).DefaultIfEmpty(1).Min();

    /// <summary>The largest R-hat of any parameter.</summary>
    public double RHat => Summary.Select(s => s.RHat).DefaultIfEmpty(1).Max();

    /// <summary>
    /// The same search with this posterior as its prior: a multivariate normal with the samples' means and correlations and
    /// twice their standard deviations, inside the old ranges.
    /// </summary>
    public SearchSpace PosteriorAsPrior() => PosteriorPrior.Of(this);

    /// <summary>The posterior samples of one parameter, or of TwoF.</summary>
    public double[] GetSamples(string name)
    {
        var index = Array.FindIndex(Parameters, p => p.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        var column = index >= 0 ? Chain.Values[index]
            : name.Equals(nameof(TwoF), StringComparison.OrdinalIgnoreCase) ? Chain.TwoF
            : throw new InputException($"'{name}' was not sampled. Use one of {string.Join(", ", Parameters.AsEnumerable())}, TwoF.");
        return column[^Chain.SampleCount..];
    }
}
