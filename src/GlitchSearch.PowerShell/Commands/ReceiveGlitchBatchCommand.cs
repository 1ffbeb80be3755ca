using GlitchSearch.Batches;
using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Gives the results of a batch: a follow-up for each candidate, or a row for each injection.</summary>
/// <remarks>
/// <para>The results come in the order of the list, whatever order they finished in, and stay in the folder. A unit that
/// failed is a non-terminating error that gives its reason and log, and so is a bad candidate among several in a unit; units
/// that have not finished get a warning.</para>
/// </remarks>
/// <example>
/// <code>
/// Submit-GlitchBatch ./rows -Count 2 -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 5d -Search Grid -Steps 5 -Seed 1 |
///     Receive-GlitchBatch -Wait | Export-Csv ./rows.csv
/// </code>
/// <para>Runs a small study and saves its rows.</para>
/// </example>
[Cmdlet(VerbsCommunications.Receive, "GlitchBatch")]
[OutputType(typeof(FollowUpResult), typeof(PSObject))]
public sealed class ReceiveGlitchBatchCommand : BatchCmdlet
{
    private protected override void Report(BatchStatus status)
    {
        if (status.UnitCount - status.Done - status.Failed is > 0 and var unfinished)
        {
            var fix = status.Pending > 0 ? "Run them with Submit-GlitchBatch." : "Use -Wait to wait for them.";
            Warn(Invariant($"{unfinished} of the {status.UnitCount} units of '{status.Path}' have not finished. {fix}"));
        }

        using var batch = Batch.Open(status.Path, Context);
        if (status.Done > 0)
        {
            Run(_ => batch.LoadData());
        }

        // A unit knows only its own candidates, so a source that several units found is named here.
        Vetting.KnownSources? sources = null;

        // One at a time, so that memory does not grow with the batch when the next command is slower.
        foreach (var (unit, results, failure) in batch.Receive(status, Context))
        {
            Attempt(unit, () => Array.ForEach(failure is null ? results : throw failure, result =>
            {
                // What was wrong with a catalogue's band was found only when a unit loaded it.
                var analysis = result as AnalysisResult;
                var ofBand = batch.Data is { IsCopy: false } ? analysis?.Data.Warnings : null;
                foreach (var warning in (ofBand ?? []).Concat((analysis?.Warnings ?? []).Select(own => $"Candidate '{unit.Name}': {own}")))
                {
                    Warn(warning);
                }

                WriteObject(result switch
                {
                    InjectionResult row => Rows.Injection(row),
                    FollowUpResult followUp => (sources ??= new(followUp.Data)).Add(followUp),
                    _ => result,
                });
            }));
        }
    }
}
