using GlitchSearch.Searches;

namespace GlitchSearch.PowerShell;

/// <summary>Gives the share of a study's injections that the follow-up lost, with its error.</summary>
/// <remarks>
/// <para>It counts the column Kept of Invoke-InjectionStudy -Search FollowUp, or of a batch's rows or a CSV file of them. A signal is kept if
/// its verdict is Glitch, Smooth, Wandering or Transient, or Inconclusive with a significant 2F.</para>
/// <para>Lower90 and Upper90 bound the rate's exact 90 % interval, and Verdicts counts each verdict.</para>
/// </remarks>
/// <example>
/// <code>
/// Invoke-InjectionStudy -F0 30 -H0 2e-23 -Isotropic -Duration 3d -GlitchCount 0 -Search FollowUp -Count 2 -Seed 1 | Measure-FalseDismissal
/// </code>
/// <para>The rate for loud signals from any direction. A real measurement needs some hundred injections.</para>
/// </example>
[Cmdlet(VerbsDiagnostic.Measure, "FalseDismissal")]
[OutputType(typeof(FalseDismissalResult))]
public sealed class MeasureFalseDismissalCommand : GlitchCmdlet
{
    private readonly List<(string Group, (bool Kept, string Verdict) Outcome)> _rows = [];

    /// <summary>The rows of a study whose search was the follow-up.</summary>
    [Parameter(Mandatory = true, Position = 0, ValueFromPipeline = true)]
    public PSObject[] InputObject { get; set; } = [];

    /// <summary>Columns such as H0 or DeltaF0. The rows that share their values give one rate, which has those values as its name.</summary>
    [Parameter, ValidateNotNullOrEmpty]
    public string[] GroupBy { get; set; } = [];

    private protected override void Process()
    {
        foreach (var row in InputObject)
        {
            var cells = new NamedValues(Values.Entries(row) ?? []);
            if (cells["Kept"] is not { } cell || !bool.TryParse(Values.Show(cell), out var kept))
            {
                throw new InputException("A row has no column Kept that is True or False. Pipe in the rows of Invoke-InjectionStudy -Search FollowUp.");
            }

            var group = GroupBy.Select(column => Values.Show(
                cells[column] ?? throw new InputException($"GroupBy is '{column}', but a row has no such column. Use a column of the study.")));
            _rows.Add((string.Join(", ", group), (kept, cells["Verdict"] is { } verdict ? Values.Show(verdict) : "")));
        }
    }

    private protected override void End()
    {
        if (_rows.Count == 0)
        {
            throw new InputException("Nothing was piped in, so there is no rate. Pipe in the rows of Invoke-InjectionStudy -Search FollowUp.");
        }

        foreach (var group in _rows.GroupBy(row => row.Group, row => row.Outcome))
        {
            Write(FalseDismissalResult.Of(group.Key, [.. group]));
        }
    }
}
