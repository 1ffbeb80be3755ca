using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>The posterior of an explanation, as the result of an MCMC search whose steps are independent draws.</summary>
internal sealed class Posteriors(Investigation investigation, long seed)
{
    // The draws of each walker: enough for 90 % intervals of the winner, and for a look at the others.
    private const int Walkers = 10, WinnerSteps = 200, OtherSteps = 20;

    // A chain of many parameters is shorter, so that a stored follow-up stays under 500 kB.
    private const int MostValues = 30_000;

    /// <summary>Draws from the posterior of an explanation.</summary>
    public McmcResult Sample(Explanation explanation, bool isWinner)
    {
        var result = OfOneTemplate(explanation.Fit);
        var draws = new PosteriorDraws(investigation.Data.Nodes, explanation, result.Best,
            RandomStream.Derive(seed, explanation.Fit.GlitchCount));
        var parameters = draws.Parameters;
        if (parameters.Length == 0)
        {
            return result;
        }

        var steps = isWinner ? Math.Clamp(MostValues / Walkers / (parameters.Length + 1), OtherSteps, WinnerSteps) : OtherSteps;
        (double[] Values, double TwoF)[] samples = [.. Enumerable.Range(0, steps * Walkers).Select(_ => draws.Next())];
        Chain chain = new()
        {
            Walkers = Walkers,
            BurnIn = 0,
            Values = [.. parameters.Select((_, k) => Array.ConvertAll(samples, sample => sample.Values[k]))],
            TwoF = Array.ConvertAll(samples, sample => sample.TwoF),
        };
        var unmeasured = draws.Unmeasured();
        var summary = PosteriorSummary.Of(parameters, chain, result.Best, investigation.Bench.Context);
        return result with
        {
            Space = RangesOf(result.Space, draws, chain),
            Settings = result.Settings with { Walkers = Walkers, Steps = steps },
            Parameters = parameters,
            Summary = [.. summary.Select((row, k) => row with { RepeatsPrior = unmeasured.Contains(parameters[k]) })],
            Chain = chain,
            Converged = PosteriorSummary.IsConverged(summary),
            Evaluations = samples.Length,
        };
    }

    /// <summary>The posterior that is a fit's one template.</summary>
    public McmcResult OfOneTemplate(TrackFit fit)
    {
        var data = investigation.Data;
        var (best, wander) = StatedFit.Of(investigation, fit);
        var f = wander is null
            ? fit.F
            : investigation.Use(fitter => fitter.Sums(new(best) { Transient = null }).Total(data.Nodes, fit.Cover).F());
        return new()
        {
            Data = data.Data,
            Space = SearchSpace.Of(best) with { Coherent = true, AssumeSqrtSn = data.Prior.Space.AssumeSqrtSn },
            Settings = new() { Walkers = 1, Temperatures = 1, BurnIn = 0, Steps = 1, Seed = seed },
            Best = best,
            TwoF = 2 * f,
            Parameters = [],
            Summary = [],
            Chain = new() { Walkers = 1, BurnIn = 0, Values = [], TwoF = [2 * f] },
            Acceptance = 1,
            SwapAcceptance = [],
            Converged = true,
            Evaluations = 1,
        };
    }

    // The user's prior of each free parameter, or else the range that was searched for it.
    private SearchSpace RangesOf(SearchSpace space, PosteriorDraws sampler, Chain chain)
    {
        var count = space.Glitches.Count;
        foreach (var (k, parameter) in sampler.Parameters.Index())
        {
            var axis = Array.Find(sampler.Axes, each => each.Parameter == parameter);
            var searched = axis switch
            {
                null => investigation.Data.Prior.Glitches.Epochs(parameter.Glitch, count),
                { IsLogarithm: true } => new(Math.Exp(axis.Least), Math.Exp(axis.Most)),
                { Parameter.Kind: ParameterKind.PhaseJump } => new(-Math.PI, Math.PI),
                _ => new(Math.Max(axis.Least, axis.Centre - axis.HalfWidth), Math.Min(axis.Most, axis.Centre + axis.HalfWidth)),
            };
            var range = searched.Union(new(chain.Values[k].Min(), chain.Values[k].Max()));
            space = space.With(parameter.Kind, axis?.Given ?? Prior.Uniform(range.Low, range.High), parameter.Order, parameter.Glitch);
        }

        return space;
    }
}
