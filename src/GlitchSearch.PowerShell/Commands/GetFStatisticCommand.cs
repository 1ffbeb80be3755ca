using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Computes the F-statistic of a template: coherent, in equal segments, or across glitches.</summary>
/// <remarks>
/// <para>2F is summed over the stretches between the glitches and the ends of -Segments; with neither, it is coherent. The
/// result also has 2F for each stretch and each detector, the amplitudes that fit each stretch best and, with several detectors,
/// the line-robust statistic Log10BSGL.</para>
/// <para>Parameters that are not given come from the candidate, an earlier result, or the signal of simulated data. To
/// evaluate many templates, pipe them in and give -Data: the data is prepared once.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-Sft ./sfts/*.sft | Get-FStatistic -F0 30 -F1 -1e-10 -Alpha 1.46 -Delta 0.38 -GlitchTime 5d -DeltaF0 1e-5
/// </code>
/// <para>The glitch statistic of one template, whose spins hold at the middle of the data.</para>
/// </example>
/// <example>
/// <code>
/// $data = New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -Seed 1
/// -50..50 | ForEach-Object { @{ F0 = 30 + $_ * 1e-7 } } | Get-FStatistic -Data $data -Segments 2 |
///     Sort-Object TwoF -Descending | Select-Object -First 3
/// </code>
/// <para>Scans the frequency with the two-segment statistic. The sky position comes from the simulated signal.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "FStatistic")]
[OutputType(typeof(FStatisticResult))]
public sealed partial class GetFStatisticCommand : DataTemplateCmdlet, ITemplateStatisticParameters
{
    private protected override AnalysisResult Analyse(AnalysisInput input, Candidate candidate)
    {
        var (template, segments, coherent) = ChooseStatistic(input, candidate);
        return WithStatistic(input, statistic => statistic.Compute(template, segments, coherent));
    }
}
