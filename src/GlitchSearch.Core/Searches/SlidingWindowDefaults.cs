using GlitchSearch.Data;

namespace GlitchSearch.Searches;

/// <summary>Fits a sliding window to data that is shorter than the usual window.</summary>
internal static class SlidingWindowDefaults
{
    private const int WindowsInShortData = 5;
    private const int StepsInShortWindow = 10;

    /// <summary>The settings with a window and a step in seconds; either is null where it is not given.</summary>
    public static SlidingWindowSettings For(SftData data, double? window, double? step)
    {
        var usual = new SlidingWindowSettings();
        if (window is not null || data.Duration >= usual.Window)
        {
            return usual with { Window = window ?? usual.Window, Step = step ?? usual.Step };
        }

        var shorter = Math.Max(data.Duration / WindowsInShortData, 2 * data.SftDuration);
        return usual with { Window = shorter, Step = step ?? shorter / StepsInShortWindow };
    }
}
