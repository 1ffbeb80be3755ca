using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>What any frequentist limit states.</summary>
internal interface IConfidenceParameters : IStarParameters
{
    static double DefaultConfidence => new UpperLimitSettings().Confidence;

    /// <summary>The share of signals that is detected at the limit, 0.5 to 0.999.</summary>
    [Parameter]
    double Confidence { get; set; }
}

/// <summary>The limits of bands. <see cref="UpperLimits"/> reads them.</summary>
internal interface ILimitParameters : IConfidenceParameters
{
    /// <summary>The width of each band of a limit, in Hz or with a unit such as 50mHz. The default is one band for all of -F0.</summary>
    [Parameter, ValidateNotNull]
    object? BandWidth { get; set; }

    /// <summary>
    /// The 2F at a signal's true parameters that counts as a detection for a limit, such as the loudest that a search found: one value, or
    /// one for each band. With -Segments it is their sum. Without it, a signal is detected if the follow-up keeps it.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty]
    object? Threshold { get; set; }

    /// <summary>The star's age, such as 330yr or 11kyr. With -Distance it gives a limit's AgeLimit.</summary>
    [Parameter, ValidateNotNull]
    object? Age { get; set; }
}
