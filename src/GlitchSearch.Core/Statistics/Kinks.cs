namespace GlitchSearch.Statistics;

/// <summary>
/// The sum over 16 bins has a kink wherever a template passes a whole bin, in proportion to the data 8 bins away. A polynomial
/// that spans a kink errs there. In noise the errors of SFTs cancel; beside a loud signal or line they add up while the
/// template stays at the kink.
/// </summary>
internal static class Kinks
{
    // Measured where all SFTs add up: n nodes over w bins each way use up to 9 w sqrt(power) / n of the tolerance.
    private const double MostWidthTimesAmplitude = 0.08;

    // A template is at a kink within about this many bins, which the widest polynomials span.
    private const double Width = 0.025;

    /// <summary>The most hertz each way over which a polynomial may follow the sum, for each of its nodes.</summary>
    public static double HalfWidthPerNode(WhitenedData data)
    {
        // The templates of a box can drift less than its middle does, by up to its width.
        var boxBins = data.Ranges.Max(range => range.Count) - TemplateBounds.BinsBelow - TemplateBounds.BinsAbove;
        var drift = Math.Max(0, data.TrackDrift - 2 * boxBins);

        // A track stays longest at a kink where it turns, as a parabola does; it may do so twice.
        var share = Math.Min(1, 2 * Math.Sqrt(Width / drift));
        return MostWidthTimesAmplitude / Math.Sqrt(Math.Max(1, data.ExcessPower * share)) / data.Layout.Data.SftDuration;
    }
}
