using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What a follow-up assumes of the star and the detectors before it sees the data.</summary>
public sealed record FollowUpPriors
{
    /// <summary>
    /// The mean number of glitches a year. A star's own rate is drawn from a gamma distribution of shape 0.2 with this mean.
    /// </summary>
    public double GlitchRate { get; init; } = 1;

    /// <summary>The largest usual frequency jump in Hz.</summary>
    /// <remarks>
    /// Every decade below it is equally likely, down to what the data resolves, and the decade above it a tenth as likely.
    /// </remarks>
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

    /// <summary>
    /// The lowest and highest strength of the frequency's random walk in Hz per root second; one value fixes it, and 0 is none.
    /// </summary>
    /// <remarks>Left empty, a star has none, or one from 1e-12 to 3e-9, and rarely one above 1e-10.</remarks>
    public IReadOnlyList<double> TimingNoise { get; init => field = value.Freeze(); } = Lists.Empty<double>();

    /// <summary>The same for the spin-down's random walk, in Hz/s per root second.</summary>
    public IReadOnlyList<double> SpinDownNoise { get; init => field = value.Freeze(); } = Lists.Empty<double>();

    internal void Check()
    {
        const double Least = 1e-12, Most = 1 - Least;
        InputException.RequireBetween(GlitchRate, Least, 1000, nameof(GlitchRate));
        InputException.RequireBetween(LargestJump, 1e-9, 0.1, nameof(LargestJump));
        InputException.RequireBetween(LargestSpinDownJump, 0, 10, nameof(LargestSpinDownJump));
        InputException.RequireBetween(SpinUpProbability, Least, Most, nameof(SpinUpProbability));
        InputException.RequireBetween(RecoveryProbability, 0, Most, nameof(RecoveryProbability));
        InputException.RequireBetween(TransientOdds, 0, 1000, nameof(TransientOdds));
        InputException.RequireBetween(FaultOdds, 0, 1000, nameof(FaultOdds));
        InputException.RequireBetween(ModelError, 0, 0.5, nameof(ModelError));
        CheckRange(TimingNoise, SpinWalk.MostTimingNoise, nameof(TimingNoise));
        CheckRange(SpinDownNoise, SpinWalk.MostSpinDownNoise, nameof(SpinDownNoise));
    }

    private static void CheckRange(IReadOnlyList<double> range, double most, string name)
    {
        const double MostRatio = 1e10;
        foreach (var strength in range)
        {
            InputException.RequireBetween(strength, 0, most, name);
        }

        if (range.Count > 2 || (range is [var low, var high] && low != high && !(high > low && high <= MostRatio * low)))
        {
            throw new InputException($"{name} is no range of strengths. Give one value, 0 for none, or a lower and a higher one "
                + "that are above zero and at most ten decades apart; every decade between them is equally likely.");
        }
    }
}
