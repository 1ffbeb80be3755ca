using System.Collections;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>
/// An injection study: the model parameters describe its signals, and -SearchPrior its search. <see cref="Studies"/> reads them.
/// </summary>
internal interface IStudyParameters
    : IFollowUpParameters, IAmplitudeParameters, ISimulationParameters, ISamplerParameters, IGridParameters, IEvidenceParameters,
        ITimingNoiseParameters
{
    static int DefaultCount => 100;

    /// <summary>The number of injections in a study.</summary>
    [Parameter, ValidateRange(1, Limits.Injections)]
    int Count { get; set; }

    /// <summary>What a study runs on each data set: Mcmc, Grid, BayesFactor or FollowUp.</summary>
    [Parameter]
    StudySearch Search { get; set; }

    /// <summary>
    /// The priors of a study's search by name, as Invoke-GlitchMcmc takes them, such as @{ DeltaF0 = 0,1e-5; GlitchCount = 1 }.
    /// What is not given has its usual default around each injection, with as many glitches as are injected and at least one.
    /// </summary>
    [Parameter, ValidateNotNull]
    IDictionary? SearchPrior { get; set; }

    /// <summary>The steps that a study's MCMC search keeps, or the points per axis of its grid.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    int[]? Steps { get; set; }
}
