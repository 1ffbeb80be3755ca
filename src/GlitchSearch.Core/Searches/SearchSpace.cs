using GlitchSearch.Data;
using GlitchSearch.Sampling;

namespace GlitchSearch.Searches;

/// <summary>The priors of one glitch.</summary>
/// <param name="Time">The epoch, in GPS seconds.</param>
/// <param name="Jumps">DeltaF0, DeltaF1, ... by order.</param>
public sealed record GlitchPriors(Prior Time, IReadOnlyList<Prior> Jumps);

/// <summary>A hypothesis in full: a prior for every parameter, the statistic and the noise estimate.</summary>
public sealed record SearchSpace
{
    /// <summary>The priors of F0, F1, ... before the first glitch.</summary>
    public required IReadOnlyList<Prior> Spins { get; init; }

    /// <summary>The prior of right ascension.</summary>
    public required Prior Alpha { get; init; }

    /// <summary>The prior of declination.</summary>
    public required Prior Delta { get; init; }

    /// <summary>The GPS time at which the spins hold.</summary>
    public required double ReferenceTime { get; init; }

    /// <summary>The priors of each glitch. Epochs are further bound to increase.</summary>
    public IReadOnlyList<GlitchPriors> Glitches { get; init; } = [];

    /// <summary>The number of equal segments where there is no glitch.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>One set of amplitudes for the whole span, with a free phase jump at each glitch.</summary>
    public bool Coherent { get; init; }

    /// <summary>The assumed noise level; null is the running median.</summary>
    public NoiseLevels? AssumeSqrtSn { get; init; }
}
