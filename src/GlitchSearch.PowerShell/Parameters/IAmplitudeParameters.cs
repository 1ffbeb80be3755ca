namespace GlitchSearch.PowerShell;

/// <summary>The amplitudes of a signal: values in a template, and distributions in a study.</summary>
internal interface IAmplitudeParameters
{
    /// <summary>The strain amplitude of the signal.</summary>
    /// <template>The default is the candidate's.</template>
    /// <search>A study draws it from a value, a range or a prior. 0 gives noise alone.</search>
    [Parameter]
    object? H0 { get; set; }

    /// <summary>The cosine of the inclination, -1 to 1. The default is the candidate's, else 0.</summary>
    /// <search>A study draws it from a value, a range or a prior.</search>
    [Parameter]
    object? CosIota { get; set; }

    /// <summary>The polarisation angle, in radians or with a unit such as 30deg. The default is the candidate's, else 0.</summary>
    /// <search>A study draws it from a value, a range or a prior.</search>
    [Parameter, ValidateNotNull]
    object? Psi { get; set; }

    /// <summary>The wave's phase at the reference time, in radians or with a unit. The default is the candidate's, else 0.</summary>
    /// <template>A prediction of 2F does not depend on it.</template>
    /// <search>A study draws it from a value, a range or a prior.</search>
    [Parameter, ValidateNotNull]
    object? Phi0 { get; set; }
}
