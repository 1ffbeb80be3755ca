using GlitchSearch.Data;
using GlitchSearch.Figures.Drawing;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Draws data, a result or the rows of a table as a PNG, SVG or PDF figure.</summary>
/// <remarks>
/// <para>The extension of -Path sets the format. Without -Kind, an MCMC search, a follow-up or a glitch grid gives its corner
/// plot, a standard grid its (F0, F1) map, a thermodynamic Bayes factor its integrand, a sliding window or a transient
/// search its map, data its spectrogram, and anything else with a template the cumulative 2F. The signal of simulated data is marked.</para>
/// <para>With -X and -Y, the piped objects are rows, and one column is drawn against another.</para>
/// </remarks>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -GlitchTime 5d -DeltaF0 1e-5 -Seed 1 |
///     Invoke-GlitchMcmc -Seed 1 | Export-SearchPlot corner.pdf
/// </code>
/// <para>Draws the posterior, with the true values.</para>
/// </example>
/// <example>
/// <code>Import-Sft ./sfts/*.sft | Export-SearchPlot data.png -Width 3.4 -Dpi 600</code>
/// <para>Draws the spectrogram of each detector, as wide as a journal's column.</para>
/// </example>
/// <example>
/// <code>
/// 1e-7, 3e-7, 1e-6, 3e-6, 1e-5 | ForEach-Object { Get-GlitchMismatch -Duration 50d -DeltaF0 $_ } |
///     Export-SearchPlot mismatch.svg -X DeltaF0 -Y Mismatch -LogX -LogY -MarkY 1 -XLabel 'δf (Hz)'
/// </code>
/// <para>Draws one property of the piped objects against another, with a dashed line at 1.</para>
/// </example>
[Cmdlet(VerbsData.Export, "SearchPlot", SupportsShouldProcess = true, DefaultParameterSetName = ResultSet)]
[OutputType(typeof(FileInfo))]
public sealed class ExportSearchPlotCommand : ExportCmdlet
{
    private const string ResultSet = "Result", RowSet = "Rows";

    private readonly List<object> _results = [];
    private readonly List<UpperLimitResult> _limits = [];
    private readonly List<Row> _rows = [];
    private string? _target;

    /// <summary>Data, one result, the Bayes factors of several glitch counts, upper limits, or with -X and -Y any number of rows.</summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Result", "Data")]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>
    /// The figure: Corner, Marginals or Map of a search; Traces of the walkers; Integrand or GlitchCount of Bayes factors;
    /// Ladder, Checks or OffSource of a follow-up; Residuals, Cumulative, Detectors or SlidingWindow of any template; Spectrogram of
    /// the data; Limits or Efficiency of upper limits; Band of a narrow-band search. Auto takes the natural one.
    /// </summary>
    [Parameter(ParameterSetName = ResultSet, Position = 1)]
    [ValidateSet("Auto", nameof(FigureKind.Corner), nameof(FigureKind.Marginals), nameof(FigureKind.Map), nameof(FigureKind.Traces), nameof(FigureKind.SlidingWindow),
        nameof(FigureKind.Cumulative), nameof(FigureKind.Integrand), nameof(FigureKind.GlitchCount), nameof(FigureKind.OffSource), nameof(FigureKind.Spectrogram),
        nameof(FigureKind.Ladder), nameof(FigureKind.Checks), nameof(FigureKind.Detectors), nameof(FigureKind.Residuals),
        nameof(FigureKind.Limits), nameof(FigureKind.Efficiency), nameof(FigureKind.Band))]
    public string Kind { get; set; } = "Auto";

    /// <summary>The parameters that a corner plot, marginals, a map or traces show, in order, such as F0, 'GlitchTime*'. The default is all.</summary>
    [Parameter(ParameterSetName = ResultSet), ValidateNotNullOrEmpty, SupportsWildcards, ArgumentCompleter(typeof(ParameterCompleter))]
    public string[] Parameter { get; set; } = [];

    /// <summary>The signal to mark as true, such as a hardware injection from Import-Candidate. The default is that of simulated data.</summary>
    [Parameter(ParameterSetName = ResultSet), ValidateNotNull]
    public object? Signal { get; set; }

    /// <summary>Marks no true signal.</summary>
    [Parameter(ParameterSetName = ResultSet)]
    public SwitchParameter HideSignal { get; set; }

    /// <summary>Further templates to mark on a map: candidates, results, peaks, or tables such as @{ Name = 'Radio'; F0 = 30; F1 = -1e-10 }.</summary>
    [Parameter(ParameterSetName = ResultSet), ValidateNotNullOrEmpty]
    public object[] Mark { get; set; } = [];

    /// <summary>Stretches the axes of a posterior over every sample. The default leaves out far side peaks that hold under a tenth of them.</summary>
    [Parameter(ParameterSetName = ResultSet)]
    public SwitchParameter FullRange { get; set; }

    /// <summary>The column along the horizontal axis.</summary>
    [Parameter(ParameterSetName = RowSet, Mandatory = true)]
    public string X { get; set; } = "";

    /// <summary>The column along the vertical axis. True and false count as 1 and 0, so their mean is a fraction.</summary>
    [Parameter(ParameterSetName = RowSet, Mandatory = true)]
    public string Y { get; set; } = "";

    /// <summary>The columns whose values divide the rows into series, each with its own colour and symbol.</summary>
    [Parameter(ParameterSetName = RowSet), ValidateNotNullOrEmpty]
    public string[] GroupBy { get; set; } = [];

    /// <summary>
    /// What to show of rows that share an X: Mean with the standard deviation (the default), Median with a band from 5 to 95 %,
    /// or None for every row. Where no rows of a series share an X, every row is shown.
    /// </summary>
    [Parameter(ParameterSetName = RowSet), ValidateSet(nameof(RowSummary.Mean), nameof(RowSummary.Median), nameof(RowSummary.None))]
    public string Summary { get; set; } = "Mean";

    /// <summary>Makes the horizontal axis logarithmic.</summary>
    [Parameter(ParameterSetName = RowSet)]
    public SwitchParameter LogX { get; set; }

    /// <summary>Makes the vertical axis logarithmic.</summary>
    [Parameter(ParameterSetName = RowSet)]
    public SwitchParameter LogY { get; set; }

    /// <summary>The label of the horizontal axis. The default is the column's name.</summary>
    [Parameter(ParameterSetName = RowSet)]
    public string? XLabel { get; set; }

    /// <summary>The label of the vertical axis. The default is the column's name.</summary>
    [Parameter(ParameterSetName = RowSet)]
    public string? YLabel { get; set; }

    /// <summary>Values of X at which to draw a dashed line.</summary>
    [Parameter(ParameterSetName = RowSet), ValidateNotNullOrEmpty]
    public object[] MarkX { get; set; } = [];

    /// <summary>Values of Y at which to draw a dashed line.</summary>
    [Parameter(ParameterSetName = RowSet), ValidateNotNullOrEmpty]
    public object[] MarkY { get; set; } = [];

    /// <summary>A title above the figure.</summary>
    [Parameter, ValidateNotNull]
    public string Title { get; set; } = "";

    /// <summary>Leaves out the small print below the panels, for a figure whose caption says it.</summary>
    [Parameter]
    public SwitchParameter HideNotes { get; set; }

    /// <summary>The width in inches, 1 to 50. Text has 8 and 9 points, and down to 0.7 of that where it would not fit.</summary>
    [Parameter, ValidateRange(1.0, 50.0)]
    public double? Width { get; set; }

    /// <summary>The height in inches, 1 to 50. The default keeps the panels' shape.</summary>
    [Parameter, ValidateRange(1.0, 50.0)]
    public double? Height { get; set; }

    /// <summary>The dots per inch of a PNG file, and of the colour maps within SVG and PDF files. The default is 300.</summary>
    [Parameter, ValidateRange(50, 1200)]
    public int Dpi { get; set; } = 300;

    private protected override void Begin()
    {
        _ = FigureFile.FormatOf(Path);
        if (HideSignal && Signal is not null)
        {
            throw new InputException("Signal and HideSignal contradict each other. Give one of them.");
        }

        _target = ResolveTarget("Write figure");
    }

    private protected override void Process()
    {
        if (ParameterSetName == RowSet)
        {
            _rows.AddRange(InputObject.Select(row => RowReader.Read(row, X, Y, GroupBy)));
            return;
        }

        foreach (var item in InputObject)
        {
            Values.RefuseCopy(item, nameof(InputObject));
            if (item.BaseObject is UpperLimitResult limit)
            {
                _limits.Add(limit);
                continue;
            }

            var data = FigureCatalog.DataOf(item.BaseObject) ?? throw new InputException(
                $"'{Lettering.Clean(Values.Show(item), 80)}' is neither data nor a result. To draw rows, name their columns with -X and -Y.");
            if (_results.Count > 0 && !(item.BaseObject is BayesFactorResult next && _results.TrueForAll(r => r is BayesFactorResult b && b.GlitchCount != next.GlitchCount && b.Data.Fingerprint == data.Fingerprint)))
            {
                throw new InputException("Several results are given for one figure. Draw each in ForEach-Object with its own -Path, or use Export-SearchReport.");
            }

            _results.Add(item.BaseObject);
        }
    }

    private protected override void End()
    {
        if (_results.Count + _limits.Count + _rows.Count == 0)
        {
            throw new InputException("Nothing was piped in, so there is no figure. Pipe in data, a result or rows.");
        }

        var make = ParameterSetName == RowSet ? RowMaker() : _limits.Count > 0 ? LimitMaker() : ResultMaker();
        if (_target is not { } target)
        {
            return;
        }

        Run(context =>
        {
            context.Report("Drawing the figure", 0);
            var figure = make(context);
            figure = figure with { Title = Lettering.Clean(Title), Notes = HideNotes ? [] : figure.Notes };
            var bytes = FigureFile.Encode(figure, FigureFile.FormatOf(target), new(Width, Height, Dpi), context.Cancellation);
            context.Report("Drawing the figure", 1);
            AtomicFile.Write(target, Force, stream => stream.Write(bytes));
        });
        WriteObject(InvokeProvider.Item.Get([target], force: true, literalPath: true), enumerateCollection: true);
    }

    private Func<RunContext, Figure> RowMaker()
    {
        var options = new RowOptions(XLabel ?? X, YLabel ?? Y)
        {
            Summary = Enum.Parse<RowSummary>(Summary, ignoreCase: true),
            LogX = LogX,
            LogY = LogY,
            MarkX = [.. MarkX.Select(value => Values.Number(value, nameof(MarkX)))],
            MarkY = [.. MarkY.Select(value => Values.Number(value, nameof(MarkY)))],
        };
        return _ => RowFigure.Of(_rows, options);
    }

    private Func<RunContext, Figure> LimitMaker() => _results.Count > 0
        ? throw new InputException("Upper limits and another result are given for one figure. Draw each with its own -Path.")
        : _ => FigureCatalog.Make(_limits.ToArray(), Enum.TryParse<FigureKind>(Kind, ignoreCase: true, out var kind) ? kind : null, new());

    private Func<RunContext, Figure> ResultMaker()
    {
        var source = _results is [var only] ? only : _results.Cast<BayesFactorResult>().OrderBy(r => r.GlitchCount).ToArray();
        var data = FigureCatalog.DataOf(_results[0])!;
        var subject = (source as SearchResult)?.Best ?? (source as TemplateResult)?.Template;
        var options = new PlotOptions
        {
            Truth = HideSignal ? null : Signal is null ? data.Signal : Read(Signal, data, subject).Template,
            Parameters = Parameter,
            Marks = [.. Mark.Select(mark => Read(mark, data, subject)).Select((mark, i) => (mark.Name.Length > 0 ? Lettering.Clean(mark.Name, 30) : Invariant($"Mark {i + 1}"), mark.Template))],
            FullRange = FullRange,
        };
        var kind = Enum.TryParse<FigureKind>(Kind, ignoreCase: true, out var asked) ? asked : FigureCatalog.KindsOf(source, options)[0];
        if (Mark.Length > 0 && (kind != FigureKind.Map || source is not GridResult))
        {
            throw new InputException("Mark is for a map of a grid, and this figure is not one. Pipe in a grid search with -Kind Map, or leave out -Mark.");
        }

        return context => FigureCatalog.Make(source, kind, options with { Context = context });
    }

    // What the object does not say of its sky and reference time is taken from the result.
    private static (string Name, Template Template) Read(object source, SftData data, Template? subject)
    {
        var given = Candidates.Combine(null, TimeRange.Of(data), source);
        var template = (given with { Alpha = given.Alpha ?? subject?.Alpha, Delta = given.Delta ?? subject?.Delta, ReferenceTime = given.ReferenceTime ?? subject?.ReferenceTime })
            .ToTemplate(data.StartTime, data.EndTime);
        return (given.Name, Candidates.AmplitudeOf(given) is { } amplitude ? new Signal(template, amplitude) : template);
    }
}
