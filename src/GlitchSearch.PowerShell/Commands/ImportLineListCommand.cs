using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Reads known instrumental lines and combs, for the -KnownLine of a follow-up.</summary>
/// <remarks>
/// <para>
/// Takes the lists of the LIGO Scientific Collaboration, as text or CSV. Each row is a frequency or a comb's spacing; a
/// type (0 a line, 1 a comb, 2 a comb whose width grows with the index); the offset; the first and last index; the left and
/// right width; and a comment. Lists of frequencies alone and notch lists, with the two edges of a band in each row, work
/// too, as does a table with a header such as Frequency,Width or Low,High. A row that cannot be read is an error.
/// </para>
/// </remarks>
/// <example>
/// <code>
/// Set-Content lines.txt '35.9 0 0 1 1 0.0005 0.0005 % calibration', '60 2 0 1 9 0.06 0.06 % mains'
/// Import-LineList lines.txt -Detector H1
/// </code>
/// <para>Reads a line and a comb of one detector.</para>
/// </example>
[Cmdlet(VerbsData.Import, "LineList", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(KnownLine))]
public sealed class ImportLineListCommand : ImportCmdlet
{
    private readonly HashSet<string> _read = [];

    /// <summary>
    /// The detectors that have the lines; in a list with a column of detectors, whose rows to take. The default is the
    /// detector in the file's name, as in O3H1lines.csv, and else all.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty, ArgumentCompleter(typeof(DetectorCompleter))]
    public string[]? Detector { get; set; }

    private protected override void Process()
    {
        var files = ResolvePaths()
            .SelectMany(path => Folders.Expand(path, recurse: false, "*.list", "*.txt", "*.csv"))
            .Where(_read.Add)
            .ToArray();
        foreach (var file in files)
        {
            if (files.Length == 1 && !MyInvocation.ExpectingInput)
            {
                Import(file);
            }
            else
            {
                Attempt(file, () => Import(file));
            }
        }
    }

    private void Import(string file)
    {
        string?[] detectors = Detector is null ? [null] : [.. Detector.Distinct(StringComparer.OrdinalIgnoreCase)];
        var lines = Run(context => detectors.SelectMany(detector => LineList.Read(file, detector, context)).ToArray());
        if (lines.Length == 0)
        {
            Warn($"'{file}' has no lines of {string.Join(" or ", detectors)}.");
        }

        WriteObject(lines, enumerateCollection: true);
    }
}
