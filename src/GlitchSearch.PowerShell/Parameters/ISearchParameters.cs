namespace GlitchSearch.PowerShell;

/// <summary>All that describes a search space.</summary>
internal interface ISearchParameters : IModelParameters, IStatisticParameters, INoiseParameters
{
    /// <summary>
    /// The number of glitches, 0 to 10; 0 is the standard search. The default is an earlier result's, else the length of a list
    /// of glitch ranges, else 1. Get-BayesFactor takes several counts, and a follow-up of candidates takes it as -MaxGlitchCount.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty, ValidateRange(0, Limits.Glitches)]
    int[]? GlitchCount { get; set; }

    /// <summary>The size N* of the box in F0 and F1 that is searched where they are not given. The default is 1000.</summary>
    [Parameter]
    double? TemplateCount { get; set; }
}
