namespace GlitchSearch.Searches;

/// <summary>What a follow-up assumes of the star and the detectors before it sees the data.</summary>
public sealed record FollowUpPriors
{
    /// <summary>The mean number of glitches a year. A star's own rate is drawn from an exponential distribution with this mean.</summary>
    public double GlitchRate { get; init; } = 0.2;

    /// <summary>The largest frequency jump in Hz. Every decade below it is equally likely, down to what the data resolves.</summary>
    public double LargestJump { get; init; } = 1e-4;

    /// <summary>The largest jump of the spin-down, as a share of the spin-down.</summary>
    public double LargestSpinDownJump { get; init; } = 0.02;

    /// <summary>The probability that a glitch raises the frequency.</summary>
    public double SpinUpProbability { get; init; } = 0.8;

    /// <summary>The probability that a glitch recovers.</summary>
    public double RecoveryProbability { get; init; } = 0.3;

    /// <summary>The prior odds that the signal starts, stops or fades within the data.</summary>
    public double TransientOdds { get; init; } = 0.03;

    /// <summary>The prior odds that the phase of one detector is at fault.</summary>
    public double FaultOdds { get; init; } = 0.01;

    /// <summary>The share of 2F that the signal model may lose to calibration and its own approximations.</summary>
    public double ModelError { get; init; } = 0.005;

    /// <summary>The lowest and highest strength of the frequency's random walk in Hz per root second; one value fixes it, and 0 is none.</summary>
    /// <remarks>Left empty, a star has none, or any strength up to 3e-9 with each decade equally likely.</remarks>
    public IReadOnlyList<double> TimingNoise { get; init => field = value.Freeze(); } = Lists.Empty<double>();

    /// <summary>The same for the spin-down's random walk, in Hz/s per root second.</summary>
    public IReadOnlyList<double> SpinDownNoise { get; init => field = value.Freeze(); } = Lists.Empty<double>();
}
