using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters of a follow-up.</summary>
internal static class FollowUps
{
    public static FollowUpSettings Read(IFollowUpParameters parameters, PathResolver paths, RunContext context) => new()
    {
        MaxGlitchCount = parameters.MaxGlitchCount,
        OffSourceCount = parameters.OffSourceCount,
        FalseAlarmThreshold = parameters.FalseAlarmThreshold,
        KnownLines = KnownLines.Read(parameters.KnownLine, paths, context),
        Seed = parameters.Seed,
    };

    /// <summary>The settings for candidates in some data: -GlitchCount, or a list of epochs, also says how many glitches to try.</summary>
    public static FollowUpSettings ForCandidates(FollowUpSettings settings, NamedValues given, TimeRange span)
    {
        var search = SearchRequests.Read(given, span);
        int? listed = search.ListedGlitches > 1 ? search.ListedGlitches : null;
        var implied = search.GlitchCount > 0 ? search.GlitchCount : listed;
        var isFree = given[nameof(settings.MaxGlitchCount)] is null;
        return isFree && implied <= Limits.Glitches ? settings with { MaxGlitchCount = implied.Value } : settings;
    }
}
