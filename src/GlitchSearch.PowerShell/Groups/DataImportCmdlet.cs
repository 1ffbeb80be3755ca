using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that joins all the files it is given into one data object.</summary>
public abstract class DataImportCmdlet : ImportCmdlet
{
    private readonly List<string> _files = [], _asGiven = [];
    private readonly string[] _patterns;

    private protected DataImportCmdlet(params string[] patterns) => _patterns = patterns;

    /// <summary>The lowest frequency to keep, in Hz. The band starts with the last bin at or below it.</summary>
    [Parameter, ValidateNotNull]
    public object? MinFrequency { get; set; }

    /// <summary>The highest frequency to keep, in Hz. The band ends with the first bin at or above it.</summary>
    [Parameter, ValidateNotNull]
    public object? MaxFrequency { get; set; }

    /// <summary>No SFT starts before this time: GPS seconds or a date.</summary>
    [Parameter, ValidateNotNull]
    public object? StartTime { get; set; }

    /// <summary>No SFT ends after this time: GPS seconds or a date.</summary>
    [Parameter, ValidateNotNull]
    public object? EndTime { get; set; }

    /// <summary>The detectors to keep, such as H1, L1. The default is all that the files hold.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string[]? Detector { get; set; }

    /// <summary>
    /// The ephemeris for every analysis of this data, in place of the embedded DE405: the result of Import-Ephemeris, or
    /// the paths of LALSuite's Earth and Sun tables.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? Ephemeris { get; set; }

    /// <summary>Also looks in the folders inside a folder.</summary>
    [Parameter]
    public SwitchParameter Recurse { get; set; }

    /// <summary>Prepares the reading, and gives the cmdlet's own parameters as they are written in a command.</summary>
    private protected abstract (Func<RunContext, SftData> Read, string Options) Prepare(IReadOnlyList<string> files, SftSelection selection);

    private protected sealed override void Process()
    {
        var found = ResolvePaths();
        _files.AddRange(found.Length == 1 ? Folders.Expand(found[0], Recurse, _patterns) : found.SelectMany(path => Directory.Exists(path) ? Folders.Matching(path, Recurse, _patterns) : [path]));
        _asGiven.AddRange((ParameterSetName == nameof(LiteralPath) ? LiteralPath : Path).Select(Paths.Full));
    }

    private protected sealed override void End()
    {
        var selection = Selections.Read(new(MyInvocation.BoundParameters!));
        var ephemeris = EphemerisArgument.Read(Ephemeris, Paths, Context);
        var (read, options) = Prepare(_files, selection);
        var data = Run(read);
        WriteVerbose(Invariant($"Read {data} from {_files.Count} files."));
        if (Ephemeris is not null)
        {
            ephemeris.Require(data.StartTime, "The start of the data");
            ephemeris.Require(data.EndTime, "The end of the data");
        }

        Write(data with
        {
            Ephemeris = ephemeris,
            Origin = $"{MyInvocation.MyCommand.Name} {CommandText.Strings(_asGiven)}{(Recurse ? " -Recurse" : "")}{Selections.Text(selection)}{options}{EphemerisArgument.Text(ephemeris)}",
        });
    }
}
