using System.Collections;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>The Template parameters: one value for each parameter of the wave's phase.</summary>
public abstract class TemplateCmdlet : ThreadedCmdlet
{
    private protected TemplateCmdlet()
    {
    }

    /// <summary>The wave's frequency in Hz at the reference time, before any glitch. It is twice a pulsar's spin frequency.</summary>
    [Parameter, ValidateNotNull]
    public object? F0 { get; set; }

    /// <summary>The first derivative of the frequency, in Hz/s.</summary>
    [Parameter, ValidateNotNull]
    public object? F1 { get; set; }

    /// <summary>The second derivative of the frequency, in Hz/s^2.</summary>
    [Parameter, ValidateNotNull]
    public object? F2 { get; set; }

    /// <summary>The third derivative of the frequency, in Hz/s^3.</summary>
    [Parameter, ValidateNotNull]
    public object? F3 { get; set; }

    /// <summary>Right ascension: radians, degrees such as 83.6292deg, or hours such as 05:34:31.97.</summary>
    [Parameter, ValidateNotNull]
    public object? Alpha { get; set; }

    /// <summary>Declination: radians, or degrees such as 22.0144deg or -33:26:11.8.</summary>
    [Parameter, ValidateNotNull]
    public object? Delta { get; set; }

    /// <summary>
    /// The time at which the spins hold: GPS seconds, a DateTime or an ISO 8601 date. The default is the candidate's, else
    /// the middle of the data. Spins taken from a candidate are carried to it.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? ReferenceTime { get; set; }

    /// <summary>
    /// The epoch of each glitch: a time from the start of the data such as 25d, GPS seconds, or a date. An empty list, @(),
    /// leaves out the glitches of a candidate or of the simulated signal.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object[]? GlitchTime { get; set; }

    /// <summary>The jump in frequency at each glitch, in Hz.</summary>
    [Parameter, ValidateNotNull]
    public object[]? DeltaF0 { get; set; }

    /// <summary>The jump in F1 at each glitch, in Hz/s.</summary>
    [Parameter, ValidateNotNull]
    public object[]? DeltaF1 { get; set; }

    /// <summary>The jump in F2 at each glitch, in Hz/s^2.</summary>
    [Parameter, ValidateNotNull]
    public object[]? DeltaF2 { get; set; }

    /// <summary>Spins and jumps up to order 20 by name, such as @{ F4 = 1e-38; DeltaF3 = 1e-30 }.</summary>
    [Parameter, ValidateNotNull]
    public IDictionary? HigherOrder { get; set; }

    /// <summary>
    /// Fills in the parameters that are not given: an object from Import-Candidate, a result's Best, or any object or table
    /// with properties named like them. Several are taken in turn.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty]
    public object[]? Candidate { get; set; }

    /// <summary>Each of -Candidate, or a single null.</summary>
    private protected object?[] GivenCandidates => Candidate ?? new object?[1];

    private protected NamedValues Given => field ??= NamedValues.Of(MyInvocation);

    /// <summary>The template of a candidate that <see cref="Candidates.Combine"/> put together.</summary>
    private protected Template TemplateOf(Candidate candidate, TimeRange span)
    {
        WarnOfUnixTime(candidate.ReferenceTime, span);
        return candidate.ToTemplate(span.Start, span.End);
    }
}
