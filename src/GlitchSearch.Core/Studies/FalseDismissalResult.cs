using MathNet.Numerics.Distributions;

namespace GlitchSearch.Searches;

/// <summary>The share of injected signals that the follow-up did not keep.</summary>
public sealed record FalseDismissalResult : StudyResult
{
    internal FalseDismissalResult()
    {
    }

    /// <summary>The number of injections.</summary>
    public required int Count { get; init; }

    /// <summary>The number that were not kept.</summary>
    public required int Lost { get; init; }

    /// <summary>The share that was not kept.</summary>
    public double FalseDismissal => (double)Lost / Count;

    /// <summary>Its standard error: half the width of Wilson's interval, which stays above zero where nothing was lost.</summary>
    public double FalseDismissalError => Math.Sqrt(Lost * (1 - FalseDismissal) + 0.25) / (Count + 1);

    /// <summary>The lower end of its 90 % interval (Clopper and Pearson 1934).</summary>
    public double Lower90 => Lost == 0 ? 0 : Beta.InvCDF(Lost, Count - Lost + 1, 0.05);

    /// <summary>The upper end, and so the rate's 95 % upper limit.</summary>
    public double Upper90 => Lost == Count ? 1 : Beta.InvCDF(Lost + 1, Count - Lost, 0.95);

    /// <summary>The number of injections with each verdict.</summary>
    public required IReadOnlyDictionary<string, int> Verdicts { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Lost} of {Count} lost: {FalseDismissal:F3} +/- {FalseDismissalError:F3}");

    /// <summary>Whether a follow-up leaves its candidate standing as a possible star.</summary>
    internal static bool IsKept(FollowUpResult result) => result.Verdict switch
    {
        Verdict.Noise or Verdict.Instrumental => false,
        Verdict.Inconclusive => result.FalseAlarmProbability <= result.Settings.FalseAlarmThreshold,
        _ => true,
    };

    internal static FalseDismissalResult Of(string name, IReadOnlyCollection<(bool Kept, string Verdict)> injections) => new()
    {
        Name = name,
        Count = injections.Count,
        Lost = injections.Count(injection => !injection.Kept),
        Verdicts = injections.CountBy(injection => injection.Verdict).OrderByDescending(each => each.Value).ToDictionary(),
    };
}
