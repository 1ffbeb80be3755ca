using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Report;
using GlitchSearch.Figures.Tables;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Writes results to one self-contained HTML file, or as tables for LaTeX or Markdown.</summary>
/// <remarks>
/// <para>A report of many follow-ups opens with how many survived, a figure of all of them and a table of the distinct sources. A table
/// of verdicts follows, which sorts by any column. Each candidate then has its reasons, timing residuals,
/// parameters, figures and warnings, and the script that gives the same result again. Data and the results of every other
/// analysis get a section too. The file needs no network.</para>
/// <para>A -Path that ends in .tex or .md gets tables for a paper instead, with each value rounded to its error. Any extension but
/// those and .html gets HTML with a warning.</para>
/// <para>A candidate that failed has a row with the cause, whether it failed in this pipeline or in the command whose results
/// are piped in. The errors of such candidates may also be piped in themselves.</para>
/// </remarks>
/// <example>
/// <code>
/// Import-Sft ./sfts/*.sft | Invoke-GlitchFollowUp -Candidate (Import-Candidate ./outliers.csv) -MaxGlitchCount 1 |
///     Export-SearchReport report.html
/// </code>
/// <para>Vets a list of outliers and reports what each is.</para>
/// </example>
[Cmdlet(VerbsData.Export, "SearchReport", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSearchReportCommand : ExportCmdlet, IDisposable
{
    private IResultDocument _report = null!;
    private FailureRows _failures = null!;
    private string? _target;

    /// <summary>Follow-ups, any other results, or data. Any other object is a non-terminating error.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Result")]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>The report's heading.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string Title { get; set; } = "GlitchSearch report";

    /// <summary>
    /// How many results get figures, 0 to 1000; the default is 40. They go to the verdicts Glitch, Wandering, Transient,
    /// Inconclusive, Smooth, Instrumental and Noise in that order. Fewer get them where they would take over 9 MB, and 0.4 MB for each
    /// beyond 40.
    /// </summary>
    [Parameter, ValidateRange(0, 1000)]
    public int FigureCount { get; set; } = 40;

    /// <summary>
    /// Gives every result its section. By default the sections without figures take 4 MB, which is enough for about 800, and go to the
    /// verdicts in the order of -FigureCount; the other results have only their row.
    /// </summary>
    [Parameter]
    public SwitchParameter AllSections { get; set; }

    // PowerShell calls this however the pipeline ends.
    void IDisposable.Dispose()
    {
        _failures?.Dispose();
        _report?.Dispose();
        Dispose();
    }

    // A path that cannot be written is refused before hours of searching, not after.
    private protected override void Begin()
    {
        _target = ResolveTarget("Write report");
        _report = DocumentFor(System.IO.Path.GetExtension(Path));
        _failures = new(_report);
    }

    private protected override void Process()
    {
        foreach (var item in InputObject)
        {
            if (item.BaseObject is ErrorRecord error && FailedCandidates.Of(error) is { } failure)
            {
                _failures.Add(failure);
                continue;
            }

            _failures.AddBefore(item.BaseObject);
            Attempt(item, () =>
            {
                Values.RefuseCopy(item, nameof(InputObject));
                if (!_report.TryAdd(Rows.InjectionOf(item) ?? item.BaseObject, Reproduction.Of(item.BaseObject)))
                {
                    throw new InputException($"'{Lettering.Clean(Values.Show(item), 80)}' is neither data nor a result, and is left out. Pipe in the output of Invoke-GlitchFollowUp or another analysis.");
                }
            });
        }
    }

    private protected override void End()
    {
        _failures.AddRest();
        if (_report.IsEmpty)
        {
            throw new InputException("No result was piped in, so there is no report. Pipe in the output of Invoke-GlitchFollowUp or another analysis.");
        }

        if (_target is { } target)
        {
            Run(context => AtomicFile.Write(target, Force, stream => _report.Write(stream, context)));
            WriteObject(InvokeProvider.Item.Get([target], force: true, literalPath: true), enumerateCollection: true);
        }
    }

    private IResultDocument DocumentFor(string extension)
    {
        switch (extension.ToUpperInvariant())
        {
            case ".TEX":
                return new PaperTables(TableFormats.Latex);
            case ".MD" or ".MARKDOWN":
                return new PaperTables(TableFormats.Markdown);
            case not (".HTML" or ".HTM"):
                Warn($"Path '{Path}' names no format of report, so the file is HTML. End it in .html, or in .tex or .md for tables; "
                    + "for CSV or JSON use ConvertTo-SearchSummary.");
                break;
        }

        return new SearchReport(Title, FigureCount, AllSections ? long.MaxValue : SearchReport.UsualSectionBytes);
    }
}
