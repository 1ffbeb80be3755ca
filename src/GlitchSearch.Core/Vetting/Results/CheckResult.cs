namespace GlitchSearch.Searches;

/// <summary>One check of a follow-up: its name, outcome and figures.</summary>
public sealed record CheckResult
{
    internal CheckResult()
    {
    }

    /// <summary>What was checked.</summary>
    public required string Name { get; init; }

    /// <summary>How it came out.</summary>
    public required CheckOutcome Outcome { get; init; }

    /// <summary>What <see cref="Value"/> and <see cref="Threshold"/> measure.</summary>
    public string Statistic { get; init; } = "";

    /// <summary>The statistic; NaN where the check was skipped.</summary>
    public double Value { get; init; } = double.NaN;

    /// <summary>The value beyond which the check fails.</summary>
    public double Threshold { get; init; } = double.NaN;

    /// <summary>What was found, in plain words; after a failure also what to try.</summary>
    public required string Finding { get; init; }

    /// <inheritdoc/>
    public override string ToString() => $"{Name}: {Outcome}";
}
