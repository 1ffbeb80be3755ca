using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>The parameters of a follow-up, on top of those of its searches.</summary>
public abstract class FollowUpCmdlet : SearchCmdlet
{
    private static readonly FollowUpSettings Defaults = new();

    private protected FollowUpCmdlet()
    {
    }

    /// <summary>The most glitches that a follow-up considers. For candidates, -GlitchCount or a list of epochs sets its default.</summary>
    [Parameter, ValidateRange(1, Limits.Glitches)]
    public int MaxGlitchCount { get; set; } = Defaults.MaxGlitchCount;

    /// <summary>How many searches at nearby frequencies a follow-up runs to measure what noise gives.</summary>
    [Parameter]
    public int OffSourceCount { get; set; } = Defaults.OffSourceCount;

    /// <summary>The false-alarm probability above which a follow-up calls a candidate noise.</summary>
    [Parameter, ValidateRange(0.0, 1.0)]
    public double FalseAlarmThreshold { get; set; } = Defaults.FalseAlarmThreshold;

    private protected override bool SeeksGlitches => true;

    private protected FollowUpSettings FollowUpSettings =>
        new() { MaxGlitchCount = MaxGlitchCount, OffSourceCount = OffSourceCount, FalseAlarmThreshold = FalseAlarmThreshold, Seed = Seed };

    /// <summary>The settings for candidates in <paramref name="span"/>: -GlitchCount, or a list of epochs, also says how many glitches to try.</summary>
    private protected FollowUpSettings SettingsFor(TimeRange span)
    {
        var epochs = GlitchTime is null ? [] : Priors.Epochs(GlitchTime, nameof(GlitchTime), span);
        int? implied = GlitchCount is [> 0 and var count] ? count : epochs.Length > 1 ? epochs.Length : null;
        return !IsGiven(nameof(MaxGlitchCount)) && implied <= Limits.Glitches ? FollowUpSettings with { MaxGlitchCount = implied.Value } : FollowUpSettings;
    }

    // A follow-up takes the priors of an earlier search, and chooses its own statistics.
    private protected override SearchRequest Inherit(SearchSpace space) => base.Inherit(space) with { GlitchCount = null, Segments = null, Coherent = false };
}
