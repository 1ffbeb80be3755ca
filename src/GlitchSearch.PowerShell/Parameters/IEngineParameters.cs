using GlitchSearch.Batches;

namespace GlitchSearch.PowerShell;

/// <summary>What runs a batch, and what its jobs ask for. <see cref="Engines"/> reads them.</summary>
internal interface IEngineParameters : IThreadParameters
{
    /// <summary>
    /// What runs the units: this process (Local), Slurm or HTCondor. With a scheduler, -ThreadCount is the CPUs that each job asks for.
    /// </summary>
    [Parameter]
    BatchEngine Engine { get; set; }

    /// <summary>
    /// Prepares the folder and runs nothing, so that another scheduler can run the units; see Invoke-GlitchBatchUnit. With
    /// -Engine HTCondor it also writes the DAG, for you to submit.
    /// </summary>
    [Parameter]
    SwitchParameter NoStart { get; set; }

    /// <summary>
    /// Returns only when every unit has been tried, and meanwhile queues those that a limit on submitted jobs kept back. Ctrl+C
    /// ends the wait, not the queued units.
    /// </summary>
    [Parameter]
    SwitchParameter Wait { get; set; }

    /// <summary>The Slurm account to charge, or the HTCondor accounting group.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    string? Account { get; set; }

    /// <summary>
    /// The time limit of each job: a duration such as 30min or 2h, or Slurm's 30:00, 2:00:00, 1-12, 1-12:00:00 or UNLIMITED.
    /// A bare number is minutes below 60, and seconds from there on.
    /// </summary>
    [Parameter, ValidateNotNull, Alias("TimeLimit")]
    object? Time { get; set; }

    /// <summary>The memory of each job, such as 2GB or 500M. For HTCondor the default follows the data, and is at least 2GB.</summary>
    [Parameter, ValidateNotNull]
    object? Memory { get; set; }

    /// <summary>The most jobs of the batch that run at once; for HTCondor, of this submission.</summary>
    [Parameter, ValidateRange(1, BatchWork.MostUnits)]
    int? ThrottleLimit { get; set; }

    /// <summary>The Slurm partition.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    string? Partition { get; set; }

    /// <summary>Further options of sbatch, each one word, such as '--qos=long'.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    string[]? SbatchArgument { get; set; }

    /// <summary>The disk space of each HTCondor job, such as 2GB. The default is what the job is sent, and 500M more.</summary>
    [Parameter, ValidateNotNull]
    object? Disk { get; set; }

    /// <summary>How often HTCondor runs a job again that has failed. The default is 2.</summary>
    [Parameter, ValidateRange(0, 100)]
    int? RetryCount { get; set; }

    /// <summary>Further lines of HTCondor's submit file, such as 'accounting_group_user = albert.einstein'.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    string[]? SubmitLine { get; set; }

    /// <summary>PowerShell's own .tar.gz for Linux, which HTCondor sends with each job, for nodes that have no PowerShell.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    string? PowerShellArchive { get; set; }
}
