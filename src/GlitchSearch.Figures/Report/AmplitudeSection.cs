using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.Figures.Report;

/// <summary>Puts an amplitude posterior into words and tables.</summary>
internal static class AmplitudeSection
{
    public static Section Of(AmplitudePosteriorResult result)
    {
        List<(string, string)> facts = [("95 % upper limit on h0", Short(result.UpperLimit)), ("ln odds against noise", Fixed(result.LnOdds))];
        if (result is { Settings.Distance: { } distance, EllipticityLimit: { } ellipticity })
        {
            facts.Add(("Distance", $"{Short(distance)} kpc"));
            facts.Add(("Limit on the ellipticity", Short(ellipticity)));
        }

        if (result is { SpinDownLimit: { } spinDown, SpinDownRatio: { } ratio })
        {
            facts.Add(("Spin-down limit on h0", Short(spinDown)));
            facts.Add(("Limit over spin-down limit", Short(ratio)));
        }

        var template = ParameterTables.Of(result.Template, result.Space is null ? "Template" : "Loudest template of the search");
        return new(result.Name.Length > 0 ? $"Amplitudes of {result.Name}" : "Amplitudes", Html.Join([Html.Facts(facts), Table(result), template]))
        {
            Cells = [$"h0 below {Short(result.UpperLimit)}, ln odds {Fixed(result.LnOdds)}"],
        };
    }

    private static Html Table(AmplitudePosteriorResult result)
    {
        var settings = result.Settings;
        var truths = AmplitudeFigures.Truths(result, result.Data.Signal);
        var priors = new[] { settings.H0, settings.CosIota, settings.Psi, settings.Phi0 };
        string[] IfInjected(string cell) => result.Data.Signal is null ? [] : [cell];
        var rows = result.Summary.Select((row, k) =>
        {
            string Show(double value) => Within(value, 10 * row.StandardDeviation);
            return (string[])
            [
                row.Name,
                Show(row.Median),
                $"{Show(row.Lower90)} to {Show(row.Upper90)}",
                .. IfInjected(Show(truths[k])),
                priors[k]?.ToString() ?? "Uniform",
                k < 2 ? "" : "rad",
            ];
        });
        return Html.Table("Amplitudes", ["Parameter", "Median", "90 % interval", .. IfInjected("Injected"), "Prior", "Unit"], [.. rows]);
    }
}
