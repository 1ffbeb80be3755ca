using System.Collections;

namespace GlitchSearch.PowerShell;

/// <summary>What a study and a limit say of their signals beside the model's parameters. <see cref="Populations"/> reads them.</summary>
internal interface IPopulationParameters : IFollowUpParameters
{
    /// <summary>
    /// The mean number of glitches a year of the injected signals, in place of -GlitchCount. Their epochs default to the whole span, and
    /// their jumps to those of the radio pulsars.
    /// </summary>
    [Parameter]
    double? GlitchesPerYear { get; set; }

    /// <summary>
    /// The standard errors by which each injection's candidate is off, and which it states: a table such as
    /// @{ F0 = 1e-5; F1 = 1e-12; Alpha = 0.01; Delta = 0.01 }, or a candidate that has errors. Without it the search is centred on the truth.
    /// </summary>
    [Parameter, ValidateNotNull]
    object? CandidateError { get; set; }

    /// <summary>
    /// The priors of each injection's search by name, as Invoke-GlitchMcmc takes them, such as @{ DeltaF0 = 0,1e-5; GlitchCount = 1 }.
    /// What is not given has its usual default around each injection, with as many glitches as are injected and at least one.
    /// </summary>
    [Parameter, ValidateNotNull]
    IDictionary? SearchPrior { get; set; }
}
