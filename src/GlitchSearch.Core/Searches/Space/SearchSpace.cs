using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>A hypothesis in full: a prior for every parameter, the statistic and the noise estimate.</summary>
public sealed record SearchSpace
{
    /// <summary>The priors of F0, F1, ... before the first glitch.</summary>
    public required IReadOnlyList<Prior> Spins { get; init => field = value.Freeze(); }

    /// <summary>The prior of right ascension.</summary>
    public required Prior Alpha { get; init; }

    /// <summary>The prior of declination.</summary>
    public required Prior Delta { get; init; }

    /// <summary>The GPS time at which the spins hold.</summary>
    public required double ReferenceTime { get; init; }

    /// <summary>The priors of each glitch. Epochs are further bound to increase.</summary>
    public IReadOnlyList<GlitchPriors> Glitches { get; init => field = value.Freeze(); } = Lists.Empty<GlitchPriors>();

    /// <summary>The priors of the orbit and of the window, where the signal has them.</summary>
    public IReadOnlyList<ParameterPrior> ModelPriors { get; init => field = ParameterPrior.Sorted(value); } = Lists.Empty<ParameterPrior>();

    /// <summary>The shape of the window; null where the signal is always on.</summary>
    public TransientWindow? TransientWindow { get; init; }

    /// <summary>The recoveries from glitches before the data, which are the same in every template.</summary>
    public IReadOnlyList<OngoingDecay> OngoingDecays { get; init => field = value.Freeze(); } = Lists.Empty<OngoingDecay>();

    /// <summary>The known tabulated phase, which is the same in every template; null for none.</summary>
    public PhaseTable? Wander { get; init; }

    /// <summary>The correlations between normal priors; null where all priors are independent.</summary>
    public PriorCorrelations? Correlations { get; init; }

    /// <summary>The candidate that the user gave, if any. Results carry its warnings, and say where the priors miss it.</summary>
    public Candidate? Candidate { get; init; }

    /// <summary>The number of equal segments. A glitch cuts its segment in two.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>One set of amplitudes for the whole span, with a free phase jump at each glitch.</summary>
    public bool Coherent { get; init; }

    /// <summary>The assumed noise level; null is the running median.</summary>
    public NoiseLevels? AssumeSqrtSn { get; init; }

    /// <summary>The number of independent sets of amplitudes.</summary>
    internal int AmplitudeSets => Coherent ? 1 : Segments + Glitches.Count;

    /// <summary>Text that differs between any two spaces.</summary>
    internal string Key
    {
        get
        {
            var priors = Priors().Select(each => Invariant($"{each.Parameter} {each.Prior} {each.Prior.Minimum} {each.Prior.Maximum}"));
            var rest = Invariant($"{ReferenceTime} {TransientWindow} {Segments} {Coherent} {AssumeSqrtSn} {Correlations?.Coefficients}");
            var decays = OngoingDecays.Select(each => Invariant($"{each.Start} {each.Decay.F0} {each.Decay.Time}"));
            return string.Join("; ", [.. priors, .. decays, rest + Wander?.Key()]);
        }
    }

    /// <summary>Completes a request from its candidate and the defaults, and refuses one that does not fit the data.</summary>
    public static SearchSpace Resolve(SearchRequest request, SftData data) =>
        SpaceResolver.Resolve(request, data.StartTime, data.EndTime, data.DefaultCandidate);

    /// <summary>The space that holds one template alone.</summary>
    public static SearchSpace Of(Template template)
    {
        var space = new SearchSpace
        {
            Spins = [],
            Alpha = Prior.Fixed(template.Alpha),
            Delta = Prior.Fixed(template.Delta),
            ReferenceTime = template.ReferenceTime,
            Glitches = [.. template.Glitches.Select(glitch => new GlitchPriors(Prior.Fixed(glitch.Time), [Prior.Fixed(0)]))],
            TransientWindow = template.TransientWindow,
            OngoingDecays = template.OngoingDecays,
            Wander = template.Wander,
        };
        foreach (var parameter in Parameter.AllOf(template))
        {
            space = space.With(parameter.Kind, Prior.Fixed(parameter.ValueIn(template)), parameter.Order, parameter.Glitch);
        }

        return space;
    }

    /// <summary>Every parameter with its prior: those of the star, then each glitch's in turn.</summary>
    public (Parameter Parameter, Prior Prior)[] Priors()
    {
        ParameterPrior[] ofStar =
        [
            .. Spins.Select((prior, order) => new ParameterPrior(ParameterKind.Spin, prior, order)),
            new(ParameterKind.Alpha, Alpha),
            new(ParameterKind.Delta, Delta),
            .. ModelPriors,
        ];
        List<(Parameter, Prior)> all = [];
        for (var glitch = -1; glitch < Glitches.Count; glitch++)
        {
            foreach (var (kind, prior, order) in glitch < 0 ? ofStar : Glitches[glitch].All())
            {
                all.Add((glitch < 0 ? Parameter.Of(kind, order) : Parameter.Of(kind, order, glitch, Glitches.Count), prior));
            }
        }

        return [.. all];
    }

    /// <summary>The prior of one parameter; null where the space lacks it.</summary>
    public Prior? PriorOf(ParameterKind kind, int order = 0, int glitch = 0) =>
        Array.Find(Priors(), each => each.Parameter.IsSameAs(new("", kind, order, glitch))).Prior;

    /// <summary>The same space with another prior for one parameter. A glitch's parameter needs that glitch to be there.</summary>
    public SearchSpace With(ParameterKind kind, Prior prior, int order = 0, int glitch = 0) => kind switch
    {
        ParameterKind.Spin => this with { Spins = ParameterPrior.Put(Spins, order, prior, Prior.Fixed(0)) },
        ParameterKind.Alpha => this with { Alpha = prior },
        ParameterKind.Delta => this with { Delta = prior },
        _ when ParameterTable.Of(kind).OfGlitch =>
            this with { Glitches = ParameterPrior.Put(Glitches, glitch, Glitches[glitch].With(kind, prior, order), Glitches[glitch]) },
        _ => this with { ModelPriors = ParameterPrior.Replace(ModelPriors, kind, order, [prior]) },
    };

    /// <summary>The request that gives this space again.</summary>
    public SearchRequest ToRequest()
    {
        var request = new SearchRequest
        {
            Candidate = Candidate,
            ReferenceTime = ReferenceTime,
            GlitchCount = Glitches.Count,
            Segments = Glitches.Count == 0 || Segments > 1 ? Segments : null,
            TransientWindow = TransientWindow,
            OngoingDecays = OngoingDecays,
            Wander = Wander,
            Correlations = Correlations,
            Coherent = Coherent,
            AssumeSqrtSn = AssumeSqrtSn,
        };

        // No search takes a prior for a phase jump, which only the space of a single template has.
        var parameters = Priors().Select(each => each.Parameter).Where(parameter => parameter.Kind != ParameterKind.PhaseJump);
        foreach (var (kind, order) in parameters.Select(parameter => (parameter.Kind, parameter.Order)).Distinct())
        {
            request = request.With(kind, ParameterTable.Of(kind).OfGlitch ? OfEachGlitch(kind, order) : [PriorOf(kind, order)!], order);
        }

        return request;
    }

    /// <summary>The standard search with the same spins, sky, orbit and window.</summary>
    internal SearchSpace WithoutGlitches(int segments) => this with { Glitches = [], Segments = Coherent ? 1 : segments };

    /// <summary>The same search with another number of glitches. Priors that differ between glitches give way to their union.</summary>
    internal SearchSpace WithGlitches(int count, SftData data)
    {
        if (count == Glitches.Count)
        {
            return this;
        }

        var each = SpaceResolver.DefaultGlitch(data.StartTime, data.EndTime);
        foreach (var (kind, order) in Glitches.SelectMany(glitch => glitch.All()).Select(prior => (prior.Kind, prior.Order)).Distinct())
        {
            each = each.With(kind, Union(OfEachGlitch(kind, order)), order);
        }

        if (count > 1 && each.Time.IsFixed)
        {
            throw new InputException(Invariant(
                $"GlitchTime is one value, so {count} glitches cannot be tried. Give a range, or ask for one glitch."));
        }

        // The segments of a standard search stand in for glitches, and give way to them.
        return this with { Glitches = [.. Enumerable.Repeat(each, count)], Segments = Glitches.Count == 0 ? 1 : Segments };
    }

    /// <summary>The family of templates that the space holds.</summary>
    internal PhaseModel Model() =>
        new(Array.ConvertAll(Priors(), each => each.Parameter), ReferenceTime, TransientWindow, OngoingDecays, Wander);

    internal TemplateBounds Bounds() =>
        TemplateBounds.Of(Model(), Array.ConvertAll(Priors(), each => new Interval(each.Prior.Minimum, each.Prior.Maximum)));

    private static Prior Union(Prior[] priors) =>
        priors.Distinct().Count() == 1 ? priors[0] : Prior.Uniform(priors.Min(p => p.Minimum), priors.Max(p => p.Maximum));

    // A glitch that lacks a jump or a decay has one of size zero; its time scale is then as good as any other glitch's.
    private Prior[] OfEachGlitch(ParameterKind kind, int order)
    {
        Prior?[] priors = [.. Enumerable.Range(0, Glitches.Count).Select(glitch => PriorOf(kind, order, glitch))];
        var absent = ParameterTable.Of(kind).Quantity == ParameterQuantity.Duration ? priors.OfType<Prior>().First().Quantile(0.5) : 0;
        return [.. priors.Select(prior => prior ?? Prior.Fixed(absent))];
    }
}
