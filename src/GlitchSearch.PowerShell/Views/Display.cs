using System.ComponentModel;
using System.Globalization;
using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.PowerShell;

/// <summary>The text of the module's views, within 80 columns. It is public for the format file, and its wording may change.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Display
{
    private const int LabelWidth = 18;
    private const int SampleWidth = 16;

    /// <summary>Numbers in a .NET format, with commas between them. The default format loses no digit.</summary>
    public static string Numbers(object? values, string format = "R") =>
        string.Join(", ", Values.Items(values).Select(value => Values.Unwrap(value) switch
        {
            double number => number.ToString(format, CultureInfo.InvariantCulture),
            var other => other is null ? "" : Values.Show(other),
        }));

    /// <summary>Names and messages, one a line, without any character that could steer the terminal.</summary>
    public static string Text(object? texts) =>
        string.Join('\n', Values.Items(texts).Select(text => SafeText.Line(Values.Unwrap(text)?.ToString() ?? "")));

    /// <summary>A number that describes a follow-up's signal; blank for noise or a line, of which it says nothing.</summary>
    public static string OfSignal(FollowUpResult result, double value, string format) =>
        result.Verdict is Verdict.Noise or Verdict.Instrumental ? "" : Numbers(value, format);

    /// <summary>The names of a follow-up's checks, a line for each outcome.</summary>
    public static string Checks(FollowUpResult result) => string.Join('\n', result.Checks.GroupBy(check => check.Outcome)
        .Select(same => $"{same.Key}: {string.Join(", ", same.Select(check => check.Name))}"));

    /// <summary>The 2F of each detector, one a line, and the line-robust statistic.</summary>
    public static string Detectors(FStatisticResult result) =>
        string.Join('\n', result.DetectorTwoF.Select(each => Invariant($"{each.Key} {each.Value:F1}")))
        + (result.Log10BSGL is { } odds ? Invariant($"\nlog BSGL {odds:F1}") : "");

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
        SampleLine(row, property => property.Name) + Environment.NewLine
            + SampleLine(row, property => new string('-', property.Name.Length));

    /// <summary>The values of a posterior sample.</summary>
    public static string Sample(PSObject row) => SampleLine(row, property => Numbers(property.Value, FormatOf(property.Name)));

    /// <summary>The digits that resolve a parameter's posterior and still fit a column.</summary>
    public static string FormatOf(string parameter) => parameter.Split('_')[0] switch
    {
        "F0" => "G14",
        "Alpha" or "Delta" => "F9",
        "GlitchTime" or "TransientStart" => "F0",
        "OrbitTp" or "OrbitTasc" => "F3",
        "OrbitPeriod" => "G12",
        "TwoF" => "F2",
        _ => "G9",
    };

    private static string SampleLine(PSObject row, Func<PSPropertyInfo, string> text) =>
        string.Join(' ', row.Properties.Select(property => text(property).PadLeft(property.Name == "TwoF" ? 9 : SampleWidth)));

    internal static string Line(string label, string value) => $"{label,-LabelWidth}: {value}";

    private static string Days(double seconds) => Figures.Report.Numbers.Days(seconds);

    private static string Dated(double gps) =>
        Math.Abs(gps) < 1e10 ? Invariant($"{gps} ({GpsTime.ToUtc(gps):yyyy-MM-dd HH:mm:ss} UTC)") : Numbers(gps);

    private static IEnumerable<string> Lines(SftData data) =>
    [
        Line("Detectors", string.Join(", ", data.Detectors)),
        Line("SftCount", Invariant($"{data.SftCount} of {data.SftDuration} s")
            + (data.Series.Count > 1 ? $" ({string.Join(", ", data.Series)})" : "")),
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
            var signal => Invariant($"H0 {signal.H0} at {signal.F0} Hz, {Glitches(signal.Glitches.Count)}")
                + (signal.Orbit is null ? "" : ", in an orbit") + (signal.Transient is null ? "" : ", transient")
                + (signal.Wander is null ? "" : ", wandering"),
        }),
    ];

    private static IEnumerable<string> Lines(Template template, SftData? data)
    {
        var shown = Parameter.AllOf(template)
            .Where(each => each is not { Kind: ParameterKind.Jump, Order: > 0 } || each.ValueIn(template) != 0);
        foreach (var parameter in shown)
        {
            yield return Line(parameter.Info.NameOf(parameter.Order), Value(parameter, parameter.ValueIn(template), data));
            if (parameter.Kind == ParameterKind.Delta)
            {
                yield return Line("ReferenceTime", Dated(template.ReferenceTime));
            }
            else if (parameter.Kind == ParameterKind.TransientDuration)
            {
                yield return Line("TransientWindow", $"{template.TransientWindow}");
            }
        }

        foreach (var (start, decay) in template.OngoingDecays)
        {
            yield return Line("OngoingDecay", Invariant($"{decay.F0} Hz over {Days(decay.Time)}, from GPS {start:0}"));
        }

        if (template.Wander is { } wander)
        {
            yield return Line("Wander", wander.ToString());
        }

        if (template is Signal signal)
        {
            yield return Line("H0", Numbers(signal.H0));
            yield return Line("CosIota", Numbers(signal.CosIota));
            yield return Line("Psi", Numbers(signal.Psi));
            yield return Line("Phi0", Numbers(signal.Phi0));
        }
    }

    private static string Value(Parameter parameter, double value, SftData? data) => parameter.Info.Quantity switch
    {
        ParameterQuantity.RightAscension or ParameterQuantity.Declination =>
            Invariant($"{value} ({double.RadiansToDegrees(value):0.######} deg)"),
        ParameterQuantity.Epoch when data is not null && parameter.Info.IsEdge =>
            $"{Numbers(value)} ({Days(value - data.StartTime)} into the data)",
        ParameterQuantity.Epoch => Dated(value),
        ParameterQuantity.Duration => $"{Numbers(value)} s ({Days(value)})",
        ParameterQuantity.Frequency when parameter.Info.Orders == ParameterOrders.Derivatives =>
            $"{Numbers(value)} {Frequencies.UnitOf(parameter.Order)}",
        _ => $"{Numbers(value)} {parameter.Unit}".TrimEnd(),
    };

    private static IEnumerable<string> Lines(SearchSpace space)
    {
        foreach (var (parameter, prior) in space.Priors())
        {
            yield return Line(parameter.Info.NameOf(parameter.Order), prior.ToString());
        }

        if (space.TransientWindow is { } window)
        {
            yield return Line("TransientWindow", $"{window}");
        }

        if (space.Correlations is { } correlations)
        {
            yield return Line("Correlations", string.Join(", ", correlations.Parameters));
        }

        yield return Line("ReferenceTime", Dated(space.ReferenceTime));
        yield return Line("Statistic", Statistic(space));
        yield return Line("AssumeSqrtSn", space.AssumeSqrtSn?.ToString() ?? "none: running median");
    }

    private static string Statistic(SearchSpace space) => (space.Glitches.Count, space.Segments) switch
    {
        (0, 1) => "standard, coherent",
        (0, var segments) => Invariant($"standard, {segments} segments"),
        (var count, 1) => $"{Glitches(count)}, {(space.Coherent ? "coherent" : "semicoherent")}",
        (var count, var segments) => Invariant($"{Glitches(count)}, {segments} segments"),
    };

    private static string Glitches(int count) => Invariant($"{count} glitch{(count == 1 ? "" : "es")}");

    private static IEnumerable<string> Loudest(SearchResult result) =>
        [Line("TwoF", Invariant($"{result.TwoF:F2} ({Statistic(result.Space)})")), .. Lines(result.Best, result.Data)];

    private static IEnumerable<string> Lines(McmcResult result) =>
    [
        .. Loudest(result),
        Line("Converged", Invariant($"{result.Converged} (acceptance {result.Acceptance:F2}, ")
            + Invariant($"autocorrelation time {result.AutocorrelationTime:F1} steps)")),
        Line("Evaluations", Invariant($"{result.Evaluations} ({result.Chain.SampleCount} samples, seed {result.Seed})")),
        "",
        $"{"Summary",-17} {"Median",15} {"Lower90",15} {"Upper90",15} {"ESS",7} {"RHat",5}",
        .. result.Summary.Select(SummaryLine),
    ];

    private static string SummaryLine(ParameterSummary row)
    {
        double[] quantiles = [row.Median, row.Lower90, row.Upper90];
        var columns = string.Join(' ', quantiles.Select(value => $"{Numbers(value, FormatOf(row.Name)),15}"));
        return Invariant($"{row.Name,-17} {columns} {row.EffectiveSampleSize,7:F0} {row.RHat,5:F3}");
    }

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
        .. Some(result.Points).Select(p => When(p.Time, result.Data) + Invariant(
            $" {p.TwoF,11:F2} {p.PredictedTwoF,14:F2} +/- {p.StandardDeviation:F2}")),
    ];

    private static IEnumerable<string> Lines(SlidingWindowResult result) =>
    [
        Line("Times", Invariant($"{result.Times.Length} window{(result.Times.Length == 1 ? "" : "s")} ")
            + $"of {Days(result.Settings.Window)}, {Days(result.Settings.Step)} apart"),
        Line("Values", Invariant($"{result.Values.Length} of {result.Parameter}, {result.Values[0]:G14} to {result.Values[^1]:G14}")),
        "",
        $"{"Time",12} {"Days",9} {"Loudest " + result.Parameter.Name,20} {"TwoF",11}",
        .. Some(result.Track).Select(p => When(p.Time, result.Data) + Invariant(
            $" {Numbers(p.Value, FormatOf(result.Parameter.Name)),20} {p.TwoF,11:F2}")),
    ];

    private static string When(double time, SftData data) => Invariant($"{time,12:F0} {(time - data.StartTime) / Durations.Day,9:F2}");

    // About ten evenly spaced rows, the last among them.
    private static IEnumerable<T> Some<T>(T[] rows) => rows.Where((_, i) => (rows.Length - 1 - i) % Math.Max(1, rows.Length / 10) == 0);
}
