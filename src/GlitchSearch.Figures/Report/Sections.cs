using GlitchSearch.Astronomy;
using GlitchSearch.Data;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.Figures.Report;

/// <summary>Puts each kind of result into words and tables.</summary>
internal static class Sections
{
    /// <summary>What stands for the verdict of a candidate that has no result.</summary>
    public const string Failed = "Failed";

    /// <summary>The columns of a follow-up's <see cref="Section.Cells"/>.</summary>
    public static string[] VerdictColumns => [.. FollowUpSection.Columns, "Warnings"];

    /// <summary>The same for any other result.</summary>
    public static string[] ResultColumns => ["Summary", "Warnings"];

    /// <summary>The section of data or a result; null for any other object.</summary>
    public static Section? Of(object source)
    {
        var section = source switch
        {
            FollowUpResult r => FollowUpSection.Of(r),
            McmcResult r => Plain("MCMC search", At(r.TwoF, r.Best), Html.Facts([("2F", Fixed(r.TwoF)), .. Sampler(r)]), ParameterTables.Of(r, r)),
            GridResult r => Plain("Grid search", At(r.TwoF, r.Best), Html.Facts([("2F", Fixed(r.TwoF)), ("Points", Count(r.PointCount)), ("Axes", string.Join(", ", r.Axes.AsEnumerable()))]),
                ParameterTables.Of(r), ParameterTables.Peaks(r)),
            AmplitudePosteriorResult r => AmplitudeSection.Of(r),
            TimingResidualResult r => ResidualSection.Of(r),
            TransientSearchResult r => TransientSection.Of(r),
            NarrowBandResult r => LimitSections.Of(r),
            UpperLimitResult[] r => LimitSections.Of(r),
            FalseDismissalResult r => LimitSections.Of(r),
            BayesFactorResult r => Plain("Bayes factor", r.ToString(), BayesFactors([r]), Probabilities(r.GlitchCountProbability), ParameterTables.Of(r)),
            FStatisticResult r => Plain("F-statistic", At(r.TwoF, r.Template), Html.Facts([("2F", Fixed(r.TwoF)), .. r.DetectorTwoF.Select(d => ($"2F of {d.Key}", Fixed(d.Value)))]),
                ParameterTables.Of(r.Template), Segments(r)),
            PredictedFStatisticResult r => Plain("Predicted F-statistic", $"2F {Fixed(r.TwoF)} ± {Fixed(r.StandardDeviation)}",
                Html.Facts([("2F", Fixed(r.TwoF)), ("Standard deviation", Fixed(r.StandardDeviation)), ("Signal-to-noise ratio", Fixed(r.Snr))]), ParameterTables.Of(r.Template)),
            CumulativeResult r => Plain("Cumulative F-statistic", $"2F {Fixed(r.Points[^1].TwoF)}, predicted {Fixed(r.Points[^1].PredictedTwoF)}", ParameterTables.Of(r.Template)),
            SlidingWindowResult r => Plain("Sliding window", $"{r.Parameter} in {Count(r.Times.Length)} windows of {Days(r.Settings.Window)}", ParameterTables.Of(r.Template)),
            TemplateCountResult r => Plain("Template count", $"N* {Short(r.Count)}", Html.Facts([("N*", Short(r.Count)), ("N* without glitches", Short(r.StandardCount))])),
            GlitchMismatchResult r => Plain("Glitch mismatch", $"Mismatch {Short(r.Mismatch)}", Html.Facts(
            [
                ("Duration", Days(r.Duration)), ("Segments", Count(r.Segments)), ("DeltaF0", $"{Exact(r.DeltaF0)} Hz"), ("DeltaF1", $"{Exact(r.DeltaF1)} Hz/s"),
                ("Mismatch", Short(r.Mismatch)), ("Critical DeltaF0", $"{Short(r.CriticalDeltaF0)} Hz"), ("Critical DeltaF1", $"{Short(r.CriticalDeltaF1)} Hz/s"),
            ])),
            SftData r => Plain("Data", r.ToString(), r.Signal is null ? Html.Empty : ParameterTables.Of(r.Signal, "Injected signal")),
            _ => null,
        };
        if (section is null)
        {
            return null;
        }

        var data = FigureCatalog.DataOf(source);
        string[] warnings = [.. ((source as AnalysisResult)?.Warnings ?? section.Warnings).Union(data?.Warnings ?? [])];
        return section with
        {
            Tables = data is null ? section.Tables : Html.Join([section.Tables, Html.Of($"<p class=\"data\">{Describe(data)}</p>")]),
            Cells = [.. section.Cells, warnings.Length > 0 ? Count(warnings.Length) : ""],
            Warnings = warnings,
        };
    }

    /// <summary>The rows of an injection study as one table.</summary>
    public static Section Study(IReadOnlyList<InjectionResult> rows, int count)
    {
        string[] names = [.. rows.SelectMany(row => row.Columns.Select(c => c.Key)).Distinct()];
        var caption =
            rows.Count < count ? $"The first {Count(rows.Count)} of {Count(count)} injections; Export-Csv writes them all" : "Injections";
        var cells = rows.Select(row => names.Select(name => Invariant($"{row.Columns.FirstOrDefault(c => c.Key == name).Value}")));
        return new("Injection study", Html.Table(caption, names, cells)) { Cells = [$"{Count(count)} injections", ""] };
    }

    private static Section Plain(string name, string summary, params Html[] tables) => new(name, Html.Join(tables)) { Cells = [summary] };

    private static string At(double twoF, Template template) =>
        Invariant($"2F {twoF:F2} at {template.F0:F8} Hz, glitch count {template.Glitches.Count}");

    public static (string, string)[] Sampler(McmcResult result) => result.Parameters.Length == 0 ? [] :
    [
        ("Converged", result.Converged ? "Yes" : "No"), ("Effective samples", Invariant($"{result.EffectiveSampleSize:F0}")),
        ("R-hat", Invariant($"{result.RHat:F3}")), ("Acceptance", Invariant($"{100 * result.Acceptance:F0} %")),
    ];

    public static Html BayesFactors(BayesFactorResult[] results) => Html.Table(
        "Bayes factors, glitch against smooth", ["Glitches", "ln B", "Favours", "Method", "Reliable"],
        [.. results.Select(r => new[] { Count(r.GlitchCount), $"{Fixed(r.LnBayesFactor)} ± {Fixed(r.LnError)}", r.Favours.ToString(), r.Method.ToString(), r.Reliable ? "Yes" : "No" })]);

    public static Html Probabilities(double[] byCount) =>
        Html.Table("Number of glitches", ["Glitches", "Probability"], [.. byCount.Select((p, count) => new[] { Count(count), Probability(p) })]);

    private static Html Segments(FStatisticResult result) => Html.Table(
        result.SegmentTwoF.Length > 100 ? "The first 100 segments" : "Segments", ["Segment", "2F", "H0", "CosIota", "Psi (rad)", "Phi0 (rad)"],
        from segment in result.SegmentTwoF.Take(100).Index()
        let fit = result.Amplitudes[Math.Min(segment.Index, result.Amplitudes.Length - 1)]
        select new[] { Count(segment.Index + 1), Fixed(segment.Item), Short(fit.H0), Short(fit.CosIota), Short(fit.Psi), Short(fit.Phi0) });

    private static string Describe(SftData data) => Invariant(
        $"Data: {data}, {Days(data.Duration)} from GPS {data.StartTime} ({GpsTime.ToUtc(data.StartTime):yyyy-MM-dd HH:mm} UTC). Fingerprint {data.Fingerprint[..16]}.");
}
