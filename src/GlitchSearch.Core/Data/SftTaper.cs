namespace GlitchSearch.Data;

/// <summary>The window of an SFT as a Tukey shape of unit rms: beta 0 is rectangular and 1 is Hann.</summary>
internal readonly record struct SftTaper(double Beta)
{
    /// <summary>What an injection says of SFTs that do not state their window.</summary>
    public const string UnknownWarning =
        "The SFTs do not state their window, so the signal was injected as if it were rectangular. If they were tapered, its 2F is too high, "
        + "by 40 % under a Hann window. Give the window with -Window.";

    /// <summary>The fraction of a signal's power that the F-statistic keeps under this window.</summary>
    public double Efficiency => (1 - Beta / 2) * (1 - Beta / 2) / MeanSquare;

    private double MeanSquare => 1 - 5 * Beta / 8;

    /// <summary>The window with a code of the SFT format; an unknown one counts as rectangular.</summary>
    public static SftTaper Of(int code) => new(code switch { 2 => 1, >= 5001 and <= 10001 => (code - 5001) / 5000.0, _ => 0 });

    /// <summary>Whether a code of the SFT format says what the window is.</summary>
    public static bool IsKnown(int code) => code is 1 or 2 or (>= 5001 and <= 10001);

    /// <summary>The mean height between two fractions of the SFT's length.</summary>
    public double Mean(double from, double to) => (Area(to) - Area(from)) / (to - from) / Math.Sqrt(MeanSquare);

    private double Area(double x) =>
        x > 0.5 ? 1 - Beta / 2 - Area(1 - x)
        : x >= Beta / 2 ? x - Beta / 4
        : x / 2 - Beta / (2 * Math.Tau) * Math.Sin(Math.Tau * x / Beta);
}
