namespace GlitchSearch.PowerShell;

/// <summary>What a toplist may leave unsaid of the search that made it.</summary>
internal interface IFirstStageParameters
{
    /// <summary>
    /// The length of the search's coherent segments, such as 2d; for a Hough search, that of its SFTs. Errors and clusters follow
    /// from it. It overrules the file's own, with a warning if they differ.
    /// </summary>
    [Parameter, ValidateNotNull]
    object? CoherenceTime { get; set; }

    /// <summary>
    /// The largest mismatch of the search's template bank, coherent and semicoherent together. Where the file gives none, it
    /// follows from the steps of the grid, and is at least 1.
    /// </summary>
    [Parameter, ValidateNotNull]
    double? Mismatch { get; set; }

    /// <summary>The number of templates of the whole search, over which a follow-up spreads its odds against noise.</summary>
    [Parameter, ValidateNotNull]
    double? Trials { get; set; }
}
