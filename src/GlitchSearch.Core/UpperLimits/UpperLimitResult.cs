namespace GlitchSearch.Searches;

/// <summary>The share of signals of one amplitude that are detected.</summary>
/// <param name="H0">The strain amplitude.</param>
/// <param name="Efficiency">The share, over all orientations and all else that the signals draw.</param>
public sealed record EfficiencyPoint(double H0, double Efficiency);

/// <summary>One signal that was injected and followed up for a limit.</summary>
/// <param name="H0">Its strain amplitude.</param>
/// <param name="Snr">Its optimal signal-to-noise ratio: the root of its expected 2F less 4.</param>
/// <param name="Kept">Whether the follow-up kept it.</param>
public sealed record LimitInjection(double H0, double Snr, bool Kept);

/// <summary>The chance that a follow-up keeps a signal, as a logistic function of the logarithm of its signal-to-noise ratio.</summary>
/// <param name="HalfSnr">The ratio at which the function has half of its final height.</param>
/// <param name="Softness">The scale of its rise, in the natural logarithm of the ratio.</param>
/// <param name="AlwaysLost">The share of signals that is lost however loud they are.</param>
public sealed record KeepCurve(double HalfSnr, double Softness, double AlwaysLost)
{
    /// <summary>The chance at an optimal signal-to-noise ratio.</summary>
    public double At(double snr) => (1 - AlwaysLost) / (1 + Math.Pow(HalfSnr / snr, 1 / Softness));
}

/// <summary>The amplitude at which a stated share of signals is detected, in one band or at one duration of a transient.</summary>
public sealed record UpperLimitResult : StudyResult
{
    internal UpperLimitResult()
    {
    }

    /// <summary>The lowest frequency of the signals in Hz, at their reference time.</summary>
    public required double MinFrequency { get; init; }

    /// <summary>Their highest frequency.</summary>
    public required double MaxFrequency { get; init; }

    /// <summary>The middle of the band.</summary>
    public double Frequency => (MinFrequency + MaxFrequency) / 2;

    /// <summary>The duration in seconds, for the limit of a transient search; else null.</summary>
    public double? Duration { get; init; }

    /// <summary>The limit on the strain amplitude; NaN, with a warning, where no amplitude reaches the confidence.</summary>
    public required double H0 { get; init; }

    /// <summary>Its standard error from the finite number of injections. The error of the calibration is not included.</summary>
    public required double H0Error { get; init; }

    /// <summary>The share of signals of that amplitude that is detected.</summary>
    public required double Confidence { get; init; }

    /// <summary>The 2F that counts as a detection; null where the follow-up decides.</summary>
    public double? Threshold { get; init; }

    /// <summary>The noise in strain per root hertz: the root of the harmonic mean of its power over the SFTs.</summary>
    public required double SqrtSn { get; init; }

    /// <summary>The sensitivity depth <see cref="SqrtSn"/> / <see cref="H0"/>, per root hertz.</summary>
    public double Depth => SqrtSn / H0;

    /// <summary>The star's distance in kiloparsecs; null where it is not known.</summary>
    public double? Distance { get; init; }

    /// <summary>The equatorial ellipticity that gives the limit at the middle of the band; null without a distance.</summary>
    public double? Ellipticity { get; init; }

    /// <summary>The amplitude if the wave carried off all that the star loses; null without a distance or one spin-down.</summary>
    public double? SpinDownLimit { get; init; }

    /// <summary>The limit over the spin-down limit.</summary>
    public double? SpinDownRatio => H0 / SpinDownLimit;

    /// <summary>The amplitude of a star that the wave alone has slowed throughout its age; null without a distance or an age.</summary>
    public double? AgeLimit { get; init; }

    /// <summary>The amplitude of a transient that carries off the glitch's energy; null without a distance or a glitch.</summary>
    public double? EnergyLimit { get; init; }

    /// <summary>The number of signals that were added to the data.</summary>
    public required int InjectionCount { get; init; }

    /// <summary>The seed of the whole set of limits.</summary>
    public required long Seed { get; init; }

    /// <summary>The efficiency curve, from zero to beyond the limit.</summary>
    public required EfficiencyPoint[] Efficiency { get; init; }

    /// <summary>The signals that were followed up; empty for a threshold.</summary>
    public LimitInjection[] Injections { get; init; } = [];

    /// <summary>The fit to <see cref="Injections"/>; null for a threshold.</summary>
    public KeepCurve? Fit { get; init; }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"H0 below {H0:0.00e0} at {100 * Confidence:G4} % at {Frequency:G8} Hz");
}
