using System.Collections;

namespace GlitchSearch.PowerShell;

/// <summary>
/// The parameters of the wave's phase: values in a template, and priors in a search. The help of a cmdlet shows the summary of
/// each, then its template or its search element.
/// </summary>
internal interface IModelParameters
{
    /// <summary>The wave's frequency in Hz at the reference time, before any glitch. It is twice a pulsar's spin frequency.</summary>
    /// <search>
    /// Here and for the other parameters of the phase, one value is fixed, a pair is a uniform range, and New-Prior gives any other
    /// distribution. A search's default is a box around the candidate; see -TemplateCount.
    /// </search>
    [Parameter, ValidateNotNull]
    object? F0 { get; set; }

    /// <summary>The first derivative of the frequency, in Hz/s.</summary>
    /// <search>A value, a range or a prior. A search's default is a box around the candidate.</search>
    [Parameter, ValidateNotNull]
    object? F1 { get; set; }

    /// <summary>The second derivative of the frequency, in Hz/s^2.</summary>
    /// <search>A value, a range or a prior. The default is the candidate's, else zero.</search>
    [Parameter, ValidateNotNull]
    object? F2 { get; set; }

    /// <summary>The third derivative of the frequency, in Hz/s^3.</summary>
    /// <search>A value, a range or a prior. The default is the candidate's, else zero.</search>
    [Parameter, ValidateNotNull]
    object? F3 { get; set; }

    /// <summary>Right ascension: radians, degrees such as 83.6292deg, or hours such as 05:34:31.97.</summary>
    /// <search>A value, a range or a prior. A range such as 6.2,0.1 runs across zero. The default is the candidate's.</search>
    [Parameter, ValidateNotNull]
    object? Alpha { get; set; }

    /// <summary>Declination: radians, or degrees such as 22.0144deg or -33:26:11.8.</summary>
    /// <search>A value, a range or a prior. The default is the candidate's.</search>
    [Parameter, ValidateNotNull]
    object? Delta { get; set; }

    /// <summary>
    /// The time at which the spins hold: GPS seconds, a DateTime, an MJD such as 55819MJD, or an ISO 8601 date. The default is the
    /// candidate's, else the middle of the data. Spins taken from a candidate are carried to it.
    /// </summary>
    [Parameter, ValidateNotNull]
    object? ReferenceTime { get; set; }

    /// <summary>The epoch of each glitch: a time from the start of the data such as 25d, GPS seconds, an MJD or a date.</summary>
    /// <template>An empty list, @(), leaves out the glitches of a candidate or of the simulated signal.</template>
    /// <search>
    /// A value, a range or a prior applies to every glitch; a list such as (5d,20d),(30d,45d) gives one for each. The paper's
    /// default is 0.1 to 0.9 of the span.
    /// </search>
    [Parameter, ValidateNotNull]
    object? GlitchTime { get; set; }

    /// <summary>The lasting jump in frequency at each glitch, in Hz.</summary>
    /// <search>A value, a range or a prior for every glitch, or a list with one for each. The paper's default is 0 to 5e-5.</search>
    [Parameter, ValidateNotNull]
    object? DeltaF0 { get; set; }

    /// <summary>The jump in F1 at each glitch, in Hz/s.</summary>
    /// <search>A value, a range or a prior for every glitch, or a list with one for each. The paper's default is zero.</search>
    [Parameter, ValidateNotNull]
    object? DeltaF1 { get; set; }

    /// <summary>The jump in F2 at each glitch, in Hz/s^2.</summary>
    /// <search>A value, a range or a prior for every glitch, or a list with one for each. The default is zero.</search>
    [Parameter, ValidateNotNull]
    object? DeltaF2 { get; set; }

    /// <summary>Spins and jumps up to order 20 by name, such as @{ F4 = 1e-38; DeltaF3 = 1e-30 }.</summary>
    /// <search>Each is a value, a range or a prior.</search>
    [Parameter, ValidateNotNull]
    IDictionary? HigherOrder { get; set; }

    /// <summary>
    /// Fills in the parameters that are not given: an object from Import-Candidate, a result's Best, or any object or table with
    /// properties named like them. Several are taken in turn.
    /// </summary>
    /// <search>It is the centre of the search. The default is the signal of simulated data, without its glitches.</search>
    [Parameter, ValidateNotNullOrEmpty]
    object[]? Candidate { get; set; }
}
