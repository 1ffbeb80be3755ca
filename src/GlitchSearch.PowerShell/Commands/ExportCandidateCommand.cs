using GlitchSearch.Formats;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>Writes candidates, or the solutions that searches found, as a TEMPO2 par file, a LALSuite cff file or a table.</summary>
/// <remarks>
/// <para>The extension of -Path sets the format: .par, .cff, or .csv, .tsv or .txt for a table. Import-Candidate reads each of them.
/// </para>
/// <para>A search's result gives its best template with the fitted timing noise and amplitudes, and the standard deviations of its
/// posterior as errors. A par file holds one star, which is taken to spin at half the frequency of the wave.</para>
/// </remarks>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 10d -GlitchTime 5d -DeltaF0 1e-5 -Seed 1 |
///     Invoke-GlitchMcmc -Seed 1 | Export-Candidate star.par
/// </code>
/// <para>Writes a timing solution with which radio or X-ray data can be folded.</para>
/// </example>
[Cmdlet(VerbsData.Export, "Candidate", SupportsShouldProcess = true)]
[OutputType(typeof(FileInfo))]
public sealed class ExportCandidateCommand : ExportCmdlet
{
    private readonly List<WrittenCandidate> _candidates = [];
    private (double Start, double End)? _span;
    private string? _target;

    /// <summary>
    /// Candidates, results, templates, or objects with properties such as F0. Any other object is a non-terminating error.
    /// </summary>
    [Parameter(Mandatory = true, ValueFromPipeline = true)]
    [Alias("Candidate", "Result")]
    public object[] InputObject { get; set; } = [];

    /// <summary>
    /// The first and the last time for which the file is wanted. Earlier glitches become part of the spins, and later ones and other
    /// timing noise are left out. The default is a result's data, or all times for a candidate.
    /// </summary>
    [Parameter, ValidateCount(2, 2)]
    public object[]? Span { get; set; }

    private protected override void Begin()
    {
        CandidateWriter.Check(Path);
        _span = Span is null ? null : (Values.Time(Span[0], nameof(Span)), Values.Time(Span[1], nameof(Span)));
        if (_span is var (start, end) && !(start < end))
        {
            throw new InputException(Invariant($"Span runs from GPS {start} to {end}. Give the earlier time first."));
        }

        _target = ResolveTarget("Write candidates");
    }

    private protected override void Process()
    {
        foreach (var item in InputObject)
        {
            Attempt(item, () => _candidates.Add(Read(item)));
        }
    }

    private protected override void End()
    {
        if (_candidates.Count == 0)
        {
            throw new InputException("No candidate was piped in, so there is no file. Pipe in candidates or results.");
        }

        if (_target is { } target)
        {
            Run(context => CandidateWriter.Write(target, _candidates, Force, context)).ForEach(Warn);
            WriteObject(InvokeProvider.Item.Get([target], force: true, literalPath: true), enumerateCollection: true);
        }
    }

    private WrittenCandidate Read(object item)
    {
        Values.RefuseCopy(Values.IsCopyOf<AnalysisResult>(item) ? item : null, nameof(InputObject));
        var source = Values.Unwrap(item);
        var candidate = source switch
        {
            SearchResult result => Solution(result),
            TemplateResult result => Candidate.From(result.Template.With(TimingSolution.WanderOf(result))),
            Candidate own => own,

            // No epoch can count from the start of data that is not there.
            _ => Candidates.Combine(null, new(0, int.MaxValue), item),
        };
        return _span is var (start, end)
            ? new(CandidateMerge.Within(candidate, start, end), _span)
            : new(candidate, source is AnalysisResult { Data: var data } ? (data.StartTime, data.EndTime) : null);
    }

    private Candidate Solution(SearchResult result)
    {
        var candidate = Run(context => TimingSolution.CandidateOf(result, context));
        foreach (var doubt in candidate.Warnings)
        {
            Warn(doubt);
        }

        return candidate;
    }
}
