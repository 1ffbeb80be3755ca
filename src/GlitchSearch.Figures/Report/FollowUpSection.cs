using GlitchSearch.Figures.Plots;
using GlitchSearch.Searches;
using static GlitchSearch.Figures.Report.Numbers;

namespace GlitchSearch.Figures.Report;

/// <summary>Puts a follow-up into words and tables.</summary>
internal static class FollowUpSection
{
    public static Section Of(FollowUpResult result)
    {
        var search = FigureCatalog.Preferred(result);
        var falseAlarm = Probability(result.FalseAlarmProbability);

        // Bayes factors compare one signal with another, so they say nothing of noise or of a line.
        var isSignal = result.Verdict is not (Verdict.Noise or Verdict.Instrumental);
        var glitches = isSignal ? Count(result.GlitchCount) : Unknown;
        (string, string)[] onSource = result.GlitchCount == 1 ? [] : [("2F with one glitch", Fixed(result.Significance.OnSourceTwoF))];
        var tables = Html.Join(
        [
            Html.Facts([("Glitches", glitches), ("2F", Fixed(result.TwoF)), .. onSource, ("False-alarm probability", falseAlarm), .. isSignal ? Sections.Sampler(search) : []]),
            ParameterTables.Of(result, isSignal ? search : null),
            Sections.BayesFactors(isSignal ? result.BayesFactors : []),
            Sections.Probabilities(isSignal ? result.GlitchCountProbability : []),
            Html.Table("Detectors", ["Detector", "2F", "Expected 2F"], [.. result.Detectors.Select(d => new[] { d.Detector, Fixed(d.TwoF), Fixed(d.ExpectedTwoF) })]),
        ]);
        return new(string.IsNullOrWhiteSpace(result.Name) ? Invariant($"Candidate at {result.Best.F0:F6} Hz") : result.Name, tables)
        {
            Verdict = result.Verdict.ToString(),
            Cells = [glitches, Invariant($"{result.Best.F0:F8}"), Fixed(result.TwoF), isSignal ? Fixed(result.LnBayesFactor) : Unknown, falseAlarm],
            Reasons = result.Reasons,
        };
    }
}
