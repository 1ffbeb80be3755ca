using GlitchSearch.Searches;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.Figures.Report;

/// <summary>Puts upper limits, narrow-band searches and false-dismissal rates into words and tables.</summary>
internal static class LimitSections
{
    private static readonly (string Heading, Func<UpperLimitResult, string?> Cell)[] Columns =
    [
        ("Name", limit => limit.Name.Length > 0 ? limit.Name : null),
        ("Band (Hz)", limit => limit.MinFrequency < limit.MaxFrequency
            ? Invariant($"{limit.MinFrequency:G9} to {limit.MaxFrequency:G9}")
            : Invariant($"{limit.Frequency:G9}")),
        ("Duration", limit => limit.Duration is { } duration ? Span(duration) : null),
        ("Detected by", limit => limit.Threshold is { } threshold ? $"2F above {Fixed(threshold)}" : "The follow-up"),
        ("Confidence", limit => Invariant($"{100 * limit.Confidence:G4} %")),
        ("H0", limit => Short(limit.H0)),
        ("Its error", limit => Short(limit.H0Error)),
        ("Depth", limit => Short(limit.Depth)),
        ("Ellipticity", limit => Known(limit.Ellipticity)),
        ("Spin-down limit", limit => Known(limit.SpinDownLimit)),
        ("Age limit", limit => Known(limit.AgeLimit)),
        ("Glitch's energy limit", limit => Known(limit.EnergyLimit)),
    ];

    public static Section Of(UpperLimitResult[] limits)
    {
        var best = limits.Select(limit => limit.H0).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Min();
        return new("Upper limits", Table(limits))
        {
            Cells = [limits.Length > 1 ? $"{Count(limits.Length)} limits, the lowest {Short(best)}" : $"H0 below {Short(best)}"],
            Warnings = [.. limits.SelectMany(limit => limit.Warnings).Distinct()],
        };
    }

    public static Section Of(NarrowBandResult result)
    {
        var falseAlarm = Probability(result.FalseAlarmProbability);
        var facts = Html.Facts(
        [
            ("2F", Fixed(result.TwoF)),
            .. result.DetectorTwoF.Count > 1 ? result.DetectorTwoF.Select(pair => ($"2F of {pair.Key}", Fixed(pair.Value))) : [],
            ("False-alarm probability", falseAlarm),
            ("Width", Short(result.Width)),
            ("Templates", Count(result.TemplateCount)),
        ]);
        var heading = string.IsNullOrWhiteSpace(result.Name) ? "Narrow-band search" : $"Narrow-band search: {result.Name}";
        return new(heading, Html.Join([facts, result.Limit is { } limit ? Table([limit]) : Html.Empty, ParameterTables.Of(result.Best)]))
        {
            Cells = [$"2F {Fixed(result.TwoF)}, false alarm {falseAlarm}" + (result.UpperLimit is { } h0 ? $", H0 below {Short(h0)}" : "")],
        };
    }

    public static Section Of(FalseDismissalResult result)
    {
        var rate = $"{Short(result.FalseDismissal)} ± {Short(result.FalseDismissalError)}";
        var facts = Html.Facts(
        [
            ("Injections", Count(result.Count)),
            ("Lost", Count(result.Lost)),
            ("False dismissal", rate),
            ("Its 90 % interval", $"{Short(result.Lower90)} to {Short(result.Upper90)}"),
        ]);
        var verdicts = Html.Table("Verdicts", ["Verdict", "Injections"], [.. result.Verdicts.Select(each => new[] { each.Key, Count(each.Value) })]);
        return new(result.Name.Length > 0 ? $"False dismissal: {result.Name}" : "False dismissal", Html.Join([facts, verdicts])) { Cells = [rate] };
    }

    private static string? Known(double? value) => value is { } number ? Short(number) : null;

    private static Html Table(UpperLimitResult[] limits)
    {
        var columns = Columns.Where(column => limits.Any(limit => column.Cell(limit) is not null)).ToArray();
        return Html.Table(
            "Upper limits", columns.Select(column => column.Heading), [.. limits.Select(limit => columns.Select(column => column.Cell(limit) ?? Unknown))]);
    }
}
