using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;

namespace GlitchSearch.Figures.Plots;

/// <summary>The figures behind a Bayes factor or a verdict.</summary>
internal static class EvidenceFigures
{
    /// <summary>The mean of F against the inverse temperature; the area under it is the logarithm of the evidence.</summary>
    public static Figure Integrand(IReadOnlyList<BayesFactorResult> results)
    {
        (string Name, Evidence Evidence, bool Dashed, int Series)[] ladders =
        [
            .. results.SelectMany((r, i) => new[]
            {
                (r.GlitchCount == 1 ? "1 glitch" : Invariant($"{r.GlitchCount} glitches"), r.GlitchEvidence, false, 2 * i),
                (r.Space.Coherent ? "No glitch" : Invariant($"No glitch, {r.GlitchCount + 1} segments"), r.StandardEvidence, true, 2 * i + 1),
            }).Where(l => l.Item2.Ladder.Length > 0),
        ];
        if (ladders.Length == 0)
        {
            throw new InputException($"The Bayes factor came from {results[0].Method}, which has no integrand. Run Get-BayesFactor with -Method Thermodynamic.");
        }

        List<Layer> layers = [];
        foreach (var (name, evidence, dashed, series) in ladders)
        {
            LadderPoint[] warm = [.. evidence.Ladder.Where(p => p.Beta > 0)];
            double[] x = [.. warm.Select(p => Math.Log10(p.Beta))], y = [.. warm.Select(p => p.MeanLnLikelihood)];
            layers.Add(new Curve(x, y, new(Pen.Series(series), 1, dashed)) { Label = $"{name}: ln Z = {Lettering.Fixed(evidence.LnEvidence, 2)} ± {Lettering.Fixed(evidence.LnError, 2)}" });
            layers.Add(new Dots(x, y, Pen.Series(series), 2.6f));
        }

        var curves = layers.OfType<Curve>();
        return new(
            "The thermodynamic integrand of each hypothesis.",
            [new(Axis.Around(curves.SelectMany(c => c.X), "Inverse temperature β", Ticking.Logarithmic, 0.03), Axis.FromZero(curves.SelectMany(c => c.Y), "Mean of ℱ"), layers)])
        {
            Notes = ["The integral includes β = 0, which a logarithmic axis cannot show.", .. Doubts(results)],
        };
    }

    /// <summary>ln B for each glitch count, beside the probability of each count where that is known.</summary>
    public static Figure GlitchCounts(IReadOnlyList<BayesFactorResult> results, double[] probability)
    {
        double[] counts = [.. results.Select(r => (double)r.GlitchCount)];
        double[] lower = [.. results.Select(r => r.LnBayesFactor - r.LnError)], upper = [.. results.Select(r => r.LnBayesFactor + r.LnError)];
        List<Panel> panels =
        [
            new(new(counts.Min() - 0.6, counts.Max() + 0.6, "Glitches", Ticking.WholeNumbers), Axis.Around([0, .. lower, .. upper], "ln B, glitch against smooth", margin: 0.1),
            [
                new Rule(false, 0, Pen.Reference),
                new Whiskers(counts, lower, upper, Pen.Measured),
                new Dots(counts, [.. results.Select(r => r.LnBayesFactor)], Pen.Blue),
            ]),
        ];
        if (probability.Length > 0)
        {
            Layer[] bars = [.. probability.SelectMany((p, count) => double.IsFinite(p) ? PosteriorFigures.Steps([p], count - 0.3, count + 0.3) : [])];
            panels.Add(new(new(-0.6, probability.Length - 0.4, "Glitches", Ticking.WholeNumbers), new(0, 1.04, "Probability"), bars) { Column = 1 });
        }

        return new($"The Bayes factor{(probability.Length > 0 ? " and the probability" : "")} of each number of glitches.", panels) { PanelSize = (140, 140), Notes = Doubts(results) };
    }

    private static string[] Doubts(IEnumerable<BayesFactorResult> results) =>
        results.Where(r => !r.Reliable).Select(r => Invariant($"{r.GlitchCount}")).ToArray() is [_, ..] counts
            ? [$"The estimate for glitch count {string.Join(", ", counts)} failed its checks."]
            : [];
}
