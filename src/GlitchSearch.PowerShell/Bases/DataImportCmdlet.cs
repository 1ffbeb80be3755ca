using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>A cmdlet that joins all the files it is given into one data object.</summary>
public abstract partial class DataImportCmdlet : ImportCmdlet, ISelectionParameters
{
    private const string ListPrefix = "list:";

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
    private protected abstract (Func<RunContext, SftData> Read, string Options) Prepare(
        IReadOnlyList<string> files, SftSelection selection);

    /// <summary>What the cmdlet gives for the data.</summary>
    private protected virtual object Finish(SftData data) => data;

    private protected sealed override void Process()
    {
        var isLiteral = ParameterSetName == nameof(LiteralPath);
        var given = isLiteral ? LiteralPath : [.. Path.SelectMany(Split)];
        var lists = isLiteral ? [] : given.Where(IsList).Select(list => Paths.Full(list[ListPrefix.Length..])).ToArray();
        var paths = isLiteral ? given : [.. given.Where(path => !IsList(path))];
        var found = Existing([.. paths, .. lists.SelectMany(Listed)], isLiteral);
        _files.AddRange(found is [var only] ? Folders.Expand(only, Recurse, _patterns) : found.SelectMany(FilesOf));

        // A pattern stands for itself in the command that gives the data again; a path that was missing does not.
        _asGiven.AddRange(
            paths.Select(Paths.Full).Where(path => System.IO.Path.Exists(path) || WildcardPattern.ContainsWildcardCharacters(path)));
        _asGiven.AddRange(lists.Select(list => ListPrefix + list));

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
        Write(Finish(data with
        {
            Ephemeris = ephemeris,
            Origin = command + Selections.Text(selection) + options
            + EphemerisArgument.Text(ephemeris)
        }));
    }

    private static bool IsList(string path) => path.StartsWith(ListPrefix, StringComparison.Ordinal);

    /// <summary>LALSuite joins patterns with semicolons. One that is part of a name that exists joins nothing.</summary>
    private string[] Split(string path) =>
        !path.Contains(';') || Matches(IsList(path) ? path[ListPrefix.Length..] : path)
            ? [path]
            : path.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    /// <summary>The paths in a list: from the current location, as for LALSuite, or else from the list's own folder.</summary>
    private IEnumerable<string> Listed(string list) => FileList.Read(list, Context).Select(path =>
    {
        var beside = System.IO.Path.Combine(System.IO.Path.GetDirectoryName(list)!, path);
        return beside == path || Matches(path) || !Matches(beside) ? path : beside;
    });

    private bool Matches(string path)
    {
        try
        {
            return Paths.Existing(path).Length > 0;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
