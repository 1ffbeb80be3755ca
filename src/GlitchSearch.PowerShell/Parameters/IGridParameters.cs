namespace GlitchSearch.PowerShell;

/// <summary>The spacing of a grid, but for -Steps, which a study shares with its MCMC search.</summary>
internal interface IGridParameters
{
    /// <summary>The largest fractional loss of 2F on a grid, from which the metric sets the spacing, in place of -Steps.</summary>
    [Parameter]
    double? Mismatch { get; set; }
}
