using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Measures the wave's phase and frequency against time in each detector, less those of a template.</summary>
/// <remarks>
/// <para>The template is a result's best, or is given as to Get-FStatistic. Its spins, orbit, glitches and recoveries are taken out.
/// The timing noise that a follow-up has fitted stays in the residuals, and each point says how much of it the fit explains.</para>
/// <para>The result's Points have Phase in radians and Frequency in Hz, each with its standard error. Where the model is right they
/// scatter by those errors, and the detectors agree. Export-SearchPlot draws them.</para>
/// </remarks>
/// <example>
/// <code>
/// $data = New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -GlitchTime 5d -DeltaF0 1e-6 -Seed 1
/// ($data | Get-TimingResidual -GlitchTime @()).Points
/// </code>
/// <para>Against a template without the glitch, the frequency steps up on day 5 and the phase runs away.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "TimingResidual")]
[OutputType(typeof(TimingResidualResult))]
public sealed class GetTimingResidualCommand : DataTemplateCmdlet
{
    /// <summary>
    /// The data for one point: seconds, a TimeSpan, or a number with a unit. The default gives each point a signal-to-noise ratio of
    /// about 5, or more where a detector would then have over 100 points.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? Window { get; set; }

    /// <summary>
    /// A fitted phase beyond the template, as a table with lists of Times and Cycles. The default is the Wander of a follow-up whose
    /// template is not changed.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? FittedWander { get; set; }

    private protected override AnalysisResult Analyse(AnalysisInput input, Candidate candidate)
    {
        var window = Given.Read(nameof(Window), Values.Duration);
        var noise = NoiseFor(input);

        // What was fitted beside a template says nothing of another.
        var source = Given.Model.Count == 0 && Candidate is null ? Values.Unwrap(input.Item) ?? input.Result : null;
        var wander = FittedWander is null ? TimingSolution.WanderOf(source) : CandidateRow.Wander(FittedWander);
        var template = TemplateOf(candidate, input.Span);
        return Run(context =>
        {
            var hasOwnGlitches = source is SearchResult { GlitchCount: > 0 } search && ReferenceEquals(search.Data, input.Data);
            var subject = hasOwnGlitches ? new Template(TimingSolution.Of((SearchResult)source!, context)) : template;
            return TimingResiduals.Compute(input.Data, subject, wander, window, noise, context);
        });
    }
}
