using GlitchSearch.Data;

namespace GlitchSearch.Searches;

/// <summary>The settings of a follow-up.</summary>
public sealed record FollowUpSettings
{
    /// <summary>The most glitches to consider.</summary>
    public int MaxGlitchCount { get; init; } = Limits.Glitches;

    /// <summary>How many searches at nearby frequencies measure what noise gives.</summary>
    public int OffSourceCount { get; init; } = 24;

    /// <summary>The false-alarm probability above which a candidate is noise.</summary>
    public double FalseAlarmThreshold { get; init; } = 0.001;

    /// <summary>Instrumental lines. SFTs in which the candidate's track touches one are left out.</summary>
    public IReadOnlyList<KnownLine> KnownLines { get; init => field = value.Freeze(); } = [];

    /// <summary>What is assumed of the star before the data is seen.</summary>
    public FollowUpPriors Priors { get; init; } = new();

    /// <summary>The coherent 2F of the weakest signal that must be kept. It sizes the ladder; null takes the default depth.</summary>
    public double? WeakestTwoF { get; init; }

    /// <summary>The number of templates of the search that reported the candidate; null takes it from the candidate.</summary>
    public double? Trials { get; init; }

    /// <summary>The seed; null draws one, and the result records it.</summary>
    public long? Seed { get; init; }
}
