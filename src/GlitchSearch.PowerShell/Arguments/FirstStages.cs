using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads what the user says of the search behind a toplist.</summary>
internal static class FirstStages
{
    /// <summary>Null where nothing is given.</summary>
    public static FirstStage? Read(IFirstStageParameters given) => given is { CoherenceTime: null, Mismatch: null, Trials: null }
        ? null
        : StageOverrides.Checked(new()
        {
            CoherenceTime = given.CoherenceTime is null ? null : Values.Duration(given.CoherenceTime, nameof(given.CoherenceTime)),
            Mismatch = given.Mismatch,
            Trials = given.Trials,
        });
}
