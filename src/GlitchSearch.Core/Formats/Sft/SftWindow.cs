using GlitchSearch.Data;

namespace GlitchSearch.Formats;

/// <summary>The window codes of the SFT format.</summary>
internal static class SftWindow
{
    public const ushort Unknown = 0;
    private const int Rectangular = 1, Hann = 2, FirstTukey = 5001, TukeySteps = 5000;

    /// <summary>The code of a Tukey window that tapers the fraction <paramref name="beta"/> of its length.</summary>
    public static int Tukey(double beta) => (int)Math.Round(beta * TukeySteps) is > 0 and var steps ? FirstTukey + steps : Rectangular;

    /// <summary>The tapered fraction, 0 for a rectangle and 1 for Hann; null where the code does not say.</summary>
    public static double? Beta(int code) => SftTaper.IsKnown(code) ? SftTaper.Of(code).Beta : null;

    /// <summary>The data with the window that the user knows it to have. A window that the files state cannot be overruled.</summary>
    public static SftData Assume(SftData data, double beta)
    {
        InputException.RequireBetween(beta, 0, 1, "Window");
        var code = beta == 1 ? Hann : Tukey(beta);
        if (data.Series.FirstOrDefault(series => Beta(series.Window) is not null && !Same(series.Window, code)) is { } stated)
        {
            throw new InputException(
                $"Window is {Name(code)}, but the SFTs of {stated.Detector} state that theirs is {Name(stated.Window)}. "
                    + "Leave out -Window.");
        }

        if (data.Series.All(series => Beta(series.Window) is not null))
        {
            return data;
        }

        var known = data.WithSeries(data.Series.Select(one => new SftSeries(one.Detector, one.Times, one.Bins, code)), data.FirstBin);
        return LossWarning(code) is { } loss ? known with { Warnings = [.. data.Warnings, loss] } : known;
    }

    public static bool Same(int a, int b) => a == b || (Beta(a) is { } beta && beta == Beta(b));

    public static string Name(int code) => Beta(code) switch
    {
        0 => "rectangular",
        1 => "Hann",
        { } beta => Invariant($"Tukey {beta}"),
        null => code == Unknown ? "unknown" : Invariant($"code {code}"),
    };

    /// <summary>A warning where the taper costs a signal more than 2 % of its power, else null.</summary>
    public static string? LossWarning(int code)
    {
        var loss = 1 - SftTaper.Of(code).Efficiency;
        var warning = Invariant($"The SFTs have a {Name(code)} window, which costs a signal {100 * loss:F0} % of its 2F.");
        return loss > 0.02 ? $"{warning} A Tukey window of 0.001 costs nothing." : null;
    }
}
