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
    public IReadOnlyList<Prior?> Spins { get; init => field = value.Freeze(); } = [];

    /// <summary>The prior of right ascension. A range across zero runs from a negative angle, or to one above 2 pi.</summary>
    public Prior? Alpha { get; init; }

    /// <summary>The prior of declination.</summary>
    public Prior? Delta { get; init; }

    /// <summary>The GPS time at which the spins hold.</summary>
    public double? ReferenceTime { get; init; }

    /// <summary>The number of glitches; null takes it from the lists of priors, else 0 with <see cref="Segments"/>, else 1.</summary>
    public int? GlitchCount { get; init; }

    /// <summary>The number of equal segments of a search without glitches.</summary>
    public int? Segments { get; init; }

    /// <summary>Priors of the epochs in GPS seconds: none, one for all glitches, or one each.</summary>
    public IReadOnlyList<Prior> GlitchTime { get; init => field = value.Freeze(); } = [];

    /// <summary>Priors of DeltaF0, DeltaF1, ... by order: for each none, one for all glitches, or one each.</summary>
    public IReadOnlyList<IReadOnlyList<Prior>> Jumps { get; init => field = value.Select(each => each.Freeze()).Freeze(); } = [];

    /// <summary>The size N* of the box in F0 and F1 that is used where they are not given.</summary>
    public double TemplateCount { get; init; } = 1000;

    /// <summary>Use one set of amplitudes for the whole span, with a free phase jump at each glitch.</summary>
    public bool Coherent { get; init; }

    /// <summary>The assumed noise level; null estimates it by a running median.</summary>
    public NoiseLevels? AssumeSqrtSn { get; init; }
}
