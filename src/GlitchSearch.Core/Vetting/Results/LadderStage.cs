namespace GlitchSearch.Searches;

/// <summary>One rung of a follow-up's ladder of coherence times.</summary>
public sealed record LadderStage
{
    internal LadderStage()
    {
    }

    /// <summary>What the rung did, in a few words.</summary>
    public required string Name { get; init; }

    /// <summary>The number of coherent segments that hold data.</summary>
    public required int Segments { get; init; }

    /// <summary>The length of one, in seconds.</summary>
    public required double CoherenceTime { get; init; }

    /// <summary>The GPS time from which the rung used the data.</summary>
    public required double StartTime { get; init; }

    /// <summary>The GPS time up to which it did.</summary>
    public required double EndTime { get; init; }

    /// <summary>The number of glitches in its template.</summary>
    public required int GlitchCount { get; init; }

    /// <summary>2F, summed over the segments. Noise gives 4 for each.</summary>
    public required double TwoF { get; init; }

    /// <summary>The mean of that sum for a steady signal as strong as the last rung found.</summary>
    public required double ExpectedTwoF { get; init; }

    /// <summary>Its standard deviation for that signal.</summary>
    public double StandardDeviation => Math.Sqrt(8.0 * Segments + 4 * Math.Max(0, ExpectedTwoF - 4.0 * Segments));

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Name}: 2F {TwoF:F0} in {Segments} segments");
}
