using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>The F-statistic of one template.</summary>
public sealed record FStatisticResult : TemplateResult
{
    internal FStatisticResult()
    {
    }

    /// <summary>2F: the sum over segments, or the coherent value with the best phase jumps.</summary>
    public required double TwoF { get; init; }

    /// <summary>2F of each segment, where a glitch cuts one in two. One with too little data counts 4, the mean in noise.</summary>
    public required double[] SegmentTwoF { get; init; }

    /// <summary>The same statistic as <see cref="TwoF"/> from each detector alone, by name.</summary>
    public required IReadOnlyDictionary<string, double> DetectorTwoF { get; init; }

    /// <summary>The maximum-likelihood amplitudes of each segment; one set for a coherent glitch statistic.</summary>
    public required Amplitude[] Amplitudes { get; init; }

    /// <summary>The number of equal segments that was asked for.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>True for the coherent glitch statistic.</summary>
    public bool Coherent { get; init; }

    /// <summary>The best phase jump of each glitch in radians, for the coherent glitch statistic; else empty.</summary>
    public double[] DeltaPhi { get; init; } = [];

    /// <summary>log10 of the odds of a signal against Gaussian noise or a line in one detector; null for a single detector.</summary>
    public double? Log10BSGL => DetectorTwoF.Count < 2
        ? null
        : LineRobustStatistic.Log10(TwoF, [.. DetectorTwoF.Values], Coherent ? 4 + DeltaPhi.Length : 4 * SegmentTwoF.Length);

    private protected override string Describe() => Invariant($"2F {TwoF:F2} at {Template}");
}

/// <summary>The 2F that a signal should give.</summary>
public sealed record PredictedFStatisticResult : TemplateResult
{
    internal PredictedFStatisticResult()
    {
    }

    /// <summary>The mean of 2F: four for each segment, plus the squared signal-to-noise ratio.</summary>
    public required double TwoF { get; init; }

    /// <summary>The standard deviation of 2F over noise.</summary>
    public required double StandardDeviation { get; init; }

    /// <summary>The optimal signal-to-noise ratio.</summary>
    public required double Snr { get; init; }

    /// <summary>The number of equal segments that was asked for.</summary>
    public int Segments { get; init; } = 1;

    /// <summary>True for the coherent glitch statistic.</summary>
    public bool Coherent { get; init; }
}

/// <summary>2F of the data up to one time.</summary>
/// <param name="Time">The GPS time up to which data is used.</param>
/// <param name="TwoF">The statistic, summed over the stretches that have begun.</param>
/// <param name="PredictedTwoF">Its mean for a steady signal.</param>
/// <param name="StandardDeviation">Its standard deviation for that signal.</param>
public sealed record CumulativePoint(double Time, double TwoF, double PredictedTwoF, double StandardDeviation);

/// <summary>2F against time.</summary>
public sealed record CumulativeResult : TemplateResult
{
    internal CumulativeResult()
    {
    }

    /// <summary>One row for each time.</summary>
    public required CumulativePoint[] Points { get; init; }

    /// <summary>The GPS times.</summary>
    public double[] Times => [.. Points.Select(p => p.Time)];

    /// <summary>2F at each time.</summary>
    public double[] TwoF => [.. Points.Select(p => p.TwoF)];

    /// <summary>The prediction at each time.</summary>
    public double[] PredictedTwoF => [.. Points.Select(p => p.PredictedTwoF)];

    /// <summary>True where the prediction uses amplitudes fitted to the loudest stretch, false where they were known.</summary>
    public bool AmplitudesFitted { get; init; }
}

/// <summary>The loudest value in one window.</summary>
/// <param name="Time">The GPS time of the window's middle.</param>
/// <param name="Value">The parameter's value.</param>
/// <param name="TwoF">The statistic there.</param>
public sealed record TrackPoint(double Time, double Value, double TwoF);

/// <summary>Coherent 2F in a window that slides over the data, against one parameter.</summary>
public sealed record SlidingWindowResult : TemplateResult
{
    internal SlidingWindowResult()
    {
    }

    /// <summary>The window, step, range and points as used.</summary>
    public required SlidingWindowSettings Settings { get; init; }

    /// <summary>The parameter that varies.</summary>
    public required Parameter Parameter { get; init; }

    /// <summary>The GPS time of each window's middle.</summary>
    public required double[] Times { get; init; }

    /// <summary>The parameter's values; spins hold at the template's reference time.</summary>
    public required double[] Values { get; init; }

    /// <summary>2F by [time, value].</summary>
    public required double[,] TwoF { get; init; }

    /// <summary>The loudest value of each window that holds data.</summary>
    public required TrackPoint[] Track { get; init; }
}
