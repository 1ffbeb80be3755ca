using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Turns each result into one flat row of numbers and text, for Export-Csv and ConvertTo-Json.</summary>
/// <remarks>
/// <para>A row has Name, Type, Verdict as a word, GlitchCount, TwoF, LnBayesFactor and FalseAlarmProbability; then the best value of
/// each parameter with its 90 % interval, as in F0, Lower90F0 and Upper90F0; then the result's other single figures, Reasons and
/// Warnings. The first glitch has the plain names, and the second those that end in _2.</para>
/// <para>Results of one kind have the same columns whatever was found, so that Export-Csv loses none. What does not apply is empty,
/// and null in JSON. A row can be given as a candidate.</para>
/// <para>
/// The error of a candidate that failed, piped in with 2>&amp;1, gives a row whose Verdict is Failed and whose Reasons say why.
/// </para>
/// </remarks>
/// <example>
/// <code>
/// Import-Sft ./sfts/*.sft | Invoke-GlitchFollowUp -Candidate (Import-Candidate ./outliers.csv) -MaxGlitchCount 1 |
///     ConvertTo-SearchSummary | Export-Csv verdicts.csv
/// </code>
/// <para>One line for each outlier.</para>
/// </example>
/// <example>
/// <code>
/// New-SimulatedData -F0 30 -Alpha 1.46 -Delta 0.38 -H0 1e-23 -Duration 2d -Seed 1 | Get-FStatistic |
///     ConvertTo-SearchSummary -Verbatim | ConvertTo-Json -AsArray
/// </code>
/// <para>JSON for another program.</para>
/// </example>
[Cmdlet(VerbsData.ConvertTo, "SearchSummary")]
[OutputType(typeof(PSObject))]
public sealed class ConvertToSearchSummaryCommand : GlitchCmdlet
{
    private HashSet<string>? _firstColumns;

    /// <summary>Results of any analysis, or the rows of a study. Any other object is a non-terminating error.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    [Alias("Result")]
    public object[] InputObject { get; set; } = [];

    /// <summary>
    /// Leaves text as it is, for JSON. Without it, a name such as =1+1 gets an apostrophe in front, so that a spreadsheet shows it
    /// and does not run it. Control characters become question marks either way.
    /// </summary>
    [Parameter]
    public SwitchParameter Verbatim { get; set; }

    private protected override void Process()
    {
        foreach (var input in InputObject)
        {
            Attempt(input, () =>
            {
                var columns = ColumnsOf(input);
                WarnOfNewColumns(columns);
                WriteObject(Rows.Flat("GlitchSearch.Summary", columns));
            });
        }
    }

    private IReadOnlyList<KeyValuePair<string, object?>> ColumnsOf(object input)
    {
        Values.RefuseCopy(input, nameof(InputObject));
        return (Rows.InjectionOf(input) ?? Values.Unwrap(input)) switch
        {
            { } result when SearchSummary.CanSummarise(result) => SearchSummary.Of(result, !Verbatim),
            ErrorRecord error when FailedCandidates.Of(error) is { } failed =>
                SearchSummary.OfFailure(failed.Name, failed.Cause, !Verbatim),
            _ => throw new InputException(
                $"'{Values.Show(input)}' is not a result, and has no summary. Pipe in the output of an analysis."),
        };
    }

    private void WarnOfNewColumns(IReadOnlyList<KeyValuePair<string, object?>> columns)
    {
        _firstColumns ??= [.. columns.Select(column => column.Key)];
        var added = columns.Where(column => column.Value is not null && !_firstColumns.Contains(column.Key)).Select(column => column.Key);
        if (added.Any())
        {
            Warn($"A row has columns that the first lacks, which Export-Csv leaves out: {string.Join(", ", added)}. "
                + "Export each kind of result to its own file, or use ConvertTo-Json.");
        }
    }
}
