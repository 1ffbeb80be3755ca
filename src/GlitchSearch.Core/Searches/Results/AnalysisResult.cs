using GlitchSearch.Data;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What every result keeps, so that the next stage needs nothing repeated.</summary>
public abstract record AnalysisResult
{
    private protected AnalysisResult()
    {
    }

    /// <summary>The data that was analysed.</summary>
    public required SftData Data { get; init; }

    /// <summary>Reasons to doubt the result.</summary>
    public IReadOnlyList<string> Warnings { get; init => field = value.Freeze(); } = [];

    /// <inheritdoc/>
    public sealed override string ToString() => Describe();

    private protected virtual string Describe() => GetType().Name;
}

/// <summary>The result of a search over a prior.</summary>
public abstract record SearchResult : AnalysisResult
{
    private protected SearchResult()
    {
    }

    /// <summary>The priors, the statistic and the noise estimate.</summary>
    public required SearchSpace Space { get; init; }

    /// <summary>The loudest template found.</summary>
    public required Template Best { get; init; }

    /// <summary>The statistic at <see cref="Best"/>.</summary>
    public required double TwoF { get; init; }

    /// <summary>The number of glitches in <see cref="Best"/>.</summary>
    public int GlitchCount => Best.Glitches.Count;

    private protected override string Describe() => Invariant($"2F {TwoF:F2} at {Best}");
}

/// <summary>The result of looking at one template.</summary>
public abstract record TemplateResult : AnalysisResult
{
    private protected TemplateResult()
    {
    }

    /// <summary>The template.</summary>
    public required Template Template { get; init; }

    /// <summary>The assumed noise level; null is the running median.</summary>
    public NoiseLevels? AssumeSqrtSn { get; init; }
}
