using GlitchSearch.Data;
using GlitchSearch.Searches;

namespace GlitchSearch.Formats.Results;

/// <summary>What is particular to each result that looks at one template.</summary>
internal static class TemplateResultLayout
{
    public static Node Write(FStatisticResult result) => new()
    {
        ["two_f"] = result.TwoF,
        ["segment_two_f"] = result.SegmentTwoF,
        ["detectors"] = Table.Of(result.DetectorTwoF.Select(pair => new Node { ["detector"] = pair.Key, ["two_f"] = pair.Value })),
        ["amplitudes"] = Table.Of(result.Amplitudes.Select(SignalLayout.Write)),
        ["segments"] = result.Segments,
        ["coherent"] = result.Coherent,
        ["delta_phi"] = result.DeltaPhi,
    };

    public static FStatisticResult ReadFStatistic(Node node, SftData data) => new()
    {
        Data = data,
        Template = SignalLayout.ReadTemplate(node.Child("template")),
        TwoF = node.Number("two_f"),
        SegmentTwoF = node.Numbers("segment_two_f"),
        DetectorTwoF = node.Lookup("detectors", row => (row.Text("detector"), row.Number("two_f"))),
        Amplitudes = node.Rows("amplitudes", SignalLayout.ReadAmplitude),
        Segments = node.OptionalInt("segments") ?? (GlitchCount(node) == 0 ? node.Numbers("segment_two_f").Length : 1),
        Coherent = node.Flag("coherent"),
        DeltaPhi = node.Numbers("delta_phi"),
    };

    public static Node Write(PredictedFStatisticResult result) => new()
    {
        ["two_f"] = result.TwoF,
        ["standard_deviation"] = result.StandardDeviation,
        ["snr"] = result.Snr,
        ["segments"] = result.Segments,
        ["coherent"] = result.Coherent,
    };

    public static PredictedFStatisticResult ReadPredicted(Node node, SftData data)
    {
        // Release 1.0.0 stored no statistic. It had segments or glitches, never both, so the degrees of freedom tell which it was:
        // four for each segment or stretch, or four and one for each glitch.
        var segments = node.OptionalInt("segments");
        var freedom = (int)Math.Round(node.Number("two_f") - Math.Pow(node.Number("snr"), 2));
        var glitches = GlitchCount(node);
        return new()
        {
            Data = data,
            Template = SignalLayout.ReadTemplate(node.Child("template")),
            TwoF = node.Number("two_f"),
            StandardDeviation = node.Number("standard_deviation"),
            Snr = node.Number("snr"),
            Segments = segments ?? (glitches == 0 ? Math.Max(1, freedom / 4) : 1),
            Coherent = segments is null ? glitches > 0 && freedom == 4 + glitches : node.Flag("coherent"),
        };
    }

    public static Node Write(CumulativeResult result) => new()
    {
        ["points"] = Table.Of(result.Points.Select(point => new Node
        {
            ["time"] = point.Time,
            ["two_f"] = point.TwoF,
            ["predicted_two_f"] = point.PredictedTwoF,
            ["standard_deviation"] = point.StandardDeviation,
        })),
        ["amplitudes_fitted"] = result.AmplitudesFitted,
    };

    public static CumulativeResult ReadCumulative(Node node, SftData data) => new()
    {
        Data = data,
        Template = SignalLayout.ReadTemplate(node.Child("template")),
        Points = node.Rows("points", row =>
            new CumulativePoint(row.Number("time"), row.Number("two_f"), row.Number("predicted_two_f"), row.Number("standard_deviation"))),
        AmplitudesFitted = node.Flag("amplitudes_fitted"),
    };

    public static Node Write(SlidingWindowResult result) => new()
    {
        ["settings"] = SettingsLayout.Write(result.Settings),
        ["parameter"] = PriorLayout.Write(result.Parameter),
        ["times"] = result.Times,
        ["values"] = result.Values,
        ["two_f"] = result.TwoF,
        ["track"] = Table.Of(result.Track.Select(point => new Node { ["time"] = point.Time, ["value"] = point.Value, ["two_f"] = point.TwoF })),
    };

    public static SlidingWindowResult ReadSlidingWindow(Node node, SftData data) => new()
    {
        Data = data,
        Template = SignalLayout.ReadTemplate(node.Child("template")),
        Settings = SettingsLayout.ReadSlidingWindow(node.Child("settings")),
        Parameter = PriorLayout.ReadParameter(node.Child("parameter")),
        Times = node.Numbers("times"),
        Values = node.Numbers("values"),
        TwoF = node.Matrix("two_f"),
        Track = node.Rows("track", row => new TrackPoint(row.Number("time"), row.Number("value"), row.Number("two_f"))),
    };

    private static int GlitchCount(Node node) => SignalLayout.ReadTemplate(node.Child("template")).Glitches.Count;
}
