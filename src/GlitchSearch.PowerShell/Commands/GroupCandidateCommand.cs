using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Clusters the rows of a toplist, and gives the loudest row of each cluster with its errors, loudest first.</summary>
/// <remarks>
/// <para>A row joins a louder one if it lies within three errors of it in the metric of the search that found them. It also joins a
/// loud one whose frequency track it meets, if the power gathered there explains its place in the list. So one star makes one cluster
/// or a few, and a weak star beside a loud one keeps its own.</para>
/// <para>Each cluster has a Name of its own, its ClusterSize, and the Uncertainties and Correlations that follow from the metric
/// wherever the row states none. Where the search's noise is known, it gives the loudest hundred clusters and all others that
/// are louder than noise and not in a crowd of louder ones. A warning counts the rest, and -All gives them.</para>
/// </remarks>
/// <example>
/// <code>
/// Set-Content toplist.txt '30.000001 1.46 0.38 -1e-10 61.5', '30.000003 1.46 0.38 -1e-10 48.2', '30.002 1.46 0.38 -1e-10 19.4'
/// Import-Candidate toplist.txt -Header F0, Alpha, Delta, F1, TwoF -ReferenceTime 1000432000 -CoherenceTime 1d |
///     Group-Candidate -Data (Import-Sft ./sfts/*.sft) |
///     Format-Table Name, F0, TwoF, ClusterSize
/// </code>
/// <para>Makes two clusters of three rows.</para>
/// </example>
[Cmdlet(VerbsData.Group, "Candidate")]
[OutputType(typeof(Candidate))]
public sealed partial class GroupCandidateCommand : GlitchCmdlet, IFirstStageParameters
{
    private readonly List<Candidate> _rows = [];
    private ClusterSettings _settings = new();
    private TimeRange _span;

    /// <summary>The data, or a catalogue of it. Only its times are used, and it may be left out if the toplist states them.</summary>
    [Parameter(Position = 0), ValidateNotNull]
    public object? Data { get; set; }

    /// <summary>
    /// The rows: those of Import-Candidate, or objects with properties such as F0, F1 and TwoF. A list is quicker than the pipeline.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true), Alias("InputObject")]
    public object? Candidate { get; set; }

    /// <summary>The column by which rows are ranked, such as log10BSGL or TwoF. The default is that of the search, else TwoF.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string? Statistic { get; set; }

    /// <summary>Gives at most so many clusters, whether or not they are louder than noise.</summary>
    [Parameter, ValidateRange(1, int.MaxValue)]
    public int? First { get; set; }

    /// <summary>Gives every cluster.</summary>
    [Parameter]
    public SwitchParameter All { get; set; }

    private protected override void Begin()
    {
        if (All && First is not null)
        {
            throw new InputException("All and First both say how many clusters to give. Give one of them.");
        }

        _span = Data is null ? new(0, double.MaxValue) : AnalysisInput.OfAny(Data, null).Span;
        _settings = new()
        {
            Span = Data is null ? null : (_span.Start, _span.End),
            Search = FirstStages.Read(this),
            Statistic = Statistic,
            First = All ? int.MaxValue : First,
        };
    }

    private protected override void Process()
    {
        foreach (var item in Values.Items(Candidate))
        {
            _rows.Add(Values.Unwrap(item) as Candidate ?? Candidates.Combine(null, _span, item));
        }
    }

    private protected override void End()
    {
        LongLists.FreeMemory(_rows.Count);
        var clusters = Run(context => new CandidateClusters(_rows, _settings, context));
        foreach (var warning in clusters.Warnings)
        {
            Warn(warning);
        }

        foreach (var candidate in clusters.Candidates())
        {
            WriteObject(candidate);
        }
    }
}
