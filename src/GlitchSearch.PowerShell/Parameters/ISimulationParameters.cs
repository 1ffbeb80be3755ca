namespace GlitchSearch.PowerShell;

/// <summary>The simulated detectors. <see cref="Simulations"/> reads them.</summary>
internal interface ISimulationParameters
{
    /// <summary>
    /// The detectors: H1, H2, L1, V1, K1 or G1. The default is those named in a table of -Timestamps or -SqrtSn, else H1.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(DetectorCompleter))]
    string[]? Detector { get; set; }

    /// <summary>
    /// The noise level in strain per root hertz: one value, one for each detector in the order of -Detector, or a table by
    /// name. The default is 1e-22, and 0 gives the signal alone.
    /// </summary>
    [Parameter, ValidateNotNull]
    object? SqrtSn { get; set; }

    /// <summary>The start of the data: GPS seconds, a DateTime, an MJD or an ISO 8601 date. The default is GPS 1000000000.</summary>
    [Parameter, ValidateNotNull]
    object? StartTime { get; set; }

    /// <summary>The span of the data: seconds, a TimeSpan, or a number with a unit such as 12h. The default is 50d.</summary>
    [Parameter, ValidateNotNull]
    object? Duration { get; set; }

    /// <summary>The length of one SFT. The default is 1800 s.</summary>
    [Parameter, ValidateNotNull]
    object? SftDuration { get; set; }

    /// <summary>
    /// The observing times: the start of each SFT, or timestamp files or segment lists. One list or file serves all detectors;
    /// otherwise give a file for each in turn, or a table such as @{ H1 = 'h1.txt'; L1 = 'l1.txt' }. With -StartTime or
    /// -Duration, only the SFTs within that span are made.
    /// </summary>
    [Parameter, ValidateNotNull]
    object? Timestamps { get; set; }

    /// <summary>The lowest frequency of the band, in Hz. The default fits the signal.</summary>
    [Parameter]
    object? MinFrequency { get; set; }

    /// <summary>The highest frequency of the band, in Hz. The default fits the signal.</summary>
    [Parameter]
    object? MaxFrequency { get; set; }

    /// <summary>The result of Import-Ephemeris, or the paths of LALSuite's Earth and Sun tables, in place of the embedded DE405.</summary>
    [Parameter, ValidateNotNull]
    object? Ephemeris { get; set; }
}
