using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>The settings of a follow-up. <see cref="FollowUps"/> reads them.</summary>
internal interface IFollowUpParameters : ISearchParameters, ISeedParameters, ITimingNoiseParameters
{
    static FollowUpSettings Defaults { get; } = new();

    static int DefaultMaxGlitchCount => Defaults.MaxGlitchCount;

    static int DefaultOffSourceCount => Defaults.OffSourceCount;

    static double DefaultFalseAlarmThreshold => Defaults.FalseAlarmThreshold;

    /// <summary>The most glitches that a follow-up considers. For candidates, -GlitchCount or a list of epochs sets its default.</summary>
    [Parameter, ValidateRange(1, Limits.Glitches)]
    int MaxGlitchCount { get; set; }

    /// <summary>How many searches at nearby frequencies a follow-up runs for a significant candidate, to measure what noise gives.</summary>
    [Parameter]
    int OffSourceCount { get; set; }

    /// <summary>The false-alarm probability above which a follow-up calls a candidate noise.</summary>
    [Parameter, ValidateRange(0.0, 1.0)]
    double FalseAlarmThreshold { get; set; }

    /// <summary>
    /// The coherent 2F of the weakest signal that a follow-up must keep. It then takes the cheapest ladder that keeps 99 % of such signals,
    /// so a high value dismisses noise faster, and a low one buys a deeper search of up to a minute.
    /// </summary>
    [Parameter]
    double? WeakestTwoF { get; set; }

    /// <summary>The number of templates of the search that reported the candidates, where their file does not say. Significance counts them.</summary>
    [Parameter]
    double? Trials { get; set; }

    /// <summary>
    /// What a follow-up assumes of stars and detectors: a table such as @{ GlitchRate = 3; LargestJump = 2e-4 }, or the Settings.Priors of a
    /// result. The names are GlitchRate (a year), LargestJump, LargestSpinDownJump, SpinUpProbability, RecoveryProbability, TransientOdds,
    /// FaultOdds, ModelError, TimingNoise and SpinDownNoise.
    /// </summary>
    [Parameter, ValidateNotNull]
    object? Priors { get; set; }

    /// <summary>
    /// The known lines and combs of the detectors, which a follow-up checks its candidates against: the output of Import-LineList,
    /// the paths of such lists, frequencies, or tables such as @{ Frequency = 60; LeftWidth = 0.1; RightWidth = 0.1; Detector = 'H1' }.
    /// </summary>
    [Parameter]
    object? KnownLine { get; set; }
}
