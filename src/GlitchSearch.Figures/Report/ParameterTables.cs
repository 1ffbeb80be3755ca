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
            .. Parameter.AllOf(template).Select(p => new[] { p.Name, Exact(p.ValueIn(template)), p.Unit }),
            .. template is Signal s ? [["H0", Exact(s.H0), ""], ["CosIota", Exact(s.CosIota), ""], ["Psi", Exact(s.Psi), "rad"], ["Phi0", Exact(s.Phi0), "rad"]] : Array.Empty<string[]>(),
        ]);

    /// <summary>The loudest template, with the posterior of an MCMC search where there is one.</summary>
    public static Html Of(SearchResult result, McmcResult? posterior = null) => Of(result, posterior?.Summary, posterior?.Parameters ?? []);

    /// <summary>The loudest template, with the intervals that there are and the true values of simulated data.</summary>
    public static Html Of(SearchResult result, ParameterSummary[]? summaries, params Parameter[] sampled)
    {
        var data = result.Data;
        List<string[]> rows = [];
        foreach (var parameter in Parameter.AllOf(result.Best).Union(sampled).OrderBy(ParameterTable.Place))
        {
            var summary = summaries?.FirstOrDefault(s => s.Name == parameter.Name);
            var best = parameter.Kind == ParameterKind.PhaseJump && summary is not null ? summary.Best : parameter.ValueIn(result.Best);
            var truth = KnownSignal.Value(data.Signal, result, parameter);
            var width = summary is null ? 0 : Math.Max(summary.Upper50 - summary.Lower50, 0);
            var isFree = result.Space.PriorOf(parameter.Kind, parameter.Order, parameter.Glitch) is { IsFixed: false };
            AddRow(parameter.Name, parameter.Unit, v => Within(KnownSignal.Near(parameter, v, summary?.Median ?? best), width));
            if (Scale.InDays(parameter))
            {
                var days = Scale.Of(parameter, data, 0, 0);
                AddRow("", days.Origin == 0 ? "days" : "days from the start", v => double.IsNaN(v) ? Unknown : Invariant($"{days.Map(v):F3}"));
            }

            void AddRow(string name, string unit, Func<double, string> show)
            {
                string[] posterior = summaries is null ? []
                    : summary is null ? [isFree ? Unknown : "fixed", ""]
                    : [show(summary.Median), $"{show(summary.Lower90)} to {show(summary.Upper90)}"];
                rows.Add([name, show(best), .. posterior, .. data.Signal is null ? [] : new[] { show(truth) }, unit]);
            }
        }

        string[] intervals = summaries is null ? [] : ["Median", "90 % interval"];
        string[] injected = data.Signal is null ? [] : ["Injected"];
        return Html.Table(Caption("Parameters", result.Best), ["Parameter", "Loudest", .. intervals, .. injected, "Unit"], rows);
    }

    public static Html Peaks(GridResult result) => Html.Table(
        "The loudest distinct peaks", ["2F", .. result.Axes.Select(a => a.Name)],
        result.Top.Take(100).Select(peak => result.Axes.Select(a => Within(a.Parameter.ValueIn(peak), (a.Maximum - a.Minimum) / a.Count)).Prepend(Fixed(peak.TwoF))));

    private static string Caption(string subject, Template template) => $"{subject}, with spins at GPS {Exact(template.ReferenceTime)}"
        + (template.TransientWindow is { } window ? $" and the window {window}" : "");
}
