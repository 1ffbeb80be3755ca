using GlitchSearch.Signals;

namespace GlitchSearch.Data;

/// <summary>How data that came as a heterodyned time series was made.</summary>
public sealed record Heterodyne
{
    internal Heterodyne()
    {
    }

    /// <summary>The star whose phase was taken out of the data. Analyses use it where no other candidate is given.</summary>
    public required Candidate Candidate { get; init; }

    /// <summary>The seconds between samples; the longest, where detectors differ.</summary>
    public required double SampleInterval { get; init; }

    /// <summary>The number of samples that were left out for lying far above the noise about them.</summary>
    public int OutlierCount { get; init; }

    /// <summary>
    /// How far from the candidate's frequency a search may go, in Hz: a quarter of the sampling rate. A sample is the mean
    /// over its interval, which keeps 90 % of a wave's amplitude there.
    /// </summary>
    public double HalfBand => 0.25 / SampleInterval;

    /// <summary>False where the candidate's glitches were left in the data.</summary>
    internal bool GlitchesRemoved { get; init; } = true;

    /// <summary>False where the candidate's orbit was left in the data.</summary>
    internal bool OrbitRemoved { get; init; } = true;

    /// <summary>False where the candidate's tabulated phase was left in the data.</summary>
    internal bool WanderRemoved { get; init; } = true;

    /// <summary>The GPS times of the first and the last sample, over which the star's proper motion is followed.</summary>
    internal (double Start, double End) Span { get; init; } = (double.NegativeInfinity, double.PositiveInfinity);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"{Candidate}, a sample every {SampleInterval} s");

    /// <summary>The phase that was taken out.</summary>
    internal Template Removed()
    {
        var removed = Candidate with
        {
            Glitches = GlitchesRemoved ? Candidate.Glitches : [],
            Orbit = OrbitRemoved ? Candidate.Orbit : null,
            Wander = WanderRemoved ? Candidate.Wander : null,
            Transient = null,
        };
        return removed.During(Span.Start, Span.End).ToTemplate(double.NegativeInfinity, double.PositiveInfinity);
    }
}
