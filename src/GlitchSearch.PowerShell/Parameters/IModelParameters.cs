using System.Collections;
using GlitchSearch.Signals;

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

    /// <summary>The jump in the wave's phase at each glitch, in radians or with a unit. The default is zero.</summary>
    /// <search>
    /// Only the signals of a study take it: a -Coherent search fits any phase jump, and the other statistics do not depend on it.
    /// </search>
    [Parameter, ValidateNotNull]
    object? DeltaPhi { get; set; }

    /// <summary>The part of each glitch's frequency jump that decays, in Hz, beside the lasting -DeltaF0. It needs -DecayTime.</summary>
    /// <template>Give 0 for a glitch that does not recover, and @() to leave out a candidate's recoveries.</template>
    /// <search>A value, a range or a prior for every glitch, or a list with one for each. The default is no recovery.</search>
    [Parameter, ValidateNotNull]
    object? DecayF0 { get; set; }

    /// <summary>The time in which each glitch's -DecayF0 falls by a factor e: seconds, a TimeSpan, or a duration such as 10d.</summary>
    /// <search>A value, a range or a prior for every glitch, or a list with one for each.</search>
    [Parameter, ValidateNotNull]
    object? DecayTime { get; set; }

    /// <summary>
    /// The projected semi-major axis of the star's orbit, in light-seconds. An orbit needs -OrbitAsini, -OrbitPeriod and -OrbitTp or
    /// -OrbitTasc. The spins hold in the time of emission.
    /// </summary>
    /// <template>0 leaves out a candidate's orbit.</template>
    /// <search>Each parameter of the orbit is a value, a range or a prior. The default is the candidate's; @() leaves it out.</search>
    [Parameter, ValidateNotNull]
    object? OrbitAsini { get; set; }

    /// <summary>The orbital period: seconds, a TimeSpan, or a duration such as 18.9h.</summary>
    [Parameter, ValidateNotNull]
    object? OrbitPeriod { get; set; }

    /// <summary>A time of periapsis: GPS seconds, an MJD, a date, or a time from the start of the data such as 2d.</summary>
    [Parameter, ValidateNotNull]
    object? OrbitTp { get; set; }

    /// <summary>A time of the ascending node, in place of -OrbitTp and in the same forms. It suits a nearly circular orbit.</summary>
    [Parameter, ValidateNotNull]
    object? OrbitTasc { get; set; }

    /// <summary>The eccentricity of the orbit, 0 to 0.9. The default is the candidate's, else 0.</summary>
    [Parameter, ValidateNotNull]
    object? OrbitEccentricity { get; set; }

    /// <summary>The argument of periapsis, in radians or with a unit. The default is the candidate's, else 0.</summary>
    [Parameter, ValidateNotNull]
    object? OrbitArgp { get; set; }

    /// <summary>
    /// The shape of a signal that is not always on. Rectangular, the default, is steady for -TransientDuration. Exponential falls by a
    /// factor e in that time, and ends after three times as long.
    /// </summary>
    [Parameter, ValidateNotNull]
    TransientWindow? TransientWindow { get; set; }

    /// <summary>When the signal starts: a time from the start of the data such as 5d, GPS seconds, an MJD or a date.</summary>
    /// <template>
    /// It needs -TransientDuration. An empty list, @(), leaves out the window of a candidate or of the simulated signal.
    /// </template>
    /// <search>A value, a range or a prior. The default is the candidate's, else a signal that is always on, as @() also asks.</search>
    [Parameter, ValidateNotNull]
    object? TransientStart { get; set; }

    /// <summary>The length of the window, or its time scale: seconds, a TimeSpan, or a duration such as 3d.</summary>
    /// <search>A value, a range or a prior.</search>
    [Parameter, ValidateNotNull]
    object? TransientDuration { get; set; }

    /// <summary>
    /// Spins and jumps up to order 20 by name, such as @{ F4 = 1e-38; DeltaF3 = 1e-30 }. A glitch's second decay is DecayF0b and
    /// DecayTimeb, its third DecayF0c and DecayTimec, and so on.
    /// </summary>
    /// <search>Each is a value, a range or a prior.</search>
    [Parameter, ValidateNotNull]
    IDictionary? HigherOrder { get; set; }

    /// <summary>
    /// Fills in the parameters that are not given: an object from Import-Candidate, a result's Best, or any object or table with
    /// properties named like them, and errors such as F0_err. Several are taken in turn.
    /// </summary>
    /// <search>It is the centre of the search. The default is the signal of simulated data, without its glitches.</search>
    [Parameter, ValidateNotNullOrEmpty]
    object[]? Candidate { get; set; }
}
