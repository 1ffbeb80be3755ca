using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Shows how 2F builds up over time, against what a steady signal would give.</summary>
/// <remarks>
/// <para>A real signal's 2F grows in step with the data. It stops growing where the template misses a glitch, and a
/// disturbance gives it all at once.</para>
/// <para>The prediction uses the amplitudes that are given, or those of the candidate or the simulated signal. Without any
/// it uses those that fit the loudest stretch.</para>
/// </remarks>
/// <example>
/// <code>
/// $data = New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -GlitchTime 5d -DeltaF0 1e-5 -Seed 1
/// ($data | Get-CumulativeFStatistic -GlitchTime @() -Points 10).Points
/// </code>
/// <para>A template without the glitch falls behind the prediction from day 5.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "CumulativeFStatistic")]
[OutputType(typeof(CumulativeResult))]
public sealed partial class GetCumulativeFStatisticCommand : DataTemplateCmdlet, IAmplitudeParameters
{
    /// <summary>The number of times, evenly spread up to the end of the data.</summary>
    [Parameter]
    public int Points { get; set; } = 200;

    private protected override AnalysisResult Analyse(AnalysisInput input, Candidate candidate)
    {
        var template = TemplateOf(candidate, input.Span);
        template = Candidates.AmplitudeOf(candidate) is { } amplitude ? new Signal(template, amplitude) : template;
        return WithStatistic(input, statistic => statistic.Cumulative(template, Points));
    }
}
