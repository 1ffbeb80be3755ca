using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Predicts the 2F that a signal gives in data, with its standard deviation over noise.</summary>
/// <remarks>
/// <para>The prediction is for a template that matches the signal exactly, with the data's detectors, gaps and noise level.
/// Parameters that are not given come from the candidate, an earlier result, or the signal of simulated data.</para>
/// </remarks>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -Alpha 83.6292deg -Delta 22.0144deg -H0 5e-24 -Duration 50d -Seed 1 |
///     Get-PredictedFStatistic -AssumeSqrtSn 1e-22
/// </code>
/// <para>The paper's signal should give a 2F of about 334.</para>
/// </example>
/// <example>
/// <code>Import-Sft ./sfts/*.sft | Get-PredictedFStatistic -F0 30 -Alpha 1.46 -Delta 0.38 -H0 2e-24 -CosIota 1</code>
/// <para>What a circularly polarised signal would give in data from files.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "PredictedFStatistic")]
[OutputType(typeof(PredictedFStatisticResult))]
public sealed partial class GetPredictedFStatisticCommand : DataTemplateCmdlet, ITemplateStatisticParameters, IAmplitudeParameters
{
    private protected override AnalysisResult Analyse(AnalysisInput input, Candidate candidate)
    {
        var (template, segments, coherent) = ChooseStatistic(input, candidate);
        var signal = new Signal(template, Candidates.AmplitudeOf(candidate) ?? throw Signals.Candidate.Missing(nameof(H0)));
        return WithStatistic(input, statistic => statistic.Predict(signal, segments, coherent));
    }
}
