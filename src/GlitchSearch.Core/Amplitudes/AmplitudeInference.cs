using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The posterior of h0, cos iota, psi and phi0 in Gaussian noise, by deterministic integration.</summary>
public static class AmplitudeInference
{
    private const int SearchNodes = 400, KeptSamples = 8192;
    private const double LeastEffectiveNodes = 30;

    // Odds this high are a detection, whose amplitudes do not depend on what else the prior holds.
    private const double DecisiveLnOdds = 10;

    private static readonly Effort Full = new(Cells: 64, Samples: 32768);
    private static readonly Effort OverSearch = new(Cells: 32, Samples: 32768);
    private static readonly Effort Brief = new(Cells: 40, Samples: 2048);

    /// <summary>The posterior of a wave whose phase follows one template.</summary>
    public static AmplitudePosteriorResult Compute(
        SftData data, Template template, AmplitudeSettings? settings = null, NoiseLevels? assumeSqrtSn = null, RunContext? context = null)
    {
        context ??= RunContext.Default;
        settings = (settings ?? new()).Checked();
        var whitened = Whiten(data, template, assumeSqrtSn, context);
        var result = Integrate(whitened, template, [(template, 0)], settings, Full, context);
        var warnings = DataWarnings.For(whitened, TemplateBounds.Of(template), assumeSqrtSn is not null);
        return result with { AssumeSqrtSn = assumeSqrtSn, Warnings = [.. warnings, .. result.Warnings] };
    }

    /// <summary>
    /// The posterior with all that a search left free integrated out, and the odds of a signal anywhere in its prior. A result
    /// without posterior samples gives those of its loudest template, with a warning.
    /// </summary>
    public static AmplitudePosteriorResult Compute(
        SearchResult result, AmplitudeSettings? settings = null, NoiseLevels? assumeSqrtSn = null, RunContext? context = null)
    {
        context ??= RunContext.Default;
        settings = (settings ?? new()).Checked();
        var followUp = result as FollowUpResult;
        if (followUp?.Wander is { } wander)
        {
            return AlongTrack(followUp, wander, settings, assumeSqrtSn ?? followUp.Space.AssumeSqrtSn, context);
        }

        var search = followUp is null ? result as McmcResult : SearchBehind(followUp);
        var space = (search ?? result).Space;
        space = space with { AssumeSqrtSn = assumeSqrtSn ?? space.AssumeSqrtSn };
        if (space.Segments > 1 && followUp is null)
        {
            throw new InputException(
                Invariant($"The search had {space.Segments} Segments, so its templates do not keep in phase with the wave from one to the ")
                + "next. Search again with one segment about its result, and take the amplitudes of that.");
        }

        var isOneTemplate = space.Priors().All(pair => pair.Prior.IsFixed);
        if (search is null || space.Segments > 1 || isOneTemplate)
        {
            var atBest = Compute(result.Data, result.Best, settings, space.AssumeSqrtSn, context);
            const string Loudest = "The result has no posterior samples, so these are the amplitudes of its loudest template. "
                + "LnOdds does not allow for the other templates that were tried, and in noise H0 comes out high. "
                + "For an upper limit, use the data itself or an MCMC search.";
            return isOneTemplate && followUp?.Verdict is null or Verdict.Smooth ? atBest : atBest with { Warnings = [.. atBest.Warnings, Loudest] };
        }

        var model = SearchModel.Prepare(search.Data, space, context);
        var nodes = SearchTemplates.Draw(model.Whitened, space, search, SearchNodes, context);
        var posterior = Integrate(model.Whitened, search.Best, nodes, settings, OverSearch, context);
        if (followUp is null && search.Settings.Start == McmcStart.Prior && posterior.LnOdds < DecisiveLnOdds)
        {
            RequireCovered(search, context);
        }

        List<string> warnings = [.. model.Warnings(), .. posterior.Warnings];
        if (!search.Converged)
        {
            warnings.Add("The search's chain has not converged, so templates that matter may be missing.");
        }

        return posterior with { Space = space, AssumeSqrtSn = space.AssumeSqrtSn, Warnings = warnings };
    }

    /// <summary>One template on prepared data, with the default priors and quantiles good to a twentieth of a standard deviation.</summary>
    internal static AmplitudePosteriorResult Quick(WhitenedData whitened, Template template) =>
        Integrate(whitened, template, [(template, 0)], new(), Brief, RunContext.Default.Inner);

    /// <summary>The same for the loudest template of a result, whose data is prepared first.</summary>
    internal static AmplitudePosteriorResult Quick(SearchResult result, RunContext? context = null)
    {
        var whitened = Whiten(result.Data, result.Best, result.Space.AssumeSqrtSn, context ?? RunContext.Default.Inner);
        return Quick(whitened, result.Best) with { AssumeSqrtSn = result.Space.AssumeSqrtSn };
    }

    // The spins alone drift out of phase with a star that wanders, and would lose most of its amplitude.
    private static AmplitudePosteriorResult AlongTrack(
        FollowUpResult followUp, PhaseTable wander, AmplitudeSettings settings, NoiseLevels? noise, RunContext context)
    {
        var track = new Template(followUp.Best) { Wander = PhaseTable.Sum(followUp.Best.Wander, wander) };
        var result = Compute(followUp.Data, track, settings, noise, context);
        const string Fitted = "These are the amplitudes along the phase that the follow-up fitted, timing noise included. "
            + "LnOdds does not allow for that fit, and the intervals do not allow for its errors.";
        return result with { Warnings = [.. result.Warnings, Fitted] };
    }

    // Walkers that start at random and find nothing have ruled out a signal only where they went.
    private static void RequireCovered(McmcResult search, RunContext context)
    {
        var templates = TemplateCount.Compute(search.Data, search.Space, context).Count;
        if (templates > search.Evaluations / 100.0)
        {
            throw new InputException(
                Invariant($"The search's prior holds {templates:G2} templates, and its walkers started at random and tried {search.Evaluations}. ")
                + "They found no signal but may have missed one, so no upper limit follows. Narrow the priors or, for a band about "
                + "a known pulsar, use Invoke-NarrowBandSearch.");
        }
    }

    // Null where the follow-up's best model has a window or a recovery that its search of that many glitches lacks.
    private static McmcResult? SearchBehind(FollowUpResult followUp)
    {
        var search = followUp.Searches.ElementAtOrDefault(followUp.GlitchCount);
        var best = followUp.Best;
        var isSameModel = search?.Best.TransientWindow == best.TransientWindow
            && search?.Best.DecayTime.Count(time => time > 0) == best.DecayTime.Count(time => time > 0);
        return isSameModel ? search : null;
    }

    private static WhitenedData Whiten(SftData data, Template template, NoiseLevels? noise, RunContext context)
    {
        FStatistic.Check(data, template, 1, false);
        return WhitenedData.For(new(data, context), noise, TemplateBounds.Of(template), context);
    }

    private static AmplitudePosteriorResult Integrate(
        WhitenedData whitened, Template best, (Template Template, double LnShare)[] nodes, AmplitudeSettings settings, Effort effort, RunContext context)
    {
        var responses = SftResponse.Of(whitened.Layout, best);
        var kernel = Kernel.Create(whitened);
        var atBest = AmplitudeSums.Of(kernel, best, responses, settings.KnownPhaseJump);
        if (!(atBest.Matrix.A + atBest.Matrix.B > 0))
        {
            throw new InputException("No data lies inside the template's window. Check TransientStart and TransientDuration.");
        }

        settings = settings with { H0 = settings.H0 ?? DefaultStrainPrior(atBest) };
        var grids = new OrientationGrid[nodes.Length];
        context.For(nodes.Length, () => (Kernel: Kernel.Create(whitened), Likelihood: new AmplitudeLikelihood(settings)), (i, own) =>
        {
            context.Report("Integrating over the amplitudes", (double)i / nodes.Length);
            var sums = nodes[i].Template == best ? atBest : AmplitudeSums.Of(own.Kernel, nodes[i].Template, responses, settings.KnownPhaseJump);
            grids[i] = new(sums, settings, own.Likelihood, effort.Cells);
        });

        double[] lnWeights = [.. grids.Zip(nodes, (grid, node) => grid.LnEvidence + node.LnShare)];

        // Without the Bessel function for phi0, a sample costs ten times as much.
        var count = settings.IsPhaseFree || settings.Phi0!.IsFixed ? effort.Samples : Math.Min(effort.Samples, KeptSamples);
        var (samples, summary) = AmplitudeSamples.Draw(grids, lnWeights, settings, count, context);
        return new()
        {
            Data = whitened.Layout.Data,
            Template = best,
            Settings = settings,
            Summary = summary,
            Samples = Array.ConvertAll(samples, values => values[..Math.Min(values.Length, KeptSamples)]),
            LnOdds = LogSum.Of(lnWeights),
            Warnings = [.. PhaseOffsets.Warnings(kernel, best), .. Doubts(settings, summary[0], lnWeights)],
        };
    }

    // A hundred standard deviations, and thrice the loudest amplitude that the data may hold, rounded up to a power of ten.
    private static Prior DefaultStrainPrior(AmplitudeSums sums)
    {
        var loudest = Math.Sqrt(sums.Parts.Sum(part => part.TwoF));
        return Prior.Uniform(0, double.Parse(
            Invariant($"1e{Math.Ceiling(Math.Log10(sums.StrainError * (100 + 3 * loudest)))}"), System.Globalization.CultureInfo.InvariantCulture));
    }

    private static IEnumerable<string> Doubts(AmplitudeSettings settings, ParameterSummary strain, double[] lnWeights)
    {
        if (settings is { Phi0: { Kind: PriorKind.Uniform, Minimum: 0, Maximum: > 3.1 and < 3.2 }, Psi.Width: < 3.1 })
        {
            yield return "Phi0 from 0 to pi leaves out half of all waves: it is the wave's phase, twice the star's. "
                + "For the range that cwinpy and LALSuite call 0 to pi, give 0 to 2 pi.";
        }

        var prior = settings.H0!;

        // A normal prior has no edge to speak of.
        if (prior.Kind is PriorKind.Uniform or PriorKind.LogUniform && prior.Maximum - strain.Upper90 < 0.5 * (strain.Upper90 - strain.Median))
        {
            yield return Invariant($"H0 presses against the upper edge of its prior, {prior.Maximum}, which therefore sets the limit. Widen it.");
        }

        if (lnWeights.Length > 1 && LogSum.EffectiveCount(lnWeights) is < LeastEffectiveNodes and var count)
        {
            yield return Invariant($"The integral over the search rests on only {count:F0} effective templates, so the intervals and LnOdds are rough. ")
                + "Narrow the search's priors, or give it more Steps.";
        }
    }

    /// <summary>The cells along cos iota and psi, and the number of samples behind the summary.</summary>
    private sealed record Effort(int Cells, int Samples);
}
