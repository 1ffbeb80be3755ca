using System.Numerics;
using GlitchSearch.Signals;

namespace GlitchSearch.Formats;

/// <summary>One file of heterodyned data as it was written, and what it says of itself. What it does not say is null.</summary>
/// <param name="Path">The file.</param>
/// <param name="Times">The GPS time of each sample, in the file's order.</param>
/// <param name="Values">The samples.</param>
/// <param name="Sigmas">The standard deviation of each real and imaginary part; empty if the file has none.</param>
internal sealed record HeterodynedPart(string Path, double[] Times, Complex[] Values, double[] Sigmas)
{
    public string? Detector { get; init; }

    public double? Interval { get; init; }

    /// <summary>The name of the pulsar.</summary>
    public string? Star { get; init; }

    /// <summary>Reads the timing solution that the file holds.</summary>
    public Func<Candidate>? ReadCandidate { get; init; }

    /// <summary>The multiple of the star's rotation that was taken out.</summary>
    public double FrequencyFactor { get; init; } = 2;

    /// <summary>True for the first of two stages, which leaves the Doppler shift in the data.</summary>
    public bool IsCoarse { get; init; }

    public bool GlitchesRemoved { get; init; } = true;

    public bool OrbitRemoved { get; init; } = true;
}
