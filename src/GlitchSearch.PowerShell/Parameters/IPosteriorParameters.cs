namespace GlitchSearch.PowerShell;

/// <summary>For a search that can go on from where an earlier one ended. <see cref="SearchCmdlet"/> honours it.</summary>
internal interface IPosteriorParameters
{
    /// <summary>
    /// Takes the posterior of a piped MCMC result or follow-up as the prior, in place of that result's own prior: a normal
    /// distribution of twice its width, correlations included. A parameter that is given keeps the range given for it. With fewer
    /// -Segments each time, this climbs a ladder of coherence by hand.
    /// </summary>
    [Parameter]
    SwitchParameter UsePosterior { get; set; }
}
