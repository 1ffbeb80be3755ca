using System.Text.RegularExpressions;
using GlitchSearch.Data;
using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Reads -Window, the taper of SFTs that do not state it.</summary>
internal static partial class WindowArgument
{
    /// <summary>The data with that window, or as it is where none is given.</summary>
    public static SftData Apply(SftData data, object? window) => window is null ? data : SftWindow.Assume(data, Beta(window));

    /// <summary>The parameter as it is written in a command.</summary>
    public static string Text(object? window) => window is null ? "" : CommandText.Option("Window", Beta(window));

    private static double Beta(object window)
    {
        var text = (Values.Unwrap(window) as string)?.Trim();
        return text?.ToLowerInvariant() switch
        {
            null => Values.Number(window, "Window"),
            "rectangular" or "rect" or "none" => 0,
            "hann" or "hanning" => 1,
            _ when Tukey().Match(text) is { Success: true } tukey => Values.Number(tukey.Groups[1].Value, "Window"),
            _ => throw new InputException(
                $"Window is '{Values.Show(window)}'. Give Rectangular, Hann, or a Tukey window with its tapered fraction, "
                    + "as in 'Tukey 0.001'."),
        };
    }

    [GeneratedRegex(@"^(?:tukey[ :=]*)?([0-9.][0-9.e+-]*)\z", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Tukey();
}
