using GlitchSearch.Searches;

namespace GlitchSearch.Ladder;

/// <summary>One width of the prior on spins, sky and orbit. The whole prior is a mixture of a few, each wider and less likely.</summary>
/// <param name="Axes">The prior of each parameter.</param>
/// <param name="LnWeight">The logarithm of its share of the mixture.</param>
/// <param name="Reach">How far, in Hz, the frequency of any of its templates may lie from that of its centre.</param>
internal sealed record PriorLevel(Axis[] Axes, double LnWeight, double Reach)
{
    /// <summary>True for the spins of a stretch that lies one glitch away from the one that the candidate describes.</summary>
    public bool IsBeyondAGlitch { get; init; }

    /// <summary>True for the values of a timing solution, with no freedom but what the user gave.</summary>
    public bool IsAsTimed { get; init; }

    /// <summary>The same level at a frequency that is higher by an offset in Hz.</summary>
    public PriorLevel Shifted(double offset) => this with
    {
        Axes = [.. Axes.Select(axis => axis.Parameter is { Kind: ParameterKind.Spin, Order: 0 } ? axis.Shifted(offset) : axis)],
    };
}
