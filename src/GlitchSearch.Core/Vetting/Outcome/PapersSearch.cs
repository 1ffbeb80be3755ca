using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>
/// The paper's search about what a follow-up found: F0, F1, epochs and frequency jumps free, and the rest held at their best. It is the
/// space that a result hands down a pipeline. Its Bayes factors free the sky and the orbit too, so that neither hypothesis is held
/// where the other fits best.
/// </summary>
internal sealed class PapersSearch
{
    // Up to this many SFTs, the quadrature of one glitch takes well under a second.
    private const int MostSftsForQuadrature = 6000;

    // Laplace's method sees one peak of each hypothesis, and takes it to be normal.
    private const double LaplaceError = 1;

    // A model that loses more F than this has left the signal's phase, and has many peaks of about the same height.
    private const double MostLoss = 30;

    private readonly Workbench _bench;
    private readonly SearchSpace _glitching;
    private readonly TrackFit _smooth;

    /// <summary>Takes the best template, and the best fit without a glitch.</summary>
    public PapersSearch(Workbench bench, SearchRequest request, Template best, TrackFit smooth)
    {
        (_bench, _smooth) = (bench, smooth);
        var paper = bench.Data.Prior.Space;
        var space = SearchSpace.Of(
            best.WithGlitches(best.Glitches.Select(glitch => bench.Data.Prior.Glitches.Fitted(glitch).With(phase: 0)))) with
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

    /// <summary>The Bayes factor of a fit's number of glitches against as many segments, without timing noise.</summary>
    public BayesFactorResult Compare(TrackFit fit, bool isSignal, bool wanders, long seed)
    {
        var (data, context, count) = (_bench.Data, _bench.Context, fit.GlitchCount);
        var held = _glitching.WithGlitches(count, data.Data);
        var space = Freed(held, fit);
        var settings = new BayesSettings { GlitchCounts = [count], Seed = seed };
        var suitsQuadrature = isSignal && !wanders && count == 1 && data.Data.SftCount <= MostSftsForQuadrature && space == held;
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
        var under = data.Under(new(request with { Candidate = null }, space, data.Prior.Science, data.Prior.Start, data.Prior.End));
        return (_bench with { Data = under }).Use(fitter =>
        {
            var glitching = Glitching(fitter, fit.Template, space.Coherent, isSignal);
            var standard = Standard(fitter, fit.Template, space.Coherent ? 1 : count + 1, isSignal);
            var doubt = !isSignal ? "There is no signal, and Laplace's method sees only one peak of the noise."
                : wanders ? "The signal has timing noise, which the paper's model lacks and takes for glitches."
                : glitching.F - standard.F > MostLoss
                    ? "The standard model cannot follow this signal, and Laplace's method may have missed its best peak."
                : null;
            return new BayesFactorResult
            {
                Data = data.Data,
                Space = space,
                Settings = settings,
                Best = new(glitching.Template) { Transient = TransientHypothesis.WindowOf(under, glitching.Cover) },
                TwoF = 2 * glitching.F,
                GlitchEvidence = Approximate(glitching),
                StandardEvidence = Approximate(standard) with { Doubt = doubt },
                Warnings = doubt is null ? [] : [doubt],
            };
        });
    }

    private static Evidence Approximate(TrackFit fit) =>
        new() { LnEvidence = fit.LnEvidence, LnError = LaplaceError, Method = EvidenceMethod.Laplace };

    // The start under the paper's priors whose frequency follows a template's most closely in some nodes.
    private static TrackFit Following(Fitter fitter, Template target, Template model, Coverage cover)
    {
        // Whole turns at a glitch are unknown, so each stretch has a free phase.
        var (level, whole) = (fitter.Data.Levels[0], fitter.Data.Whole);
        var series = fitter.Series(new(target, level, cover, TrackFit.Steady), new(fitter.Nodes.Stretches(target), IsSampledFinely: true));
        return fitter.Recast(series, model, [TrackFit.Steady], [level]) with { Cover = whole };
    }

    private static TrackFit Glitching(Fitter fitter, Template template, bool isCoherent, bool isThorough)
    {
        var model = template.WithGlitches(template.Glitches.Select(fitter.Prior.Glitches.Fitted));
        var fit = Scales.WithinPrior(fitter, Following(fitter, template, model, fitter.Data.Whole));
        var (settled, epochs) = (isThorough ? Scales.Settled(fitter, fit, isFinal: false) : null) ?? (fit, []);
        var segments = isCoherent ? null : new Segmentation(fitter.Nodes.Stretches(settled.Template), IsSampledFinely: true);
        fit = fitter.Refine(settled, segments, isRough: !isThorough);
        var ofEpochs = epochs.Sum(profile => profile.LnEvidence - settled.LnEvidence) + GlitchingHypothesis.LnOrdering(fitter.Prior, fit);
        return fit with { LnEvidence = fit.LnEvidence + ofEpochs };
    }

    // The standard search holds the best smooth wave, one stretch, or some compromise between them.
    private TrackFit Standard(Fitter fitter, Template template, int segments, bool isThorough)
    {
        var whole = fitter.Data.Whole;
        var edges = fitter.Nodes.Segments(fitter.Prior.Span / segments, 0, fitter.Nodes.Count);
        var smooth = template.WithGlitches([]);
        List<(Template Target, Coverage Cover)> targets = [(_smooth.Template, whole)];
        if (isThorough)
        {
            var stretches = fitter.Nodes.Stretches(template);
            var covers = edges.Zip(edges.Skip(1)).Concat(stretches.Zip(stretches.Skip(1)))
                .Select(each => new Coverage(Math.Max(whole.From, each.First), Math.Min(whole.To, each.Second)));
            targets.AddRange(covers.Where(cover => cover.To > cover.From + 1).Prepend(whole).Select(cover => (template, cover)));
        }

        var starts = targets.Select(each => Following(fitter, each.Target, smooth, each.Cover));
        return starts.Select(start => fitter.Refine(start, new(edges, IsSampledFinely: true), isRough: !isThorough))
            .MaxBy(fit => fit.LnEvidence)!;
    }

    // The space with what the follow-up itself had free, over ranges that hold the best fit of both hypotheses.
    private SearchSpace Freed(SearchSpace space, TrackFit fit)
    {
        var axes = new[] { fit.Level, _smooth.Level }.MaxBy(level => level.Reach)!.Axes.Where(axis =>
            axis is { IsFixed: false, Given: null }).ToList();
        var arePapers = axes.All(axis => axis.Parameter is { Kind: ParameterKind.Spin, Order: < 2 });
        foreach (var axis in axes.Where(axis => !arePapers && axis.Parameter.Kind != ParameterKind.OrbitTasc))
        {
            var (kind, order) = (axis.Parameter.Kind, axis.Parameter.Order);
            var range = new Interval(axis.Centre - axis.HalfWidth, axis.Centre + axis.HalfWidth);
            double Near(double value) =>
                axis.Parameter.Info.Period is { } period ? axis.Centre + Math.IEEERemainder(value - axis.Centre, period) : value;

            foreach (var value in new[] { fit, _smooth }.Select(each => Near(axis.Parameter.ValueIn(each.Template))))
            {
                range = range.Union(new(value - axis.HalfWidth / 3, value + axis.HalfWidth / 3));
            }

            var own = space.PriorOf(kind, order);
            range = own is { IsFixed: false } ? range.Union(new(own.Minimum, own.Maximum)) : range;
            space = space.With(kind, Prior.Uniform(Math.Max(axis.Least, range.Low), Math.Min(axis.Most, range.High)), order);
        }

        return space;
    }

    // The user's prior, else the paper's if it holds the best value, else one that does. Null keeps the best value fixed.
    private Prior? PriorOf(Parameter parameter, SearchRequest request, Template best)
    {
        var prior = _bench.Data.Prior;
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
