using System.Numerics;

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

    /// <summary>The par file that the file holds.</summary>
    public string? Par { get; init; }

    /// <summary>How the program that made the file reads a par file.</summary>
    public ParReading? Reading { get; init; }

    /// <summary>The names of the two par files of a heterodyne that was brought up to date.</summary>
    public (string Old, string New)? Update { get; init; }

    /// <summary>The multiple of the star's rotation that was taken out.</summary>
    public double FrequencyFactor { get; init; } = 2;

    /// <summary>True for the first of two stages, which leaves the Doppler shift in the data.</summary>
    public bool IsCoarse { get; init; }

    public bool GlitchesRemoved { get; init; } = true;

    public bool OrbitRemoved { get; init; } = true;

    /// <summary>False where the par file's model of timing noise, its WAVE terms, was left in the data.</summary>
    public bool WanderRemoved { get; init; } = true;
}
