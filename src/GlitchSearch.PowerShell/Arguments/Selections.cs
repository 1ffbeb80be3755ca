using GlitchSearch.Formats;

namespace GlitchSearch.PowerShell;

/// <summary>Reads the parameters that select a part of some SFTs.</summary>
internal static class Selections
{
    public static SftSelection Read(NamedValues given)
    {
        var selection = new SftSelection
        {
            MinFrequency = given.Read("MinFrequency", Values.Frequency),
            MaxFrequency = given.Read("MaxFrequency", Values.Frequency),
            StartTime = given.Read("StartTime", Values.Time),
            EndTime = given.Read("EndTime", Values.Time),
            Detectors = given["Detector"] is { } names ? [.. Values.Items(names).SelectMany(name => Values.Show(name).Split(','))] : [],
        };
        selection.Validate();
        return selection;
    }

    /// <summary>The same parameters as they are written in a command.</summary>
    public static string Text(SftSelection selection) =>
        CommandText.Option("MinFrequency", selection.MinFrequency) + CommandText.Option("MaxFrequency", selection.MaxFrequency)
        + CommandText.Option("StartTime", selection.StartTime) + CommandText.Option("EndTime", selection.EndTime)
        + CommandText.Option("Detector", selection.Detectors);
}
