namespace GlitchSearch.Vetting;

/// <summary>A place where a signal may go on beyond an epoch.</summary>
/// <param name="Offset">Its frequency less that of the fit that was carried there, at the epoch.</param>
/// <param name="Slope">The same for the spin-down.</param>
/// <param name="From">The first node that was searched.</param>
/// <param name="To">The end of those nodes.</param>
/// <param name="Surprise">The statistic, a unit exponential in noise, plus the logarithm of the prior probability of its cell.</param>
internal sealed record StretchPeak(double Offset, double Slope, int From, int To, double Surprise);
