using GlitchSearch.Figures.Drawing;
using GlitchSearch.Sampling;

namespace GlitchSearch.Figures.Plots;

/// <summary>A candidate against the same search at nearby frequencies, and the fit that gives its false-alarm probability.</summary>
internal static class OffSourceFigure
{
    // Decades of probability. A fitted tail says little beyond them.
    private const double LeastShown = 3, MostShown = 8;

    /// <summary>Draws the candidate's loudest 2F against off-source searches that each cover a share of its band.</summary>
    public static Figure Of(double onSource, double[] offSource, double share = 1)
    {
        if (offSource.Length == 0)
        {
            throw new InputException("The search ran no off-source search. Give it data with a wider band.");
        }

        double[] sorted = [.. offSource.Order()];
        var fit = LoudestInNoise.Fit(offSource);
        var decades = Math.Clamp(0.7 - Math.Log10(fit?.Tail(onSource, 1 / share) ?? 1), LeastShown, MostShown);
        var y =
            new Axis(-Math.Max(decades, 0.5 + Math.Log10(sorted.Length)), 0.15, "Chance of a louder search in noise", Ticking.Logarithmic);

        // A candidate far beyond the tail would squeeze the searches into a line.
        var tailEnd = fit is null ? onSource : fit.Location + fit.Scale * (decades * Math.Log(10) - Math.Log(share));
        var isInView = onSource <= Math.Max(tailEnd, sorted[^1]);
        var x = Axis.Around([.. offSource, isInView ? onSource : tailEnd, tailEnd], $"Loudest {Scale.TwoF}", margin: 0.04);

        // The fraction of searches above each value needs no bins.
        double[] at = [x.Min, .. sorted.SelectMany(value => new[] { value, value })];
        double[] above = [.. at.Select((_, i) => Math.Max(y.Min - 1, Math.Log10(1 - (double)(i / 2) / sorted.Length)))];
        List<Layer> layers = [new Curve(at, above, Pen.Measured) { Label = Invariant($"{offSource.Length} off-source searches") }];
        if (fit is not null)
        {
            layers.Add(Tail(fit, 1, x, Pen.Reference with { Width = 1 }) with { Label = "Gumbel fit" });
            layers.AddRange(share < 1 ? [Tail(fit, 1 / share, x, new(Pen.Green, 1)) with { Label = "Fit for the whole band" }] : []);
        }

        var candidate = $"Candidate, {Lettering.Fixed(onSource, 1)}";
        layers.Add(isInView
            ? new Rule(true, onSource, Pen.Truth with { Width = 1.3f }) { Label = candidate }
            : new Dots([x.Max - 0.03 * x.Span], [y.Min + y.Span / 2], Pen.Vermilion, 7, Symbol.Diamond) { Label = $"{candidate}: off the axis" });
        return new("The loudest 2F of the candidate against that of the same search at nearby frequencies.", [new(x, y, layers)])
        {
            Notes = share < 1 ? [Invariant($"Each off-source search covers {100 * share:0.#} % of the band.")] : [],
        };
    }

    private static Curve Tail(LoudestInNoise fit, double draws, Axis axis, Pen pen)
    {
        var values = MathNet.Numerics.Generate.LinearSpaced(200, axis.Min, axis.Max);
        return new(values, [.. values.Select(value => Math.Max(-2 * MostShown, Math.Log10(fit.Tail(value, draws))))], pen);
    }
}
