using GlitchSearch.Data;

namespace GlitchSearch.Searches;

/// <summary>The settings of a search of a band about a known pulsar.</summary>
public sealed record NarrowBandSettings
{
    /// <summary>The share by which the frequency and each derivative may differ from the timing solution, on each side.</summary>
    public double Width { get; init; } = 1e-3;

    /// <summary>The largest fractional loss of 2F between the templates.</summary>
    public double Mismatch { get; init; } = 0.2;

    /// <summary>The assumed noise level; null estimates it by a running median.</summary>
    public NoiseLevels? AssumeSqrtSn { get; init; }

    /// <summary>The limit's confidence, and the star; null skips the limit.</summary>
    public UpperLimitSettings? Limit { get; init; } = new();

    /// <summary>The seed of the limit's injections; null draws one, and the result records it.</summary>
    public long? Seed { get; init; }
}
