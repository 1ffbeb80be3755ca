using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What the user says of a search. The candidate and the data supply the rest of a <see cref="SearchSpace"/>.</summary>
public sealed record SearchRequest
{
    /// <summary>The centre of the search; null takes the signal of simulated data. Its glitches inside the data are never used.</summary>
    public Candidate? Candidate { get; init; }

    /// <summary>Priors of F0, F1, ... by order; null where not given.</summary>
    public IReadOnlyList<Prior?> Spins { get; init => field = value.Freeze(); } = Lists.Empty<Prior?>();

    /// <summary>The prior of right ascension. A range across zero runs from a negative angle, or to one above 2 pi.</summary>
    public Prior? Alpha { get; init; }

    /// <summary>The prior of declination.</summary>
    public Prior? Delta { get; init; }

    /// <summary>The GPS time at which the spins hold.</summary>
    public double? ReferenceTime { get; init; }

    /// <summary>The number of glitches; null takes it from the lists of priors, else 0 with <see cref="Segments"/>, else 1.</summary>
    public int? GlitchCount { get; init; }

    /// <summary>The number of equal segments. A glitch cuts its segment in two.</summary>
    public int? Segments { get; init; }

    /// <summary>Priors of the epochs in GPS seconds: none, one for all glitches, or one each.</summary>
    public IReadOnlyList<Prior> GlitchTime { get; init => field = value.Freeze(); } = Lists.Empty<Prior>();

    /// <summary>Priors of DeltaF0, DeltaF1, ... by order: for each none, one for all glitches, or one each.</summary>
    public IReadOnlyList<IReadOnlyList<Prior>> Jumps { get; init => field = value.Select(each => each.Freeze()).Freeze(); } =
        Lists.Empty<IReadOnlyList<Prior>>();

    /// <summary>
    /// Priors of the orbit, the window and the recovery. A parameter of a glitch is listed once for all glitches, or once for
    /// each. What is not listed of an orbit or a window is fixed at the candidate's value.
    /// </summary>
    public IReadOnlyList<ParameterPrior> ModelPriors { get; init => field = ParameterPrior.Sorted(value); } = Lists.Empty<ParameterPrior>();

    /// <summary>The shape of the window; null takes the candidate's, else a rectangular one if a window is given.</summary>
    public TransientWindow? TransientWindow { get; init; }

    /// <summary>The recoveries from glitches before the data; null takes the candidate's.</summary>
    public IReadOnlyList<OngoingDecay>? OngoingDecays { get; init => field = value?.Freeze(); }

    /// <summary>A known tabulated phase, which every template has; null takes the candidate's.</summary>
    public PhaseTable? Wander { get; init; }

    /// <summary>The correlations between normal priors, as <see cref="McmcResult.PosteriorAsPrior"/> gives them.</summary>
    public PriorCorrelations? Correlations { get; init; }

    /// <summary>The size N* of the box in F0 and F1 that is used where they are not given.</summary>
    public double TemplateCount { get; init; } = 1000;

    /// <summary>Use one set of amplitudes for the whole span, with a free phase jump at each glitch.</summary>
    public bool Coherent { get; init; }

    /// <summary>The assumed noise level; null estimates it by a running median.</summary>
    public NoiseLevels? AssumeSqrtSn { get; init; }

    /// <summary>What is given for one parameter: nothing, one prior or, for a parameter of a glitch, one for each glitch.</summary>
    public IReadOnlyList<Prior> PriorsOf(ParameterKind kind, int order = 0)
    {
        var priors = kind switch
        {
            ParameterKind.Spin => Given(Spins.ElementAtOrDefault(order)),
            ParameterKind.Alpha => Given(Alpha),
            ParameterKind.Delta => Given(Delta),
            ParameterKind.GlitchTime => GlitchTime,
            ParameterKind.Jump => Jumps.ElementAtOrDefault(order) ?? [],
            _ => ModelPriors.Where(each => each.Kind == kind && each.Order == order).Select(each => each.Prior),
        };
        return priors.Freeze();

        static IEnumerable<Prior> Given(Prior? prior) => prior is null ? [] : [prior];
    }

    /// <summary>The same request with other priors for one parameter; none takes back what was given.</summary>
    public SearchRequest With(ParameterKind kind, IReadOnlyList<Prior> priors, int order = 0)
    {
        var info = ParameterTable.Of(kind);
        if (priors.Count > 1 && !info.OfGlitch)
        {
            throw new InputException($"{info.NameOf(order)} has more than one prior. Give one value or one range.");
        }

        return kind switch
        {
            _ when priors.Count == 0 && PriorsOf(kind, order).Count == 0 => this,
            ParameterKind.Spin => this with { Spins = ParameterPrior.Put(Spins, order, priors.SingleOrDefault(), null) },
            ParameterKind.Alpha => this with { Alpha = priors.SingleOrDefault() },
            ParameterKind.Delta => this with { Delta = priors.SingleOrDefault() },
            ParameterKind.GlitchTime => this with { GlitchTime = priors },
            ParameterKind.Jump => this with { Jumps = ParameterPrior.Put(Jumps, order, priors, []) },
            _ => this with { ModelPriors = ParameterPrior.Replace(ModelPriors, kind, order, priors) },
        };
    }

    /// <summary>Every parameter for which something is given, in the order of the table.</summary>
    internal IEnumerable<PriorList> Priors()
    {
        var orders = Math.Max(Spins.Count, Jumps.Count);
        foreach (var each in ModelPriors)
        {
            orders = Math.Max(orders, each.Order + 1);
        }

        foreach (var row in ParameterTable.Rows)
        {
            for (var order = 0; order < (row.Orders == ParameterOrders.None ? 1 : orders); order++)
            {
                if (PriorsOf(row.Kind, order) is { Count: > 0 } priors)
                {
                    yield return new(row.Kind, order, priors);
                }
            }
        }
    }
}
