using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>
/// An injection study: the model parameters describe its signals, and -SearchPrior its search. <see cref="Studies"/> reads them.
/// </summary>
internal interface IStudyParameters
    : IPopulationParameters, IAmplitudeParameters, ISimulationParameters, ISamplerParameters, IGridParameters, IEvidenceParameters
{
    static int DefaultCount => 100;

    /// <summary>The number of injections in a study.</summary>
    [Parameter, ValidateRange(1, Limits.Injections)]
    int Count { get; set; }

    /// <summary>What a study runs on each data set: Mcmc, Grid, BayesFactor or FollowUp.</summary>
    [Parameter]
    StudySearch Search { get; set; }

    /// <summary>
    /// Draws a study's orientations evenly over the sphere, where -CosIota, -Psi and -Phi0 are not given. The same goes for its sky
    /// positions: within the ranges of -Alpha and -Delta or, without them, over the whole sky.
    /// </summary>
    [Parameter]
    SwitchParameter Isotropic { get; set; }

    /// <summary>The steps that a study's MCMC search keeps, or the points per axis of its grid.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    int[]? Steps { get; set; }
}
