namespace GlitchSearch.PowerShell;

/// <summary>The choice of the statistic of one template.</summary>
internal interface ITemplateStatisticParameters : IStatisticParameters
{
    /// <summary>With -Segments, keeps the glitches of the candidate, the earlier result or the simulated signal.</summary>
    [Parameter]
    SwitchParameter KeepGlitches { get; set; }
}
