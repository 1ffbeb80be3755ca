using GlitchSearch.Ladder;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>The posterior of a rival, as the result of an MCMC search.</summary>
internal sealed class Posteriors(Investigation investigation, long seed, RunContext context)
{
    // The steps of each walker: enough for 90 % intervals of the winner, and for a look at the others.
    private const int WinnerSteps = 150, OtherSteps = 20;

    // A chain of many parameters is shorter, so that a stored follow-up stays under 500 kB.
    private const int MostValues = 36_000;

    // The end of a 90 % interval is known to 2.1 / sqrt(n) standard deviations: to a fifth of one from this many samples.
    private const double LeastSamples = 100;

    /// <summary>A fit's template with its window, if it has one.</summary>
    public static Template TemplateOf(OutlierData data, TrackFit fit) => new(fit.Template) { Transient = WindowOf(data, fit.Cover) };

    /// <summary>Samples the posterior about a fit. Only the winner's chain is long enough to be judged.</summary>
    public McmcResult Sample(TrackFit fit, bool isWinner)
    {
        var sampler = investigation.Use(fitter => new PeakSampler(fitter, fit));
        var result = OfOneTemplate(fit);
        if (sampler.Parameters.Length == 0)
        {
            return result;
        }

        var affordable = MostValues / PeakSampler.Walkers / (sampler.Parameters.Length + 1);
        var steps = isWinner ? Math.Clamp(affordable, OtherSteps, WinnerSteps) : OtherSteps;
        var ownSeed = RandomStream.Derive(seed, fit.GlitchCount);
        var (chain, acceptance, evaluations) = sampler.Run(investigation.Data, investigation.Weights, steps, isWinner, ownSeed, context);
        var summary = PosteriorSummary.Of(sampler.Parameters, chain, result.Best, context);
        var isRough = isWinner && !summary.All(row => row.EffectiveSampleSize >= LeastSamples);
        return result with
        {
            Space = RangesOf(result.Space, sampler, chain),
            Settings = result.Settings with { Walkers = chain.Walkers, Steps = steps },
            Parameters = sampler.Parameters,
            Summary = summary,
            Chain = chain,
            Acceptance = acceptance,
            Converged = PosteriorSummary.IsConverged(summary),
            Evaluations = evaluations,
            Warnings = isRough ? [RoughIntervals(summary.Min(row => row.EffectiveSampleSize))] : [],
        };
    }

    /// <summary>The posterior that is a fit's one template.</summary>
    public McmcResult OfOneTemplate(TrackFit fit)
    {
        var data = investigation.Data;
        var best = TemplateOf(data, fit);
        return new()
        {
            Data = data.Data,
            Space = SearchSpace.Of(best) with { Coherent = true, AssumeSqrtSn = data.Prior.Space.AssumeSqrtSn },
            Settings = new() { Walkers = 1, Temperatures = 1, BurnIn = 0, Steps = 1, Seed = seed },
            Best = best,
            TwoF = 2 * fit.F,
            Parameters = [],
            Summary = [],
            Chain = new() { Walkers = 1, BurnIn = 0, Values = [], TwoF = [2 * fit.F] },
            Acceptance = 1,
            SwapAcceptance = [],
            Converged = true,
            Evaluations = 1,
        };
    }

    private static string RoughIntervals(double samples) =>
        Invariant($"The intervals are rough: the chain is worth only {samples:F0} independent samples. ")
        + "For finer ones, run an MCMC search on this result.";

    private static Transient? WindowOf(OutlierData data, Coverage cover)
    {
        // A window that the user fixed is reported as given, and not rounded to nodes.
        var given = data.Prior.WindowIsGiven ? data.Prior.Space.Bounds().Window : null;
        if (given is { Start.Width: 0, Duration.Width: 0 } && cover == data.Whole)
        {
            return new(given.Shape, given.Start.Low, given.Duration.Low);
        }

        var start = data.Nodes.Edges[cover.From];
        if (cover.Fades)
        {
            return new(TransientWindow.Exponential, start, cover.FadingTime);
        }

        var isAlwaysOn = cover.From == 0 && cover.To == data.Nodes.Count;
        return isAlwaysOn ? null : new(TransientWindow.Rectangular, start, data.Nodes.Duration(cover));
    }

    // The user's prior of each free parameter, or else the range that was searched for it.
    private SearchSpace RangesOf(SearchSpace space, PeakSampler sampler, Chain chain)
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
