using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Reads SFT files into one data object.</summary>
/// <remarks>
/// <para>
/// Joins any number of LALSuite SFT files (versions 2 and 3, either byte order) across time, frequency band and
/// detector, and verifies the checksum of every SFT that it uses. A folder stands for the *.sft files in it. With
/// -MinFrequency and -MaxFrequency, memory follows that band and not the files. -Path also takes LALSuite's patterns:
/// 'H1/*.sft;L1/*.sft', and list:files.txt for a file with one path a line.
/// </para>
/// <para>
/// An SFT that occurs twice counts once. SFTs of zeros or NaN are left out with a warning. Files with different SFT
/// lengths or windows, or with different data for the same detector and time, are refused by name.
/// </para>
/// </remarks>
/// <example>
/// <code>Import-Sft ./sfts/*.sft</code>
/// <para>Reads all the files, of all detectors.</para>
/// </example>
/// <example>
/// <code>Get-ChildItem ./sfts | Import-Sft -MinFrequency 29.98 -MaxFrequency 30.02 -Detector H1 -EndTime 2011-09-20</code>
/// <para>Reads a narrow band of one detector, up to a date.</para>
/// </example>
[Cmdlet(VerbsData.Import, "Sft", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SftData))]
public sealed class ImportSftCommand() : DataImportCmdlet("*.sft")
{
    /// <summary>
    /// The window of SFTs that do not state it, as those of version 2 cannot: Rectangular, Hann or 'Tukey 0.001'. Injections
    /// and predictions need it.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? Window { get; set; }

    private protected override (Func<RunContext, SftData> Read, string Options) Prepare(
        IReadOnlyList<string> files, SftSelection selection) =>
        (context => WindowArgument.Apply(SftFile.Read(files, selection, context), Window), WindowArgument.Text(Window));
}
