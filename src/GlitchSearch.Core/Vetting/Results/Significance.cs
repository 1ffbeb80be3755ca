namespace GlitchSearch.Searches;

/// <summary>The candidate against the same search at nearby frequencies.</summary>
/// <param name="OnSourceTwoF">The coherent 2F of the best explanation of the candidate.</param>
/// <param name="OffSourceTwoF">That of the ladder's lock in each shifted prior.</param>
/// <param name="FalseAlarmProbability">
/// The chance that noise gives as much: the larger of a Gumbel fit and a bound for Gaussian noise. NaN without enough shifted priors.
/// </param>
public sealed record Significance(double OnSourceTwoF, double[] OffSourceTwoF, double FalseAlarmProbability)
{
    /// <inheritdoc/>
    public override string ToString() =>
        Invariant($"2F {OnSourceTwoF:F1} against {OffSourceTwoF.Length} off source: {FalseAlarmProbability:G2}");
}
