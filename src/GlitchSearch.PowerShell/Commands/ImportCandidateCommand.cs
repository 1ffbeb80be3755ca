using GlitchSearch.Formats;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Reads candidates from toplists, par files, pulsar catalogues, LALSuite and PyFstat files, and CSV, ECSV or JSON lists.</summary>
/// <remarks>
/// <para>
/// Gives one object per candidate, for -Candidate or the pipeline. The content decides the format. A TEMPO or TEMPO2
/// par file and the ATNF catalogue describe the star, so their frequencies and jumps are doubled; other files describe
/// the wave. Lists take the usual names: F0 or Freq, F1 or f1dot, Alpha or RA, Delta or Dec, ReferenceTime, refTime or
/// tref, OrbitAsini or asini, and so on, each also with _err. A unit may follow a name, as in "RA (deg)". Other columns
/// are kept as text in Extra. What PyFstat and LALSuite state only in their commented headers is read too.
/// </para>
/// <para>
/// The toplists of Weave (FITS), HierarchSearchGCT, ComputeFstatistic_v2, crosscorr_v2 and the Hough driver are read as
/// the programs write them. Search then holds the coherence time, mismatch, ranges and number of templates, from which
/// Group-Candidate and the follow-up derive errors. A segment list, sky grid, setup file or log beside the toplist is read too.
/// </para>
/// <para>
/// Nothing is dropped or assumed in silence. A missing F1, sky position or reference time gets a warning that names the
/// unused columns, and so does a term that the signal model lacks. The warnings stay with the candidate. A file with an
/// error gives no candidates, and the other files go on.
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
/// <example>
/// <code>
/// Set-Content toplist.txt '30.0012 1.46 0.38 -1e-10 61.5', '30.0087 4.20 -0.70 -3e-11 58.2'
/// Import-Candidate toplist.txt -Header F0, Alpha, Delta, F1, TwoF -ReferenceTime 1000000000
/// </code>
/// <para>Names the columns of a list that has no header line.</para>
/// </example>
[Cmdlet(VerbsData.Import, "Candidate", DefaultParameterSetName = nameof(Path))]
[OutputType(typeof(Candidate))]
public sealed partial class ImportCandidateCommand : ImportCmdlet, IFirstStageParameters
{
    private const int MostWarnings = 20;

    private static readonly string[] Patterns = ["*.par", "*.cff", "*.loudest", "*.csv", "*.ecsv", "*.tsv", "*.json"];

    private readonly HashSet<string> _read = [];

    /// <summary>
    /// Whose frequencies the files hold: Spin doubles them and Wave does not. The default, Auto, is Spin for a par file,
    /// a pulsar catalogue and a list of periods, and Wave for the rest.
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

    /// <summary>
    /// The names of the columns of a table that has no header line, or an unusable one. Units may follow them, as in
    /// 'RA (deg)', and '-' skips a column.
    /// </summary>
    [Parameter, Alias("Column"), ValidateNotNull, ValidateCount(1, DelimitedText.MaxColumns), AllowEmptyString]
    public string[] Header { get; set; } = [];

    /// <summary>
    /// Leaves out the candidates that cannot be read, each with a warning, and reads the rest. A catalogue needs it for its
    /// stars without a frequency or a whole orbit.
    /// </summary>
    [Parameter]
    public SwitchParameter SkipInvalid { get; set; }

    /// <summary>
    /// The log that crosscorr_v2 or the Hough driver wrote, if it does not lie beside the toplist. Their toplists have no header.
    /// </summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string? LogFile { get; set; }

    private protected override void Process()
    {
        var options = new CandidateOptions
        {
            Convention = Convention,
            Degrees = Degrees,
            Header = Header is [var names] ? names.Split(',') : Header,
            ReferenceTime = ReferenceTime is null ? null : Values.Time(ReferenceTime, nameof(ReferenceTime)),
            Search = FirstStages.Read(this),
            LogFile = LogFile is null ? null : Paths.Existing(LogFile, literal: false) is [var log] ? log
                : throw new InputException($"LogFile '{LogFile}' names several files. Give one."),
        };
        var files = ResolvePaths().SelectMany(path => Folders.Expand(path, recurse: false, Patterns)).Where(_read.Add).ToArray();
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
        List<string> skipped = [];
        options = options with { OnInvalid = SkipInvalid ? skipped.Add : null };
        try
        {
            var candidates = Run(context => CandidateFile.Read(file, options, context));
            WarnOfCandidates(file, candidates);
            WriteSkipped(file, skipped);
            LongLists.FreeMemory(candidates.Count);
            WriteObject(candidates, enumerateCollection: true);
        }
        catch (InputException) when (skipped.Count > 0)
        {
            throw new InputException($"{skipped[0]} No candidate of the file could be read.");
        }
    }

    /// <summary>Each text once for a whole list. In a catalogue every star has its own, so their number is limited.</summary>
    private void WarnOfCandidates(string file, IReadOnlyList<Candidate> candidates)
    {
        var texts = candidates.SelectMany(c => c.Warnings, (c, warning) => (c.Name, Warning: warning))
            .AggregateBy(each => each.Warning, (Name: (string?)null, Count: 0), (same, each) => (same.Name ?? each.Name, same.Count + 1))
            .ToArray();
        foreach (var (text, same) in texts.OrderByDescending(same => same.Value.Count).Take(MostWarnings))
        {
            var others = same.Count > 1 ? Invariant($" and {same.Count - 1} more") : "";
            Warn($"{TextFile.Quote(same.Name!)}{others} in '{file}': {text}");
        }

        if (texts.Length > MostWarnings)
        {
            Warn(Invariant($"'{file}' has {texts.Length - MostWarnings} further warnings. Each candidate keeps its own in Warnings."));
        }
    }

    private void WriteSkipped(string file, List<string> causes)
    {
        foreach (var cause in causes.Take(MostWarnings))
        {
            Warn($"Left out: {cause}");
        }

        causes.Skip(MostWarnings).ToList().ForEach(cause => WriteVerbose($"Left out: {cause}"));
        if (causes.Count > MostWarnings)
        {
            Warn(Invariant($"{causes.Count} candidates of '{file}' were left out in all. -Verbose lists the rest."));
        }
    }
}
