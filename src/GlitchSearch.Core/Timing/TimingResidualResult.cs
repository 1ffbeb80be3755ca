using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>What one detector measures in one window of time, less the template. A positive phase is a wave that is ahead of it.</summary>
public sealed record TimingResidual
{
    internal TimingResidual()
    {
    }

    /// <summary>The detector's two-letter name.</summary>
    public required string Detector { get; init; }

    /// <summary>The GPS time at which the residuals hold: the mean over the window, weighted by sensitivity.</summary>
    public required double Time { get; init; }

    /// <summary>The GPS time at which the window's first SFT starts.</summary>
    public required double StartTime { get; init; }

    /// <summary>The GPS time at which its last SFT ends.</summary>
    public required double EndTime { get; init; }

    /// <summary>The residual of the wave's phase, in radians.</summary>
    public required double Phase { get; init; }

    /// <summary>Its standard error, which is one over the window's signal-to-noise ratio.</summary>
    public required double PhaseError { get; init; }

    /// <summary>The residual of the wave's frequency in Hz, from the slope of the phase within the window; NaN for a single SFT.</summary>
    public required double Frequency { get; init; }

    /// <summary>Its standard error.</summary>
    public required double FrequencyError { get; init; }

    /// <summary>The part of <see cref="Phase"/> that the fitted wandering explains; zero without one.</summary>
    public required double FittedPhase { get; init; }

    /// <summary>The same for <see cref="Frequency"/>.</summary>
    public required double FittedFrequency { get; init; }
}

/// <summary>The phase and the frequency of a wave against time, less those of a template.</summary>
public sealed record TimingResidualResult : TemplateResult
{
    internal TimingResidualResult()
    {
    }

    /// <summary>One row for each detector and window, in time order.</summary>
    public required TimingResidual[] Points { get; init; }

    /// <summary>The fitted wandering, which is part of the residuals and not of the template; null without one.</summary>
    public PhaseTable? Wander { get; init; }

    /// <summary>The length of a window that was asked for, in seconds; null where it was chosen from the signal's strength.</summary>
    public double? Window { get; init; }

    /// <summary>The coherent 2F of the template with the fitted wandering.</summary>
    public required double TwoF { get; init; }

    /// <summary>The weighted root mean square of the phases less the fitted wandering, in radians.</summary>
    public double PhaseRms => Math.Sqrt(ChiSquared / Points.Sum(point => 1 / (point.PhaseError * point.PhaseError)));

    /// <summary>The mean square of the same in units of their errors. It is near 1 where the model explains the phase.</summary>
    public double ReducedChiSquared => ChiSquared / Points.Length;

    private double ChiSquared => Points.Sum(point => Math.Pow((point.Phase - point.FittedPhase) / point.PhaseError, 2));

    private protected override string Describe() =>
        Invariant($"{Points.Length} residuals, rms {PhaseRms:G3} rad, reduced chi-squared {ReducedChiSquared:G3}");
}
