using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that joins all the files it is given into one data object.</summary>
public abstract partial class DataImportCmdlet : ImportCmdlet, ISelectionParameters
{
    private readonly List<string> _files = [];
    private readonly List<string> _asGiven = [];
    private readonly string[] _patterns;

    private protected DataImportCmdlet(params string[] patterns) => _patterns = patterns;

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
        _files.AddRange(found is [var only] ? Folders.Expand(only, Recurse, _patterns) : found.SelectMany(FilesOf));

        // A pattern stands for itself in the command that gives the data again; a path that was missing does not.
        var paths = (ParameterSetName == nameof(LiteralPath) ? LiteralPath : Path).Select(Paths.Full);
        _asGiven.AddRange(paths.Where(path => System.IO.Path.Exists(path) || WildcardPattern.ContainsWildcardCharacters(path)));

        string[] FilesOf(string path) => Directory.Exists(path) ? Folders.Matching(path, Recurse, _patterns) : [path];
    }

    private protected sealed override void End()
    {
        var selection = Selections.Read(Given);
        var ephemeris = EphemerisArgument.Read(Ephemeris, Paths, Context);
        var (read, options) = Prepare(_files, selection);
        var data = Run(read);
        WriteVerbose(Invariant($"Read {data} from {_files.Count} files."));
        if (Ephemeris is not null)
        {
            ephemeris.Require(data.StartTime, "The start of the data");
            ephemeris.Require(data.EndTime, "The end of the data");
        }

        var command = $"{MyInvocation.MyCommand.Name} {CommandText.Strings(_asGiven)}{(Recurse ? " -Recurse" : "")}";
        Write(data with { Ephemeris = ephemeris, Origin = command + Selections.Text(selection) + options + EphemerisArgument.Text(ephemeris) });
    }
}
