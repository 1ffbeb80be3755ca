using GlitchSearch.Ladder;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// The paper's search about what a follow-up found: F0, F1, epochs and frequency jumps free, and the rest held at their best.
/// It is the space that a result hands down a pipeline, and the one whose Bayes factors it reports.
/// </summary>
internal sealed class PapersSearch
{
    // Up to this many SFTs, the quadrature of one glitch takes well under a second.
    private const int MostSftsForQuadrature = 6000;

    // Laplace's method sees one peak of each hypothesis, and takes it to be normal.
    private const double LaplaceError = 1;

    private readonly Investigation _investigation;
    private readonly SearchSpace _glitching;

    public PapersSearch(Investigation investigation, SearchRequest request, Template best)
    {
        _investigation = investigation;
        var paper = investigation.Data.Prior.Space;
        var space = SearchSpace.Of(best.WithGlitches(best.Glitches.Select(glitch => glitch.With(phase: 0)))) with
        {
            Coherent = paper.Coherent,
            AssumeSqrtSn = paper.AssumeSqrtSn,
        };
        foreach (var (parameter, _) in space.Priors())
        {
            if (PriorOf(parameter, request, best) is { } prior)
            {
                space = space.With(parameter.Kind, prior, parameter.Order, parameter.Glitch);
            }
        }

        Space = space;
        _glitching = best.Glitches.Count > 0 ? space : space with { Glitches = paper.Glitches };
    }

    public SearchSpace Space { get; }

    /// <summary>The Bayes factor of so many glitches against as many segments, given the best fit of that many.</summary>
    public BayesFactorResult Compare(int count, TrackFit fit, bool isSignal, long seed, RunContext context)
    {
        var data = _investigation.Data;
        var space = _glitching.WithGlitches(count, data.Data);
        var settings = new BayesSettings { GlitchCounts = [count], Seed = seed };
        var suitsQuadrature = isSignal && count == 1 && data.Data.SftCount <= MostSftsForQuadrature;
        if (suitsQuadrature && WhitenedData.TryBand(data.Data, space.Bounds().Track(data.Layout)) is not null)
        {
            var hypotheses = new Hypotheses(data.Layout, space, [count], EvidenceMethod.Auto, seed, context);
            if (hypotheses.Glitching(count).Integrate() is not null)
            {
                return hypotheses.Compare(count, settings);
            }
        }

        var request = space.ToRequest();
        request = request.PriorsOf(ParameterKind.Jump, 1).Count > 0 ? request : request.With(ParameterKind.Jump, [Prior.Fixed(0)], 1);
        var held = data.Under(new(request, space, data.Prior.Start, data.Prior.End));
        return held.Use(_investigation.Weights, context, fitter =>
        {
            var glitching = Glitching(fitter, fit.Template, space.Coherent);
            return new BayesFactorResult
            {
                Data = data.Data,
                Space = space,
                Settings = settings,
                Best = Posteriors.TemplateOf(held, glitching),
                TwoF = 2 * glitching.F,
                GlitchEvidence = Approximate(glitching),
                StandardEvidence = Approximate(Standard(fitter, fit.Template, space.Coherent ? 1 : count + 1)),
            };
        });
    }

    private static Evidence Approximate(TrackFit fit) =>
        new() { LnEvidence = fit.LnEvidence, LnError = LaplaceError, Method = EvidenceMethod.Laplace };

    private static TrackFit Glitching(Fitter fitter, Template template, bool isCoherent)
    {
        var data = fitter.Data;
        var fit = RivalOdds.WithinPrior(fitter, fitter.RefineAlong(template, template, data.Levels[0], data.Whole));
        var (settled, profiles) = EpochProfile.Settle(fitter, fit) ?? (fit, []);
        var edges = fitter.Nodes.Stretches(settled.Template);
        fit = isCoherent ? settled : fitter.Refine(settled.Template, fit.Level, fit.Cover, new() { Segments = new(edges) });
        return fit with { LnEvidence = fit.LnEvidence + profiles.Sum(profile => profile.LnOccam) + RivalOdds.LnOrdering(data, fit) };
    }

    // The standard search holds one stretch, or some compromise between them.
    private static TrackFit Standard(Fitter fitter, Template template, int segments)
    {
        var data = fitter.Data;
        var level = data.Levels[0];
        var edges = fitter.Nodes.Segments(data.Prior.Span / segments, 0, fitter.Nodes.Count);
        var options = new FitOptions { Segments = new(edges) };
        var smooth = template.WithGlitches([]);
        Coverage[] covers = [data.Whole, .. edges.Zip(edges.Skip(1), (from, to) => new Coverage(from, to))];
        var stretches = Enumerable.Range(0, template.Glitches.Count + 1).Select(template.Stretch);
        var compromises = covers.Select(cover => fitter.Imitate(template, smooth, level, cover));
        var fits = stretches.Concat(compromises).Select(start => fitter.Refine(start, level, data.Whole, options));
        return fits.MaxBy(fit => fit.LnEvidence)!;
    }

    // The user's prior, else the paper's if it holds the best value, else one that does. Null keeps the best value fixed.
    private Prior? PriorOf(Parameter parameter, SearchRequest request, Template best)
    {
        var prior = _investigation.Data.Prior;
        var given = parameter.Info.OfGlitch
            ? prior.Glitches.Given(parameter.Kind, parameter.Order, parameter.Glitch, best.Glitches.Count)
            : request.PriorsOf(parameter.Kind, parameter.Order).ElementAtOrDefault(0);
        var value = parameter.ValueIn(best);
        var usual = SpaceResolver.DefaultGlitch(prior.Start, prior.End);
        bool Holds(Prior range, double margin) => Math.Abs(value - range.Middle) <= (0.5 - margin) * range.Width;

        switch (parameter)
        {
            case var _ when given is not null:
                return parameter.Kind == ParameterKind.GlitchTime && !given.IsFixed ? given.Within(prior.Start, prior.End) : given;
            case { Kind: ParameterKind.Spin, Order: < 2 }:
                var box = prior.Space.Spins[parameter.Order];
                return Holds(box, 0.1) ? box : box.Shift(value - box.Middle);
            case { Kind: ParameterKind.GlitchTime }:
                var earliest = Math.Min(value, prior.Start + 0.01 * prior.Span);
                var latest = Math.Max(value, prior.End - 0.01 * prior.Span);
                return Holds(usual.Time, 0) ? usual.Time : Prior.Uniform(earliest, latest);
            case { Kind: ParameterKind.Jump, Order: 0 }:
                var width = usual.Jumps[0].Width;
                return Holds(usual.Jumps[0], 0) ? usual.Jumps[0] : Prior.Uniform(value - width / 2, value + width / 2);
            default:
                return null;
        }
    }
}
