using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Makes narrow-band SFTs from HDF5 strain files of the Gravitational Wave Open Science Center, or of gwpy.</summary>
/// <remarks>
/// <para>
/// Fills every unbroken stretch of usable strain with whole SFTs, across the ends of files. Samples that are NaN and
/// seconds that fail the quality flags are gaps. The strain is high-passed, and each SFT has a Tukey window. A folder
/// stands for the *.hdf5 and *.h5 files in it.
/// </para>
/// <para>
/// The files are streamed, so memory follows the band: give -MinFrequency and -MaxFrequency. Without them the band
/// runs from 20 Hz to 0.4 of the sample rate. Unpacking strain is slow; keep the result with Export-Sft.
/// </para>
/// </remarks>
/// <example>
/// <code>Import-Strain ./strain/*.hdf5 -MinFrequency 59 -MaxFrequency 61 -SftDuration 4</code>
/// <para>Makes short SFTs from a few seconds of strain.</para>
/// </example>
/// <example run="false">
/// <code>Import-Strain ./O3a -Recurse -MinFrequency 108.8 -MaxFrequency 108.9 | Export-Sft ./sfts</code>
/// <para>Turns a downloaded observing run into 1800 s SFTs of all its detectors, and saves them.</para>
/// </example>
[Cmdlet(VerbsData.Import, "Strain", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SftData))]
public sealed class ImportStrainCommand() : DataImportCmdlet("*.hdf5", "*.h5")
{
    /// <summary>The length of one SFT: seconds, a TimeSpan or text such as '30 min'. The default is 1800 s.</summary>
    [Parameter, ValidateNotNull]
    public object? SftDuration { get; set; }

    /// <summary>The fraction of each SFT that the window tapers, from 0 (none) to 1 (Hann). The default is 0.001.</summary>
    [Parameter, ValidateNotNull]
    public object? TukeyBeta { get; set; }

    /// <summary>
    /// The corner of the high-pass filter in Hz, or 0 for none. The default is 0.7 of the lowest frequency, at most 40 Hz.
    /// The filter's effect on the band is divided out.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? HighPassFrequency { get; set; }

    /// <summary>
    /// The flags that a second must pass, such as CBC_CAT2 or NO_CW_HW_INJ. DATA alone takes all the data. The default is
    /// CW_CAT1 where a file has it, else CBC_CAT1 and BURST_CAT1. A flag of data quality replaces the default; an injection
    /// flag adds to it.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string[]? QualityFlag { get; set; }

    private protected override (Func<RunContext, SftData> Read, string Options) Prepare(
        IReadOnlyList<string> files, SftSelection selection)
    {
        var (given, defaults) = (new NamedValues(MyInvocation.BoundParameters!), new StrainSettings());
        var settings = new StrainSettings
        {
            Selection = selection,
            SftDuration = given.Read(nameof(SftDuration), Values.Duration) ?? defaults.SftDuration,
            TukeyBeta = given.Read(nameof(TukeyBeta), Values.Number) ?? defaults.TukeyBeta,
            HighPassFrequency = given.Read(nameof(HighPassFrequency), Values.Frequency),
            QualityFlags = QualityFlag,
        };
        var options = CommandText.Option(nameof(SftDuration), settings.SftDuration)
            + CommandText.Option(nameof(TukeyBeta), settings.TukeyBeta)
            + CommandText.Option(nameof(HighPassFrequency), settings.HighPassFrequency)
            + CommandText.Option(nameof(QualityFlag), QualityFlag);
        return (context => StrainFile.Read(files, settings, context), options);
    }
}
