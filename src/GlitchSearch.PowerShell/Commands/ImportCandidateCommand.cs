using GlitchSearch.Formats;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads candidates from par files, LALSuite and PyFstat files, and CSV, TSV or JSON lists.</summary>
/// <remarks>
/// <para>
/// Gives one object per candidate, for -Candidate or the pipeline. The content decides the format. A TEMPO or TEMPO2
/// par file describes the star, so its frequencies and jumps are doubled; all other files describe the wave. Lists take
/// the usual names: F0 or Freq, F1 or f1dot, Alpha or RA, Delta or Dec, ReferenceTime, refTime or tref, and so on. A
/// unit may follow a name, as in "RA (deg)". Other columns are kept as text in Extra.
/// </para>
/// <para>
/// What the signal model lacks is never dropped silently: a binary orbit is refused, and decaying glitch terms, timing
/// noise and proper motion get a warning. A file with an error gives no candidates, and the other files go on.
/// </para>
/// </remarks>
/// <example>
/// <code>Import-Candidate ./outliers.csv</code>
/// <para>Lists the candidates of a table.</para>
/// </example>
/// <example>
/// <code>
/// Set-Content J0534.par 'PSRJ J0534+2200', 'RAJ 05:34:31.97', 'DECJ +22:00:52.1', 'F0 29.946923 1 1e-6',
///     'F1 -3.77535D-10', 'PEPOCH 48442.5', 'UNITS TDB'
/// Import-Candidate J0534.par | Format-List
/// </code>
/// <para>Reads a timing solution; F0 is twice the spin frequency.</para>
/// </example>
[Cmdlet(VerbsData.Import, "Candidate", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Candidate))]
public sealed class ImportCandidateCommand : ImportCmdlet
{
    private readonly HashSet<string> _read = [];

    /// <summary>
    /// Whose frequencies the files hold: Spin doubles them and Wave does not. The default, Auto, is Spin for a TEMPO par
    /// file and Wave for the rest.
    /// </summary>
    [Parameter]
    public FrequencyConvention Convention { get; set; }

    /// <summary>Takes sky positions that have no unit as degrees, not radians.</summary>
    [Parameter]
    public SwitchParameter Degrees { get; set; }

    /// <summary>
    /// The reference time of candidates that state none: GPS seconds or a date. Without it their spins hold at the middle
    /// of the data.
    /// </summary>
    [Parameter, ValidateNotNull]
    public object? ReferenceTime { get; set; }

    private protected override void Process()
    {
        var options = new CandidateOptions
        {
            Convention = Convention,
            Degrees = Degrees,
            ReferenceTime = ReferenceTime is null ? null : Values.Time(ReferenceTime, nameof(ReferenceTime)),
        };
        var files = ResolvePaths().SelectMany(path => Folders.Expand(path, recurse: false, "*.par", "*.cff", "*.loudest", "*.csv", "*.tsv", "*.json")).Where(_read.Add).ToArray();
        foreach (var file in files)
        {
            if (files.Length == 1 && !MyInvocation.ExpectingInput)
            {
                Import(file, options);
            }
            else
            {
                Attempt(file, () => Import(file, options));
            }
        }
    }

    private void Import(string file, CandidateOptions options)
    {
        var candidates = Run(context => CandidateFile.Read(file, options, context));
        foreach (var same in candidates.SelectMany(c => c.Warnings, (c, warning) => (c.Name, Warning: warning)).GroupBy(w => w.Warning))
        {
            Warn($"{TextFile.Quote(same.First().Name)}{(same.Count() > 1 ? Invariant($" and {same.Count() - 1} more") : "")} in '{file}': {same.Key}");
        }

        WriteObject(candidates, enumerateCollection: true);
    }
}
