namespace GlitchSearch.PowerShell;

/// <summary>A search that can be interrupted and resumed.</summary>
public abstract class LongSearchCmdlet : DataSearchCmdlet
{
    private protected LongSearchCmdlet()
    {
    }

    /// <summary>
    /// A file in which the work is saved every few seconds. The same command resumes from it, with the same result as if it had
    /// never stopped, and removes it at the end.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string? Checkpoint { get; set; }

    private protected override string? CheckpointPath => Checkpoint;
}
