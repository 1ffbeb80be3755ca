using GlitchSearch.Batches;

namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that looks at batches which have been submitted.</summary>
public abstract class BatchCmdlet : GlitchCmdlet
{
    private protected BatchCmdlet()
    {
    }

    /// <summary>
    /// The folders of the batches. Wildcards are allowed, and the output of Submit-GlitchBatch and Get-GlitchBatch can be piped in.
    /// </summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    [Alias("LiteralPath", "LP", "PSPath"), SupportsWildcards]
    public string[] Path { get; set; } = [];

    /// <summary>First waits until no unit is queued or running. Ctrl+C ends the wait, not the batch.</summary>
    [Parameter]
    public SwitchParameter Wait { get; set; }

    private protected sealed override void Process()
    {
        foreach (var folder in Existing(Path))
        {
            Attempt(folder, () =>
            {
                var (monitor, wait) = (BatchMonitor.Installed, Wait.IsPresent);
                var status = Run(context =>
                {
                    using var batch = Batch.Open(folder, context);
                    return wait ? monitor.Wait(batch, context) : monitor.Status(batch, context);
                });
                foreach (var warning in monitor.Warnings)
                {
                    Warn(warning);
                }

                Report(status);
            });
        }
    }

    /// <summary>Writes what the cmdlet gives for one batch.</summary>
    private protected abstract void Report(BatchStatus status);
}
