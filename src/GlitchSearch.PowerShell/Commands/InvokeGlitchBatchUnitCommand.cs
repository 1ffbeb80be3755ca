using System.Globalization;
using GlitchSearch.Batches;

namespace GlitchSearch.PowerShell;

/// <summary>Runs one unit of a batch in this process: what a job of any scheduler calls.</summary>
/// <remarks>
/// <para>A unit that has its result, or that another process is running, is left alone. One that fails is a terminating error,
/// so the job fails too. The script run-unit.sh in the batch's folder calls this cmdlet in a new PowerShell.</para>
/// <para>Without -ThreadCount it takes the threads that the job was allocated, from SLURM_CPUS_PER_TASK, SLURM_CPUS_ON_NODE or
/// OMP_NUM_THREADS, and else all cores.</para>
/// </remarks>
/// <example>
/// <code>
/// Submit-GlitchBatch ./units -Count 4 -InjectionsPerUnit 2 -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 5d `
///     -Search Grid -Steps 5 -NoStart
/// Invoke-GlitchBatchUnit ./units -Unit 1
/// </code>
/// <para>Prepares a study of two units, and runs the second.</para>
/// </example>
[Cmdlet(VerbsLifecycle.Invoke, "GlitchBatchUnit", SupportsShouldProcess = true)]
[OutputType(typeof(void))]
public sealed partial class InvokeGlitchBatchUnitCommand : GlitchCmdlet, IThreadParameters
{
    // A task sees every core of its node, whatever it was allocated. HTCondor sets the last of these.
    private static readonly string[] AllocationVariables = ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE", "OMP_NUM_THREADS"];

    /// <summary>The folder of the batch. No character is a wildcard.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipelineByPropertyName = true)]
    [Alias("LiteralPath", "LP")]
    public string Path { get; set; } = "";

    /// <summary>The number of the unit, from 0 to one less than the batch's UnitCount.</summary>
    [Parameter(Mandatory = true, Position = 1, ValueFromPipeline = true, ValueFromPipelineByPropertyName = true)]
    public int Unit { get; set; }

    private protected override void Begin() =>
        ThreadCount ??= AllocationVariables.Select(Threads).FirstOrDefault(count => count is not null);

    private protected override void Process()
    {
        var (folder, unit) = (Paths.Full(Path), Unit);
        if (!ShouldProcess(folder, Invariant($"Run unit {unit}")))
        {
            return;
        }

        var outcome = Run(context =>
        {
            using var batch = Batch.Open(folder, context);
            return UnitRunner.Run(batch, unit, context);
        });
        if (outcome == UnitOutcome.RunningElsewhere)
        {
            Warn(Invariant($"Unit {unit} is being run by another process, and was left to it."));
        }
        else
        {
            WriteVerbose(Invariant($"Unit {unit} {(outcome == UnitOutcome.Finished ? "has finished" : "already had its result")}."));
        }
    }

    private static int? Threads(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), NumberStyles.None, CultureInfo.InvariantCulture, out var count)
            && count > 0
            ? Math.Min(count, Environment.ProcessorCount)
            : null;
}
