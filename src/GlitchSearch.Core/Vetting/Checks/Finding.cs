using GlitchSearch.Searches;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Vetting;

/// <summary>The answer to a check.</summary>
/// <param name="Outcome">How it came out.</param>
/// <param name="Text">What was found, in plain words; after a failure also what to try.</param>
internal sealed record Finding(CheckOutcome Outcome, string Text)
{
    /// <summary>The chance that a true signal fails any one check.</summary>
    public const double FalseAlarm = 1e-4;

    /// <summary>
    /// The share of 2F by which a true signal may disagree with itself. Calibration errors of 10 % and 10 degrees in opposite
    /// senses in two detectors cost (0.2^2 + 0.35^2) / 4 = 4 %; half of that is usual.
    /// </summary>
    public const double Tolerance = 0.02;

    /// <summary>What a failure shows the candidate to be.</summary>
    public Verdict Verdict { get; init; } = Verdict.Inconclusive;

    public string Statistic { get; init; } = "";

    public double Value { get; init; } = double.NaN;

    public double Threshold { get; init; } = double.NaN;

    public static Finding Skipped(string why) => new(CheckOutcome.Skipped, why);

    /// <summary>Passes where the value is at most the threshold.</summary>
    public static Finding AtMost(string statistic, double value, double threshold, string passed, string failed) =>
        Of(value <= threshold, statistic, value, threshold, passed, failed);

    /// <summary>Passes where the value is at least the threshold.</summary>
    public static Finding AtLeast(string statistic, double value, double threshold, string passed, string failed) =>
        Of(value >= threshold, statistic, value, threshold, passed, failed);

    /// <summary>
    /// The chi-squared that a true signal exceeds with <see cref="FalseAlarm"/> in any of so many tries, plus the tolerance.
    /// </summary>
    public static double MostExcess(int freedom, double twoF, double tries = 1) =>
        ChiSquared.InvCDF(freedom, 1 - FalseAlarm / tries) + Tolerance * twoF;

    private static Finding Of(bool passes, string statistic, double value, double threshold, string passed, string failed) =>
        new(passes ? CheckOutcome.Passed : CheckOutcome.Failed, passes ? passed : failed)
        {
            Statistic = statistic,
            Value = value,
            Threshold = threshold,
        };
}
