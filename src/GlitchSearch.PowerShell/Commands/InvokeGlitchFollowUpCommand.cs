using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Says what each candidate is: a glitching signal, a smooth one, noise or an instrumental artefact.</summary>
/// <remarks>
/// <para>For each candidate it runs the standard search and the glitch searches, computes their Bayes factors, measures the
/// significance against the same search at nearby frequencies, and checks that the detectors agree. The result has the
/// Verdict, its Reasons in plain words, the probability of each glitch count, and the results behind them.</para>
/// <para>A candidate that cannot be searched is a non-terminating error, and the rest go on. Every candidate gets the same
/// seed, so its result does not depend on its place in the list. Export-SearchReport turns the results into one HTML file.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-Sft ./sfts/*.sft |
///     Invoke-GlitchFollowUp -Candidate (Import-Candidate ./outliers.csv) -MaxGlitchCount 1 -Seed 1 |
///     Format-List
/// </code>
/// <para>Vets a list of outliers, and shows each verdict with its reasons.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "GlitchFollowUp")]
[OutputType(typeof(FollowUpResult))]
public sealed partial class InvokeGlitchFollowUpCommand : SearchCmdlet, IDataParameters, IFollowUpParameters, ICheckpointParameters
{
    private protected override void Begin() => Seed ??= DrawSeed();

    private protected override void Process()
    {
        var input = AnalysisInput.Of(Data, InputObject);
        var settings = FollowUps.ForCandidates(this, Given, input.Span);
        ForEachRequest(input, alwaysGoOn: true, search: request =>
        {
            var label = request.Candidate is null ? "the candidate" : $"candidate {Candidates.Label(request.Candidate)}";
            var result = Run(context => FollowUp.Run(input.Data, request, settings, context), $"Following up {label}");
            foreach (var warning in result.Warnings)
            {
                Warn(request.Candidate is null ? warning : $"Candidate {Candidates.Label(request.Candidate)}: {warning}");
            }

            WriteObject(result);
        });
    }
}
