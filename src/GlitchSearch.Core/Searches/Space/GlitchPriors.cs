using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>The priors of one glitch.</summary>
/// <param name="Time">The epoch, in GPS seconds.</param>
/// <param name="Jumps">DeltaF0, DeltaF1, ... by order.</param>
public sealed record GlitchPriors(Prior Time, IReadOnlyList<Prior> Jumps)
{
    /// <summary>DeltaF0, DeltaF1, ... by order.</summary>
    public IReadOnlyList<Prior> Jumps { get; init => field = value.Freeze(); } = Jumps.Freeze();

    /// <summary>The priors of its recovery: DecayF0 and DecayTime.</summary>
    public IReadOnlyList<ParameterPrior> ModelPriors { get; init => field = ParameterPrior.Sorted(value); } = Lists.Empty<ParameterPrior>();

    /// <summary>The same glitch with another prior for one parameter.</summary>
    public GlitchPriors With(ParameterKind kind, Prior prior, int order = 0) => kind switch
    {
        ParameterKind.GlitchTime => this with { Time = prior },
        ParameterKind.Jump => this with { Jumps = ParameterPrior.Put(Jumps, order, prior, Prior.Fixed(0)) },
        _ => this with { ModelPriors = ParameterPrior.Replace(ModelPriors, kind, order, [prior]) },
    };

    /// <summary>Every prior of the glitch.</summary>
    internal IEnumerable<ParameterPrior> All() =>
    [
        new(ParameterKind.GlitchTime, Time),
        .. Jumps.Select((prior, order) => new ParameterPrior(ParameterKind.Jump, prior, order)),
        .. ModelPriors,
    ];
}
