using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Lists what SFT files hold, without loading their bins, so that a list of candidates can span the whole band.</summary>
/// <remarks>
/// <para>It takes the paths and the selection of Import-Sft, and reads only the headers. Invoke-GlitchFollowUp, Submit-GlitchBatch
/// and Get-UpperLimit take the catalogue in place of data, and load only the bands that they need. Its Load method gives one band
/// as data for any other cmdlet.</para>
/// <para>The files may be cut by time, by frequency or by both. The checksums of a file are verified when a band is first loaded
/// from it. A file that has changed since the catalogue was made is refused by name.</para>
/// </remarks>
/// <example>
/// <code>
/// $catalog = Get-SftCatalog ./sfts/*.sft
/// Import-Candidate ./outliers.csv | Invoke-GlitchFollowUp -Data $catalog -Seed 1
/// </code>
/// <para>Vets a list of outliers, and loads only the band about each.</para>
/// </example>
[Cmdlet(VerbsCommon.Get, "SftCatalog", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SftCatalog))]
public sealed class GetSftCatalogCommand() : DataImportCmdlet("*.sft")
{
    private CatalogBands? _bands;

    /// <inheritdoc cref="ImportSftCommand.Window"/>
    [Parameter, ValidateNotNull]
    public object? Window { get; set; }

    /// <summary>
    /// Does not verify the checksums of SFTs of 2048 bins or more. A checksum covers a whole SFT, so verifying it means reading
    /// broadband files through once.
    /// </summary>
    [Parameter]
    public SwitchParameter SkipChecksum { get; set; }

    private protected override (Func<RunContext, SftData> Read, string Options) Prepare(
        IReadOnlyList<string> files, SftSelection selection) =>
        (context => WindowArgument.Apply((_bands = SftCatalog.Scan(files, selection, context).Bands).Outline, Window),
            WindowArgument.Text(Window) + (SkipChecksum ? " -SkipChecksum" : ""));

    private protected override object Finish(SftData data) => new SftCatalog(new(_bands!.Files, data, _bands.Selection, !SkipChecksum));
}
