using GlitchSearch.Searches;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.Figures.Report;

/// <summary>Puts timing residuals into words and tables.</summary>
internal static class ResidualSection
{
    public static Section Of(TimingResidualResult result)
    {
        var facts = Html.Facts(
        [
            ("2F", Fixed(result.TwoF)),
            ("Points", Count(result.Points.Length)),
            ("Rms of the phase", $"{Short(result.PhaseRms)} rad"),
            ("Reduced χ²", Short(result.ReducedChiSquared)),
        ]);
        return new("Timing residuals", Html.Join([facts, ParameterTables.Of(result.Template)])) { Cells = [result.ToString()] };
    }
}
