using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters of a follow-up.</summary>
internal static class FollowUps
{
    public static FollowUpSettings Read(IFollowUpParameters parameters) => new()
    {
        MaxGlitchCount = parameters.MaxGlitchCount,
        OffSourceCount = parameters.OffSourceCount,
        FalseAlarmThreshold = parameters.FalseAlarmThreshold,
        Seed = parameters.Seed,
    };

    /// <summary>The same for candidates in <paramref name="span"/>: -GlitchCount, or a list of epochs, also says how many glitches to try.</summary>
    public static FollowUpSettings ForCandidates(IFollowUpParameters parameters, NamedValues given, TimeRange span)
    {
        var settings = Read(parameters);
        var epochs = parameters.GlitchTime is null ? [] : Priors.Epochs(parameters.GlitchTime, nameof(parameters.GlitchTime), span);
        int? listed = epochs.Length > 1 ? epochs.Length : null;
        var implied = parameters.GlitchCount is [> 0 and var count] ? count : listed;
        var isFree = given[nameof(parameters.MaxGlitchCount)] is null;
        return isFree && implied <= Limits.Glitches ? settings with { MaxGlitchCount = implied.Value } : settings;
    }
}
