namespace GlitchSearch.PowerShell;

/// <summary>A part of some SFTs. <see cref="Selections"/> reads them.</summary>
internal interface ISelectionParameters
{
    /// <summary>The lowest frequency to keep, in Hz. The band starts with the last bin at or below it.</summary>
    [Parameter, ValidateNotNull]
    object? MinFrequency { get; set; }

    /// <summary>The highest frequency to keep, in Hz. The band ends with the first bin at or above it.</summary>
    [Parameter, ValidateNotNull]
    object? MaxFrequency { get; set; }

    /// <summary>Leaves out the SFTs that start before this time: GPS seconds, an MJD or a date.</summary>
    [Parameter, ValidateNotNull]
    object? StartTime { get; set; }

    /// <summary>Leaves out the SFTs that end after this time: GPS seconds, an MJD or a date.</summary>
    [Parameter, ValidateNotNull]
    object? EndTime { get; set; }

    /// <summary>The detectors to keep, such as H1, L1. The default is all.</summary>
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(DetectorCompleter))]
    string[]? Detector { get; set; }
}
