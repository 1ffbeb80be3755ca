using GlitchSearch.Sampling;
using GlitchSearch.Signals;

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

    /// <summary>
    /// A posterior as it holds in data that starts at a GPS time. If all its glitches lie before that, they become part of the spins.
    /// </summary>
    public static McmcResult CarriedTo(McmcResult posterior, double start)
    {
        var (best, chain) = (posterior.Best, posterior.Chain);
        if (best.Glitches.Count == 0 || best.Glitches[^1].Time > start)
        {
            return posterior;
        }

        Template Sample(int index)
        {
            var draft = new TemplateDraft(best);
            posterior.Parameters.Zip(chain.Values).ToList().ForEach(each => draft.Set(each.First, each.Second[index]));
            return draft.Build().Between(double.MaxValue, double.MaxValue);
        }

        Template[] samples = [.. Enumerable.Range(0, chain.TwoF.Length).Select(Sample)];
        var later = best.Between(start, double.MaxValue);
        var space = SearchSpace.Of(later) with { AssumeSqrtSn = posterior.Space.AssumeSqrtSn };
        List<(Parameter Parameter, double[] Values)> free = [];
        foreach (var parameter in Parameter.AllOf(later))
        {
            var own = Array.IndexOf(posterior.Parameters, parameter);
            var values = own >= 0 && parameter.Kind != ParameterKind.Spin
                ? chain.Values[own]
                : Array.ConvertAll(samples, parameter.ValueIn);
            var (low, high) = (values.Min(), values.Max());
            if (high > low && (own >= 0 || parameter.Kind == ParameterKind.Spin))
            {
                // The range of a spin was that before the glitches, so it is drawn anew, wide enough not to cut the new prior.
                var range = parameter.Kind == ParameterKind.Spin
                    ? Prior.Uniform(2 * low - high, 2 * high - low)
                    : posterior.Space.PriorOf(parameter.Kind)!;
                space = space.With(parameter.Kind, range, parameter.Order);
                free.Add((parameter, values));
            }
        }

        return posterior with
        {
            Space = space,
            Best = later,
            Parameters = [.. free.Select(each => each.Parameter)],
            Chain = chain with { Values = [.. free.Select(each => each.Values)] },
        };
    }

    /// <summary>The request without its spins, for which the next search draws a new box.</summary>
    public static SearchRequest WithoutSpins(SearchRequest request) => request with { Spins = [], ReferenceTime = null };

    /// <summary>The request without all that describes the star, for a search of another candidate.</summary>
    public static SearchRequest WithoutStar(SearchRequest request) => WithoutSpins(request) with
    {
        Alpha = null,
        Delta = null,
        ModelPriors = [.. request.ModelPriors.Where(each => ParameterTable.Of(each.Kind).OfGlitch)],
        TransientWindow = null,
        OngoingDecays = null,
        Wander = null,
    };
}
