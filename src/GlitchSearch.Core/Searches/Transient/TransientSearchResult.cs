namespace GlitchSearch.Searches;

/// <summary>
/// The result of a search for a transient signal. <see cref="SearchResult.Best"/> has the loudest spins and window. The map,
/// the Bayes factor and the posteriors are those of these spins; the false-alarm probability is that of the whole search.
/// </summary>
public sealed record TransientSearchResult : SearchResult
{
    internal TransientSearchResult()
    {
    }

    /// <summary>The settings, with the window and the ranges that were used.</summary>
    public required TransientSettings Settings { get; init; }

    /// <summary>
    /// ln(70 times the prior mean of exp F over the map): a transient against Gaussian noise (Prix, Giampanis and Messenger 2011).
    /// Noise itself gives about 6, so judge a detection by <see cref="FalseAlarmProbability"/>.
    /// </summary>
    public required double LnBtSG { get; init; }

    /// <summary>The GPS starts of the map.</summary>
    public required double[] Starts { get; init; }

    /// <summary>Its durations in seconds.</summary>
    public required double[] Durations { get; init; }

    /// <summary>2F by [start, duration]. A window with too little data counts 4, the mean in noise.</summary>
    public required double[,] Map { get; init; }

    /// <summary>The probability of each of <see cref="Starts"/>, if there is a signal.</summary>
    public required double[] StartPosterior { get; init; }

    /// <summary>The probability of each of <see cref="Durations"/>, if there is a signal.</summary>
    public required double[] DurationPosterior { get; init; }

    /// <summary>The medians and intervals of TransientStart and TransientDuration. No chain was run, so its diagnostics are NaN.</summary>
    public required ParameterSummary[] Summary { get; init; }

    /// <summary>The number of templates in the band of spins.</summary>
    public required long TemplateCount { get; init; }

    /// <summary>2F of the loudest window from each detector alone, by name.</summary>
    public required IReadOnlyDictionary<string, double> DetectorTwoF { get; init; }

    /// <summary>
    /// The loudest 2F on the grid of templates, before its spins were refined: what the off-source searches are compared with.
    /// </summary>
    public required double OnSourceTwoF { get; init; }

    /// <summary>The loudest 2F of each off-source search.</summary>
    public required double[] OffSourceTwoF { get; init; }

    /// <summary>The share of the band in F0 that each off-source search covers: 1, or less for a wide band.</summary>
    public required double OffSourceShare { get; init; }

    /// <summary>The chance that noise gives as loud a window anywhere in the search; NaN without enough off-source searches.</summary>
    public required double FalseAlarmProbability { get; init; }

    /// <summary>The least and the greatest frequency in Hz that the search read, off-source searches included.</summary>
    public required double[] Band { get; init; }

    private protected override string Describe() =>
        Invariant($"2F {TwoF:F2} and ln B {LnBtSG:F2} at {Best.F0} Hz, from GPS {Best.TransientStart}");
}
