using GlitchSearch.Astronomy;
using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.Figures.Report;

/// <summary>The tables of a template's parameters.</summary>
internal static class ParameterTables
{
    public static Html Of(Template template, string caption = "Template") => Html.Table(
        Caption(caption, template), ["Parameter", "Value", "Unit"],
        [
            .. ParametersOf(template).Select(p => new[] { p.Name, Exact(p.ValueIn(template)), Scale.UnitOf(p) }),
            .. template is Signal s ? [["H0", Exact(s.H0), ""], ["CosIota", Exact(s.CosIota), ""], ["Psi", Exact(s.Psi), "rad"], ["Phi0", Exact(s.Phi0), "rad"]] : Array.Empty<string[]>(),
        ]);

    /// <summary>The loudest template, with the posterior where there is one and the true values of simulated data.</summary>
    public static Html Of(SearchResult result, McmcResult? posterior = null)
    {
        var data = FigureCatalog.SearchedData(result);
        List<string[]> rows = [];
        foreach (var parameter in ParametersOf(result.Best).Union(posterior?.Parameters ?? []))
        {
            var summary = posterior?.Summary.FirstOrDefault(s => s.Name == parameter.Name);
            var best = parameter.Kind == ParameterKind.PhaseJump ? summary!.Best : parameter.ValueIn(result.Best);
            var truth = KnownSignal.Value(data.Signal, result, parameter);
            var width = summary is null ? 0 : Math.Max(summary.Upper50 - summary.Lower50, 0);
            AddRow(parameter.Name, Scale.UnitOf(parameter), v => Within(KnownSignal.Near(parameter, v, summary?.Median ?? best), width));
            if (parameter.Kind == ParameterKind.GlitchTime)
            {
                AddRow("", "days from the start", v => double.IsNaN(v) ? Exact(v) : Invariant($"{(v - data.StartTime) / GpsTime.SecondsPerDay:F3}"));
            }

            void AddRow(string name, string unit, Func<double, string> show) => rows.Add(
            [
                name, show(best),
                .. posterior is null ? [] : summary is null ? ["fixed", ""] : new[] { show(summary.Median), $"{show(summary.Lower90)} to {show(summary.Upper90)}" },
                .. data.Signal is null ? [] : new[] { show(truth) },
                unit,
            ]);
        }

        return Html.Table(
            Caption("Parameters", result.Best),
            ["Parameter", "Loudest", .. posterior is null ? [] : (string[])["Median", "90 % interval"], .. data.Signal is null ? [] : (string[])["Injected"], "Unit"],
            rows);
    }

    public static Html Peaks(GridResult result) => Html.Table(
        "The loudest distinct peaks", ["2F", .. result.Axes.Select(a => a.Name)],
        result.Top.Take(100).Select(peak => result.Axes.Select(a => Within(a.Parameter.ValueIn(peak), (a.Maximum - a.Minimum) / a.Count)).Prepend(Fixed(peak.TwoF))));

    private static string Caption(string subject, Template template) => $"{subject}, with spins at GPS {Exact(template.ReferenceTime)}";

    private static IEnumerable<Parameter> ParametersOf(Template template) =>
    [
        .. template.Spins.Select((_, order) => Parameter.Of(ParameterKind.Spin, order)),
        Parameter.Of(ParameterKind.Alpha),
        Parameter.Of(ParameterKind.Delta),
        .. template.Glitches.SelectMany((glitch, g) => glitch.Jumps.Select((_, order) => Parameter.Of(ParameterKind.Jump, order, g, template.Glitches.Count))
            .Prepend(Parameter.Of(ParameterKind.GlitchTime, 0, g, template.Glitches.Count))),
    ];
}
