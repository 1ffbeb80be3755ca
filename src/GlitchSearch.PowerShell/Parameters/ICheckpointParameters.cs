namespace GlitchSearch.PowerShell;

/// <summary>For work that can be interrupted and resumed. <see cref="GlitchCmdlet"/> honours it.</summary>
internal interface ICheckpointParameters
{
    /// <summary>
    /// A file in which the work is saved every few seconds. The same command resumes from it, with the same result as if it had
    /// never stopped, and removes it at the end.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty]
    string? Checkpoint { get; set; }
}
