namespace GlitchSearch.PowerShell;

/// <summary>How an analysis learns the noise level.</summary>
internal interface INoiseParameters
{
    /// <summary>
    /// The noise level to assume, in strain per root hertz: one value, one for each detector in name order, or a table such as
    /// @{ H1 = 1e-22; L1 = 2e-22 }. The default is an earlier result's choice, else the running median of each SFT.
    /// </summary>
    [Parameter, ValidateNotNull]
    object? AssumeSqrtSn { get; set; }
}
