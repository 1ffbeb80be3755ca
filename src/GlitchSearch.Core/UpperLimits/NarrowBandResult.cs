namespace GlitchSearch.Searches;

/// <summary>The coherent search of a band about a known pulsar. <see cref="SearchResult.Best"/> has its spins at the middle of the data.</summary>
public sealed record NarrowBandResult : SearchResult
{
    internal NarrowBandResult()
    {
    }

    /// <summary>The pulsar's name.</summary>
    public string Name => Space.Candidate?.Name ?? "";

    /// <summary>The settings, with the seed that was used.</summary>
    public required NarrowBandSettings Settings { get; init; }

    /// <summary>The share by which the spins may differ from the timing solution, on each side.</summary>
    public double Width => Settings.Width;

    /// <summary>The number of templates.</summary>
    public required long TemplateCount { get; init; }

    /// <summary>The chance that noise gives as loud a template anywhere in the band.</summary>
    public required double FalseAlarmProbability { get; init; }

    /// <summary>The loudest distinct peaks, loudest first.</summary>
    public required Peak[] Top { get; init; }

    /// <summary>2F of the loudest template from each detector alone, by name.</summary>
    public required IReadOnlyDictionary<string, double> DetectorTwoF { get; init; }

    /// <summary>The middles in Hz of up to 512 equal parts of the band.</summary>
    public required double[] Frequencies { get; init; }

    /// <summary>The loudest 2F of the grid in each of those parts.</summary>
    public required double[] LoudestTwoF { get; init; }

    /// <summary>The 2F of the grid that noise exceeds in one band of a hundred.</summary>
    public required double OnePercentTwoF { get; init; }

    /// <summary>The band's limit with its efficiency curve; null where it was skipped.</summary>
    public UpperLimitResult? Limit { get; init; }

    /// <summary>The h0 at which the confidence's share of signals would have been louder than <see cref="SearchResult.TwoF"/>.</summary>
    public double? UpperLimit => Limit?.H0;

    /// <inheritdoc cref="UpperLimitResult.H0Error"/>
    public double? UpperLimitError => Limit?.H0Error;

    /// <inheritdoc cref="UpperLimitResult.Ellipticity"/>
    public double? Ellipticity => Limit?.Ellipticity;

    /// <inheritdoc cref="UpperLimitResult.SpinDownLimit"/>
    public double? SpinDownLimit => Limit?.SpinDownLimit;

    /// <inheritdoc cref="UpperLimitResult.SpinDownRatio"/>
    public double? SpinDownRatio => Limit?.SpinDownRatio;
}
