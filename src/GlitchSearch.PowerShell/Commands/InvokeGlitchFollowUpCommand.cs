using GlitchSearch.Batches;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Says what each candidate is: a glitching, smooth, wandering or transient signal, noise, or an instrumental artefact.</summary>
/// <remarks>
/// <para>For each candidate it searches three stated errors of the spins, sky position and orbit with a ladder of coherence times,
/// locks on to the loudest stretch, and follows its phase through timing noise and across up to ten glitches. A glitch must beat a smooth
/// wave, the wandering that the same data shows, a signal that starts or stops, a line and a fault in one detector, and the winner must
/// explain the data; else the verdict is Inconclusive. The result has the Verdict, its Reasons in plain words, the Best template, the
/// TimingNoise, the SmallestGlitch that would have been seen, the Stages of the ladder and the Checks.</para>
/// <para>Its own defaults differ from those of the other searches: jumps of either sign up to 1e-4 Hz, spin-down jumps up to 2 %,
/// recovery, any epoch, and a free sky position. A value or range that you give holds exactly.</para>
/// <para>A candidate that cannot be searched is a non-terminating error, and the rest go on. Every candidate gets the same
/// seed. One that is part of an earlier candidate's signal gets that result, with its name in SameAs. A list, piped or in -Candidate, is followed up side by side, and comes
/// out in its own order. With -Checkpoint, a list that was stopped skips the candidates that it finished. With the catalogue of
/// Get-SftCatalog as its data, a list may span the whole band.</para>
/// <para>Export-SearchReport turns the results into one HTML file, and ConvertTo-SearchSummary into rows.</para>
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
    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(200);

    // The candidates whose outcomes are still to be written, each with the name that its warnings get.
    private readonly Queue<(object? Given, string? Label)> _pending = [];
    private FollowUpSettings _given = new();
    private (FollowUpList List, FollowUpSettings Settings, ProgressBar Bar, bool HasCatalog)? _open;

    private protected override void Begin()
    {
        Seed ??= DrawSeed();
        _given = FollowUps.Read(this, Paths, Context);
    }

    private protected override void Process()
    {
        var input = AnalysisInput.OfAny(Data, InputObject);
        var candidates = CandidatesOf(input);
        var (list, settings, _, hasCatalog) = _open ??= Open(input, candidates.Length);
        foreach (var candidate in candidates)
        {
            Add(list, input, candidate, settings);
            WriteOutcomes(() => list.IsFull);
        }

        // Piped candidates make one list. Those of a catalogue gather, to be put in order of frequency.
        if (input.Item is null)
        {
            End();
        }
        else if (!hasCatalog)
        {
            list.Start();
        }
    }

    private protected override void End()
    {
        if (_open is var (list, _, bar, _))
        {
            list.Start();
            WriteOutcomes(() => true);
            bar.Close();
            Release();
        }
    }

    private protected override void Release()
    {
        _open?.List.Dispose();
        _open = null;
    }

    private (FollowUpList, FollowUpSettings, ProgressBar, bool) Open(AnalysisInput input, int count)
    {
        CheckParameters(input);
        var settings = FollowUps.ForCandidates(_given, Given, input.Span);
        if (KnownLine is null && input.Result is FollowUpResult earlier)
        {
            settings = settings with { KnownLines = earlier.Settings.KnownLines };
        }

        var bar = new ProgressBar(this) { Count = count > 1 ? count : null };
        bar.Next();
        return (new(input.Source, Context with { Progress = bar.Report }), settings, bar, input.Catalog is not null);
    }

    private void Add(FollowUpList list, AnalysisInput input, object? candidate, FollowUpSettings settings)
    {
        SearchRequest request;
        try
        {
            request = RequestFor(input, candidate);
        }
        catch (InputException failure)
        {
            _pending.Enqueue((candidate, null));
            list.Add(failure);
            return;
        }

        _pending.Enqueue((candidate, request.Candidate is null ? null : Candidates.Label(request.Candidate)));
        list.Add(request, settings);
    }

    // Writes the outcomes that are ready, and waits for more while it must.
    private void WriteOutcomes(Func<bool> mustWait)
    {
        var (list, _, bar, hasCatalog) = _open!.Value;
        while (list.Pending > 0)
        {
            var waits = mustWait();
            if (list.Take(waits ? Poll : TimeSpan.Zero) is { } outcome)
            {
                WriteOutcome(outcome, hasCatalog);
            }
            else if (!waits)
            {
                return;
            }

            while (bar.Done < Math.Min(list.Finished, (bar.Count ?? list.Added) - 1))
            {
                bar.Next();
            }

            bar.Activity = _pending.Count == 1 && _pending.Peek().Label is { } label ? $"Following up candidate {label}" : "Following up";
            bar.Show();
        }
    }

    private void WriteOutcome(ListOutcome outcome, bool hasCatalog)
    {
        var (candidate, label) = _pending.Dequeue();
        if (candidate is null)
        {
            WriteResult();
        }
        else
        {
            AttemptCandidate(candidate, WriteResult);
        }

        void WriteResult()
        {
            var result = outcome.Value;
            var own = result.Warnings.Select(warning => label is null ? warning : $"Candidate {label}: {warning}");
            foreach (var warning in hasCatalog ? result.Data.Warnings.Concat(own) : own)
            {
                Warn(warning);
            }

            WriteObject(result);
        }
    }
}
