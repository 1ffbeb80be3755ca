namespace GlitchSearch.PowerShell;

/// <summary>The choice among the coherent, semicoherent and glitch statistics.</summary>
internal interface IStatisticParameters
{
    /// <summary>The number of equal segments; 1 is fully coherent. A glitch cuts the segment that it falls in.</summary>
    /// <template>
    /// It leaves out the glitches of a candidate or of the simulated signal, unless -KeepGlitches or a glitch parameter is given.
    /// </template>
    /// <search>Without -GlitchCount or a glitch parameter beside it, it means the standard search, without glitches.</search>
    [Parameter, ValidateRange(1, Limits.Segments)]
    int? Segments { get; set; }

    /// <summary>Uses the coherent glitch statistic: one set of amplitudes for the whole span.</summary>
    /// <template>It takes the best phase jump at each glitch.</template>
    /// <search>The phase jump at each glitch is a free parameter.</search>
    [Parameter]
    SwitchParameter Coherent { get; set; }
}
