using GlitchSearch.Batches;

namespace GlitchSearch.PowerShell;

/// <summary>Shows how far a batch has come, and why any unit failed.</summary>
/// <remarks>
/// <para>Units lists every unit, and Failures those that ended without a result, each with its Message and the path of its
/// Log. Submit-GlitchBatch with only -Path runs them again.</para>
/// </remarks>
/// <example>
/// <code>
/// Submit-GlitchBatch ./planned -Data (Import-Sft ./sfts/*.sft) -Candidate (Import-Candidate ./outliers.csv) -NoStart
/// (Get-GlitchBatch ./planned).Units
/// </code>
/// <para>Lists the units of a batch with the state of each.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "GlitchBatch")]
[OutputType(typeof(BatchStatus))]
public sealed class GetGlitchBatchCommand : BatchCmdlet
{
    private protected override void Report(BatchStatus status) => WriteObject(status);
}
