namespace GlitchSearch.Searches;

/// <summary>How one check of a follow-up came out.</summary>
public enum CheckOutcome
{
    /// <summary>The candidate is as a signal would be.</summary>
    Passed = 0,

    /// <summary>It is not.</summary>
    Failed = 1,

    /// <summary>The check cannot be made on this data, or was not needed.</summary>
    Skipped = 2,
}
