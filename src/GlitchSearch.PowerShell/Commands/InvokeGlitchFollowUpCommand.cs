using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Says what each candidate is: a glitching, smooth or transient signal, noise, or an instrumental artefact.</summary>
/// <remarks>
/// <para>For each candidate it searches three stated errors of the spins, sky position and orbit with a ladder of coherence times,
/// locks on to the loudest stretch, and follows its phase across glitches. A glitch must beat a smooth wave, a signal that starts
/// or stops, a line and a fault in one detector, and the winner must explain the data; else the verdict is Inconclusive. The result
/// has the Verdict, its Reasons in plain words, the Best template, the Stages of the ladder and the Checks.</para>
/// <para>Its own defaults differ from those of the other searches: jumps of either sign up to 1e-4 Hz, spin-down jumps up to 2 %,
/// recovery, any epoch, and a free sky position. A value or range that you give holds exactly.</para>
/// <para>A candidate that cannot be searched is a non-terminating error, and the rest go on. Every candidate gets the same
/// seed, so its result does not depend on its place in the list. A list in -Candidate is followed up side by side, and comes out
/// in its own order. Export-SearchReport turns the results into one HTML file, and ConvertTo-SearchSummary into rows.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-Sft ./sfts/*.sft |
///     Invoke-GlitchFollowUp -Candidate (Import-Candidate ./outliers.csv) -Seed 1 |
///     Format-List
/// </code>
/// <para>Vets a list of outliers, and shows each verdict with its reasons.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "GlitchFollowUp")]
[OutputType(typeof(FollowUpResult))]
public sealed partial class InvokeGlitchFollowUpCommand : SearchCmdlet, IDataParameters, IFollowUpParameters, ICheckpointParameters
{
    // What one follow-up of a year of data may take. It bounds how many run side by side.
    private const double BytesEach = 1.5e9;

    private FollowUpSettings _settings = new();

    private protected override void Begin()
    {
        Seed ??= DrawSeed();
        _settings = FollowUps.Read(this, Paths, Context);
    }

    private protected override void Process()
    {
        var input = AnalysisInput.Of(Data, InputObject);
        var settings = FollowUps.ForCandidates(_settings, Given, input.Span);
        if (KnownLine is null && input.Result is FollowUpResult earlier)
        {
            settings = settings with { KnownLines = earlier.Settings.KnownLines };
        }

        // With few candidates, threads that each took their own would end up waiting for the last.
        var candidates = CandidatesOf(input);
        var atOnce = Math.Min(Math.Min(Context.ThreadCount, candidates.Length / 2), (int)(MemoryBudget.Bytes / BytesEach));
        if (atOnce > 1)
        {
            FollowSideBySide(input, candidates, settings, atOnce);
            return;
        }

        ForEachRequest(input, alwaysGoOn: true, search: request =>
        {
            var label = request.Candidate is null ? "the candidate" : $"candidate {Candidates.Label(request.Candidate)}";
            WriteResult(request, Run(context => FollowUp.Run(input.Data, request, settings, context), $"Following up {label}"));
        });
    }

    // Results and errors come out in the order of the list, as they do one by one.
    private void FollowSideBySide(AnalysisInput input, object?[] candidates, FollowUpSettings settings, int atOnce)
    {
        CheckParameters(input);
        var requests = Array.ConvertAll(candidates, candidate => Outcome.Of(() => RequestFor(input, candidate)));
        var next = 0;
        Run<Outcome<FollowUpResult>>(
            (context, emit) => OrderedWork.Run(context, "Candidate", candidates.Length, atOnce, Follow, emit),
            outcome =>
            {
                var index = next++;
                AttemptCandidate(candidates[index], () => WriteResult(requests[index].Value, outcome.Value));
            },
            "Following up the candidates");

        Outcome<FollowUpResult> Follow(int index, RunContext context) =>
            Outcome.Of(() => FollowUp.Run(input.Data, requests[index].Value, settings, context));
    }

    private void WriteResult(SearchRequest request, FollowUpResult result)
    {
        foreach (var warning in result.Warnings)
        {
            Warn(request.Candidate is null ? warning : $"Candidate {Candidates.Label(request.Candidate)}: {warning}");
        }

        WriteObject(result);
    }
}
