using GlitchSearch.Data;
using GlitchSearch.Formats;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads a known pulsar's heterodyned time series into one data object.</summary>
/// <remarks>
/// <para>
/// Reads the text and binary files of lalpulsar_heterodyne, and cwinpy's text and HDF5 files, of any number of detectors.
/// The data goes into every analysis, result file and batch. It remembers its star, so analyses need no -Candidate.
/// </para>
/// <para>
/// Outliers are left out and the noise level is followed through the data, unless the files state it; no stretch is too
/// short to count. A search may go a quarter of the sampling rate from the star's frequency: 4.2 mHz with a sample a minute.
/// </para>
/// </remarks>
/// <example>
/// <code>Import-Heterodyned ./heterodyned/*.txt -Candidate ./pulsar.par | Get-AmplitudePosterior</code>
/// <para>Reads the files of all detectors, and gives the star's amplitudes and the upper limit.</para>
/// </example>
/// <example>
/// <code>Import-Heterodyned ./heterodyned/L1.hdf5 | Get-FStatistic</code>
/// <para>cwinpy's HDF5 files hold their detector and par file.</para>
/// </example>
[Cmdlet(VerbsData.Import, "Heterodyned", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(SftData))]
public sealed class ImportHeterodynedCommand : ImportCmdlet
{
    private readonly List<string> _files = [];

    /// <summary>
    /// The star that the data was heterodyned with: the path of its par file, or an object from Import-Candidate. Text files need
    /// it; the default is the par file that cwinpy's HDF5 files hold. The wave's frequency is the par file's spin times the
    /// frequency factor that the data's files state, or else twice the spin.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? Candidate { get; set; }

    /// <summary>
    /// The detector of all files, or of each in their order, such as H1, L1. The default is what each file, its name or its
    /// folder says.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(DetectorCompleter))]
    public string[]? Detector { get; set; }

    /// <summary>Leaves out the samples before this time: GPS seconds, an MJD or a date.</summary>
    [Parameter, ValidateNotNull]
    public object? StartTime { get; set; }

    /// <summary>Leaves out the samples from this time on: GPS seconds, an MJD or a date.</summary>
    [Parameter, ValidateNotNull]
    public object? EndTime { get; set; }

    /// <summary>Keeps the samples with over 20 times the power of the noise about them, which are otherwise left out.</summary>
    [Parameter]
    public SwitchParameter KeepOutliers { get; set; }

    private protected override void Process() => _files.AddRange(ResolvePaths().SelectMany(Expand));

    private protected override void End()
    {
        var selection = Selections.Read(Given);
        var (star, parFile) = ReadStar();
        var options = new HeterodynedOptions
        {
            Candidate = star,
            Detectors = selection.Detectors,
            StartTime = selection.StartTime,
            EndTime = selection.EndTime,
            KeepOutliers = KeepOutliers,
        };
        var data = Run(context => HeterodynedFile.Read(_files, options, context));
        WriteVerbose(Invariant($"Read {data} from {_files.Count} files, and left out {data.Heterodyne!.OutlierCount} outliers."));
        var files = CommandText.Strings(_files);
        var starText = star is null ? ""
            : parFile is not null ? CommandText.Option("Candidate", [parFile])
            : $" -Candidate {CommandText.Table(CandidateText.Entries(data.Heterodyne.Candidate))}";
        var switches = KeepOutliers ? " -KeepOutliers" : "";
        Write(data with { Origin = $"Import-Heterodyned -LiteralPath {files}{starText}{Selections.Text(selection)}{switches}" });
    }

    // Beside other files, binary ones are most often the coarse stage.
    private static IEnumerable<string> Expand(string path)
    {
        string[] usual = ["*.txt", "*.txt.gz", "*.hdf5", "*.hdf", "*.h5"];
        var hasUsual = Directory.Exists(path) && Folders.Matching(path, recurse: false, usual).Length > 0;
        return Folders.Expand(path, recurse: false, hasUsual ? usual : [.. usual, "*.bin", "*.dat"]);
    }

    private (Candidate? Star, string? ParFile) ReadStar()
    {
        if (Candidate is null)
        {
            return (null, null);
        }

        var given = Values.Items(Candidate) is [var only] ? Values.Unwrap(only) : throw OneStar();
        if (given is string or FileInfo)
        {
            var found = Paths.Existing((given as FileInfo)?.FullName ?? (string)given, literal: given is FileInfo);
            return found is [var path] && CandidateFile.Read(path, context: Context) is [var read]
                ? (read, path)
                : throw OneStar();
        }

        // No epoch can count from the start of data that has not been read yet.
        return (given as Candidate ?? Candidates.Combine(null, new(0, int.MaxValue), given), null);
    }

    private static InputException OneStar() =>
        new("Candidate is several stars, and data is heterodyned with one. Give that star's par file, or pick its row.");
}
