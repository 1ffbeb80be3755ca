namespace GlitchSearch.Ladder;

/// <summary>A place where a signal may go on beyond an epoch.</summary>
/// <param name="Offset">Its frequency less that of the fit that was carried there, at the epoch.</param>
/// <param name="Slope">The same for the spin-down.</param>
/// <param name="From">The first node that was searched.</param>
/// <param name="To">The end of those nodes.</param>
/// <param name="F">The statistic, a unit exponential in noise.</param>
/// <param name="LnTrials">The logarithm of the number of independent offsets that were tried.</param>
internal sealed record StretchPeak(double Offset, double Slope, int From, int To, double F, double LnTrials)
{
    /// <summary>Minus the logarithm of the chance that noise gives as much anywhere in the search.</summary>
    public double Surprise => F - LnTrials;
}
