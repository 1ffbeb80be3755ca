namespace GlitchSearch.Searches;

/// <summary>What a result passes on to the next search.</summary>
internal static class EarlierSearch
{
    /// <summary>Its priors; null for a result that has none.</summary>
    public static SearchSpace? SpaceOf(AnalysisResult? result) => (result as SearchResult)?.Space ?? (result as TemplateCountResult)?.Space;

    /// <summary>The same for a search with glitches: a follow-up that found none still holds the priors that it tried.</summary>
    public static SearchSpace? GlitchSpaceOf(AnalysisResult? result) => result is FollowUpResult { GlitchCount: 0 } followUp
        ? followUp.BayesFactors.FirstOrDefault()?.Space ?? followUp.Space
        : SpaceOf(result);

    /// <summary>The MCMC search whose posterior a result holds; null where it holds none.</summary>
    public static McmcResult? PosteriorOf(AnalysisResult? result) => result switch
    {
        McmcResult mcmc => mcmc,
        FollowUpResult followUp when followUp.Searches.ElementAtOrDefault(followUp.GlitchCount) is { Parameters.Length: > 0 } own => own,
        _ => null,
    };

    /// <summary>The request without its spins, for which the next search draws a new box.</summary>
    public static SearchRequest WithoutSpins(SearchRequest request) => request with { Spins = [], ReferenceTime = null };

    /// <summary>The request without all that describes the star, for a search of another candidate.</summary>
    public static SearchRequest WithoutStar(SearchRequest request) => WithoutSpins(request) with
    {
        Alpha = null,
        Delta = null,
        ModelPriors = [.. request.ModelPriors.Where(each => Signals.ParameterTable.Of(each.Kind).OfGlitch)],
        TransientWindow = null,
        OngoingDecays = null,
        Wander = null,
    };
}
