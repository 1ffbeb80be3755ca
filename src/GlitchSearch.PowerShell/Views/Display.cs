using System.ComponentModel;
using System.Globalization;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>The text of the module's views, within 80 columns. It is public for the format file, and its wording may change.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Display
{
    private const int LabelWidth = 14, SampleWidth = 16;

    /// <summary>Numbers in a .NET format, with commas between them. The default format loses no digit.</summary>
    public static string Numbers(object? values, string format = "R") => string.Join(", ", Values.Items(values).Select(value => Values.Unwrap(value) switch
    {
        double number => number.ToString(format, CultureInfo.InvariantCulture),
        var other => other is null ? "" : Values.Show(other),
    }));

    /// <summary>A number that describes a follow-up's signal; blank for noise or a line, of which it says nothing.</summary>
    public static string OfSignal(FollowUpResult result, double value, string format) =>
        result.Verdict is Verdict.Noise or Verdict.Instrumental ? "" : Numbers(value, format);

    /// <summary>A false-alarm probability. A fitted tail says nothing about how small a tiny one is.</summary>
    public static string FalseAlarm(double value) => value < 1e-12 ? "< 1e-12" : Numbers(value, "G2");

    /// <summary>An object as lines of labelled values.</summary>
    public static string Describe(object value) => string.Join(Environment.NewLine, value switch
    {
        SftData data => Lines(data),
        Template template => Lines(template, null),
        SearchSpace space => Lines(space),
        McmcResult result => Lines(result),
        GridResult result => Lines(result),
        AmplitudePosteriorResult result => AmplitudeDisplay.Lines(result),
        CumulativeResult result => Lines(result),
        SlidingWindowResult result => Lines(result),
        _ => [Values.Show(value)],
    });

    /// <summary>The column names of a posterior sample, underlined.</summary>
    public static string SampleHeader(PSObject row) =>
        SampleLine(row, property => property.Name) + Environment.NewLine + SampleLine(row, property => new string('-', property.Name.Length));

    /// <summary>The values of a posterior sample.</summary>
    public static string Sample(PSObject row) => SampleLine(row, property => Numbers(property.Value, FormatOf(property.Name)));

    /// <summary>The digits that resolve a parameter's posterior and still fit a column.</summary>
    public static string FormatOf(string parameter) => parameter.Split('_')[0] switch
    {
        "F0" => "G14",
        "Alpha" or "Delta" => "F9",
        "GlitchTime" => "F0",
        "TwoF" => "F2",
        _ => "G9",
    };

    private static string SampleLine(PSObject row, Func<PSPropertyInfo, string> text) =>
        string.Join(' ', row.Properties.Select(property => text(property).PadLeft(property.Name == "TwoF" ? 9 : SampleWidth)));

    internal static string Line(string label, string value) => $"{label,-LabelWidth}: {value}";

    private static string Days(double seconds) => Figures.Report.Numbers.Days(seconds);

    private static string Dated(double gps) => Math.Abs(gps) < 1e10 ? Invariant($"{gps} ({GpsTime.ToUtc(gps):yyyy-MM-dd HH:mm:ss} UTC)") : Numbers(gps);

    private static string Unit(int order) => order switch { 0 => "Hz", 1 => "Hz/s", _ => Invariant($"Hz/s^{order}") };

    private static IEnumerable<string> Lines(SftData data) =>
    [
        Line("Detectors", string.Join(", ", data.Detectors)),
        Line("SftCount", Invariant($"{data.SftCount} of {data.SftDuration} s") + (data.Series.Count > 1 ? $" ({string.Join(", ", data.Series)})" : "")),
        Line("StartTime", Dated(data.StartTime)),
        Line("EndTime", $"{Dated(data.EndTime)}, {Days(data.Duration)} later"),
        Line("MinFrequency", Invariant($"{data.MinFrequency} Hz")),
        Line("MaxFrequency", Invariant($"{data.MaxFrequency} Hz, {data.BinCount} bins")),
        .. data.SqrtSn.Count > 0 ? [Line("SqrtSn", Numbers(data.SqrtSn))] : Array.Empty<string>(),
        .. AmplitudeDisplay.Heterodyne(data),
        Line("Signal", data.Signal switch
        {
            null => "none known",
            { H0: 0 } blank => Invariant($"none (H0 0 at {blank.F0} Hz)"),
            var signal => Invariant($"H0 {signal.H0} at {signal.F0} Hz, {signal.Glitches.Count} glitch{(signal.Glitches.Count == 1 ? "" : "es")}"),
        }),
    ];

    private static IEnumerable<string> Lines(Template template, SftData? data)
    {
        for (var k = 0; k < template.Spins.Count; k++)
        {
            yield return Line(NamedValues.Spin(k), $"{Numbers(template.Spins[k])} {Unit(k)}");
        }

        yield return Line("Alpha", Invariant($"{template.Alpha} ({double.RadiansToDegrees(template.Alpha):0.######} deg)"));
        yield return Line("Delta", Invariant($"{template.Delta} ({double.RadiansToDegrees(template.Delta):0.######} deg)"));
        yield return Line("ReferenceTime", Dated(template.ReferenceTime));
        foreach (var glitch in template.Glitches)
        {
            yield return Line("GlitchTime", data is null ? Dated(glitch.Time) : $"{Numbers(glitch.Time)} ({Days(glitch.Time - data.StartTime)} into the data)");
            foreach (var k in Enumerable.Range(0, glitch.Jumps.Count).Where(k => k == 0 || glitch.Jumps[k] != 0))
            {
                yield return Line(NamedValues.Jump(k), $"{Numbers(glitch.Jumps[k])} {Unit(k)}");
            }
        }

        if (template is Signal signal)
        {
            yield return Line("H0", Numbers(signal.H0));
            yield return Line("CosIota", Numbers(signal.CosIota));
            yield return Line("Psi", Numbers(signal.Psi));
            yield return Line("Phi0", Numbers(signal.Phi0));
        }
    }

    private static IEnumerable<string> Lines(SearchSpace space)
    {
        static string Prior(string name, Prior prior) => Line(name, prior.ToString());
        return
        [
            .. space.Spins.Select((prior, k) => Prior(NamedValues.Spin(k), prior)),
            Prior("Alpha", space.Alpha),
            Prior("Delta", space.Delta),
            Line("ReferenceTime", Dated(space.ReferenceTime)),
            .. space.Glitches.SelectMany(g => g.Jumps.Select((prior, k) => Prior(NamedValues.Jump(k), prior)).Prepend(Prior("GlitchTime", g.Time))),
            Line("Statistic", Statistic(space)),
            Line("AssumeSqrtSn", space.AssumeSqrtSn?.ToString() ?? "none: running median"),
        ];
    }

    private static string Statistic(SearchSpace space) => (space.Glitches.Count, space.Segments) switch
    {
        (0, 1) => "standard, coherent",
        (0, var segments) => Invariant($"standard, {segments} segments"),
        (var count, _) => Invariant($"{count} glitch{(count == 1 ? "" : "es")}, {(space.Coherent ? "coherent" : "semicoherent")}"),
    };

    private static IEnumerable<string> Loudest(SearchResult result) =>
        [Line("TwoF", Invariant($"{result.TwoF:F2} ({Statistic(result.Space)})")), .. Lines(result.Best, result.Data)];

    private static IEnumerable<string> Lines(McmcResult result) =>
    [
        .. Loudest(result),
        Line("Converged", Invariant($"{result.Converged} (acceptance {result.Acceptance:F2}, autocorrelation time {result.AutocorrelationTime:F1} steps)")),
        Line("Evaluations", Invariant($"{result.Evaluations} ({result.Chain.SampleCount} samples, seed {result.Seed})")),
        "",
        $"{"Summary",-13} {"Median",16} {"Lower90",16} {"Upper90",16} {"ESS",7} {"RHat",6}",
        .. result.Summary.Select(s => Invariant(
            $"{s.Name,-13} {Numbers(s.Median, FormatOf(s.Name)),16} {Numbers(s.Lower90, FormatOf(s.Name)),16} {Numbers(s.Upper90, FormatOf(s.Name)),16} {s.EffectiveSampleSize,7:F0} {s.RHat,6:F3}")),
    ];

    private static IEnumerable<string> Lines(GridResult result) =>
    [
        .. Loudest(result),
        Line("PointCount", Invariant($"{result.PointCount}")),
        Line("Axes", string.Join(", ", result.Axes.AsEnumerable())),
        Line("Top", $"2F {Numbers(result.Top.Take(5).Select(peak => peak.TwoF), "F1")}{(result.Top.Length > 5 ? ", ..." : "")}"),
    ];

    private static IEnumerable<string> Lines(CumulativeResult result) =>
    [
        Line("Points", Invariant($"{result.Points.Length}, against {(result.AmplitudesFitted ? "fitted" : "known")} amplitudes")),
        "",
        $"{"Time",12} {"Days",9} {"TwoF",11} {"PredictedTwoF",14}",
        .. Some(result.Points).Select(p => Invariant(
            $"{p.Time,12:F0} {(p.Time - result.Data.StartTime) / GpsTime.SecondsPerDay,9:F2} {p.TwoF,11:F2} {p.PredictedTwoF,14:F2} +/- {p.StandardDeviation:F2}")),
    ];

    private static IEnumerable<string> Lines(SlidingWindowResult result) =>
    [
        Line("Times", Invariant($"{result.Times.Length} window{(result.Times.Length == 1 ? "" : "s")} of {Days(result.Settings.Window)}, {Days(result.Settings.Step)} apart")),
        Line("Values", Invariant($"{result.Values.Length} of {result.Parameter}, {Numbers(result.Values[0], "G14")} to {Numbers(result.Values[^1], "G14")}")),
        "",
        $"{"Time",12} {"Days",9} {"Loudest " + result.Parameter.Name,20} {"TwoF",11}",
        .. Some(result.Track).Select(p => Invariant(
            $"{p.Time,12:F0} {(p.Time - result.Data.StartTime) / GpsTime.SecondsPerDay,9:F2} {Numbers(p.Value, FormatOf(result.Parameter.Name)),20} {p.TwoF,11:F2}")),
    ];

    // About ten evenly spaced rows, the last among them.
    private static IEnumerable<T> Some<T>(T[] rows) => rows.Where((_, i) => (rows.Length - 1 - i) % Math.Max(1, rows.Length / 10) == 0);
}
