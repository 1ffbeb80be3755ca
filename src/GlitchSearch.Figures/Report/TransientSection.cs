using GlitchSearch.Searches;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.Figures.Report;

/// <summary>Puts a search for a transient into words and tables.</summary>
internal static class TransientSection
{
    public static Section Of(TransientSearchResult result)
    {
        var window = result.Best.Transient!;
        var falseAlarm = Probability(result.FalseAlarmProbability);
        var facts = Html.Facts(
        [
            ("Window", window.Window.ToString()),
            ("Start", Epoch(window.Start)),
            ("Duration", Days(window.Duration)),
            ("2F", Fixed(result.TwoF)),
            .. result.DetectorTwoF.Count > 1 ? result.DetectorTwoF.Select(pair => ($"2F of {pair.Key}", Fixed(pair.Value))) : [],
            ("ln B, transient against noise", Fixed(result.LnBtSG)),
            ("False-alarm probability", falseAlarm),
            ("Templates", Count(result.TemplateCount)),
            ("Windows", $"{Count(result.Starts.Length)} starts × {Count(result.Durations.Length)} durations"),
        ]);
        var name = result.Space.Candidate?.Name;
        var heading = string.IsNullOrWhiteSpace(name) ? "Transient search" : $"Transient search: {name}";
        return new(heading, Html.Join([facts, ParameterTables.Of(result, result.Summary)]))
        {
            Cells = [Invariant($"2F {result.TwoF:F2} at {result.Best.F0:F8} Hz for {Days(window.Duration)}, false alarm {falseAlarm}")],
        };
    }
}
