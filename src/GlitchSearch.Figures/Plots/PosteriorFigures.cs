using GlitchSearch.Figures.Drawing;
using GlitchSearch.Searches;
using SkiaSharp;

namespace GlitchSearch.Figures.Plots;

/// <summary>The figures of an MCMC search.</summary>
internal static class PosteriorFigures
{
    private const int Cells = 48, MostDots = 400, MostWalkers = 24, MostTraceSteps = 400, MostTraceColumns = 4;

    /// <summary>The colour under a histogram.</summary>
    public static SKColor Fill => new(0xC4, 0xDE, 0xED);

    public static Figure Corner(McmcResult result, PlotOptions options)
    {
        var marginals = Choose(result, options);
        return Annotate(result, marginals, ParameterPanels.Corner(
            "The posterior of each parameter and of each pair, with medians and 1σ quantiles.",
            [.. marginals.Select(m => m.Dimension)], result.Data, i => Histogram(marginals[i]), (x, y) => Joint(marginals[x], marginals[y])));
    }

    public static Figure Marginals(McmcResult result, PlotOptions options)
    {
        var marginals = Choose(result, options);
        return Annotate(result, marginals, ParameterPanels.Tiles(
            "The posterior of each parameter, with its median and 1σ quantiles.", [.. marginals.Select(m => m.Dimension)], result.Data, i => Histogram(marginals[i])));
    }

    public static Figure Traces(McmcResult result, PlotOptions options)
    {
        var chain = result.Chain;
        var length = chain.TwoF.Length / chain.Walkers;
        int[] steps = Spread(length, MostTraceSteps), walkers = Spread(chain.Walkers, MostWalkers);
        double[] x = [.. steps.Select(s => s + 1.0)];
        List<Panel> panels = [];
        List<Dimension> dimensions = [];
        foreach (var index in options.Choose(result.Parameters))
        {
            options.Context.Cancellation.ThrowIfCancellationRequested();
            var marginal = Marginal.Of(result, index, options, wholeChain: true);
            dimensions.Add(marginal.Dimension);
            panels.Add(Trace(marginal.Samples, marginal.Axis, marginal.Dimension));
        }

        panels.Add(Trace(chain.TwoF, new(0, 1, Scale.TwoF), null));
        var columns = Math.Min((panels.Count + 7) / 8, MostTraceColumns);
        var rows = (panels.Count + columns - 1) / columns;
        return new(
            "The path of the coldest chain's walkers in each parameter.",
            [.. panels.Select((p, i) => p with { Row = i % rows, Column = i / rows, X = p.X with { Labelled = i % rows == rows - 1 || i == panels.Count - 1 } })])
        {
            PanelSize = (columns == 1 ? 300 : 170, 70),
            Notes = [Invariant($"{walkers.Length} of {chain.Walkers} walkers are drawn."), .. ParameterPanels.Notes([.. dimensions.Select(d => d with { Truth = double.NaN })], result.Data)],
        };

        Panel Trace(double[] values, Axis axis, Dimension? dimension)
        {
            Curve[] curves = [.. walkers.Select(w => new Curve(x, [.. steps.Select(s => values[s * chain.Walkers + w])], new(Pen.Blue.WithAlpha(90), 0.4f)))];
            var y = Axis.Around(curves.SelectMany(c => c.Y).Append(dimension?.Truth ?? double.NaN), axis.Label, axis.Ticking);
            y = axis with { Min = y.Min, Max = y.Max };
            Layer[] burnIn = chain.BurnIn > 0 ? [new Band([0, chain.BurnIn], [y.Min, y.Min], [y.Max, y.Max], new(0xE8, 0xE8, 0xE8)) { Label = "Burn-in" }] : [];
            return new(new(0, length, "Step", Ticking.WholeNumbers), y, [.. burnIn, .. curves, .. dimension is null ? [] : (dimension with { Axis = y }).TruthRule(false)]);
        }
    }

    /// <summary>The outline and area of a histogram with equal bins between two coordinates.</summary>
    public static Layer[] Steps(double[] heights, double min, double max, string? label = null)
    {
        double[] x = [.. Enumerable.Range(0, 2 * heights.Length).Select(i => min + (i + 1) / 2 * (max - min) / heights.Length)];
        double[] y = [.. heights.SelectMany(h => new[] { h, h })];
        return [new Band(x, new double[x.Length], y, Fill) { Label = label }, new Curve([min, .. x, max], [0, .. y, 0], new(Pen.Blue, 0.8f))];
    }

    /// <summary>Adds the 1σ quantiles and the true value to the panel of one parameter, and its estimate as the title.</summary>
    public static Panel WithEstimate(Panel panel, Dimension dimension, Func<double, double> quantile)
    {
        var lower = quantile(Marginal.OneSigmaTail);
        var median = quantile(0.5);
        var upper = quantile(1 - Marginal.OneSigmaTail);

        // Two digits of the smaller error.
        var error = new[] { median - lower, upper - median, dimension.Axis.Span }.Where(e => e > 0).Min();
        var decimals = Math.Min(1 - (int)Math.Floor(Math.Log10(error)), 6);
        return panel with
        {
            Layers =
            [
                .. panel.Layers,
                .. new[] { lower, upper }.Select(at => new Rule(true, at, Pen.Reference) { Label = "1σ quantiles" }),
                .. dimension.TruthRule(true),
            ],
            Title = Lettering.Fixed(median, decimals),
            TitleErrors = ("+" + Lettering.Fixed(upper - median, decimals), "−" + Lettering.Fixed(median - lower, decimals)),
        };
    }

    private static Marginal[] Choose(McmcResult result, PlotOptions options)
    {
        var chosen = options.Choose(result.Parameters);
        var marginals = new Marginal[chosen.Length];
        options.Context.For(chosen.Length, i => marginals[i] = Marginal.Of(result, chosen[i], options));
        return marginals;
    }

    private static Figure Annotate(McmcResult result, Marginal[] marginals, Figure figure)
    {
        var count = marginals[0].Samples.Length;
        var outside = 100.0 * Enumerable.Range(0, count).Count(i => marginals.Any(m => !m.Axis.Contains(m.Samples[i]))) / count;
        List<string> notes = [.. figure.Notes];
        if (outside >= 0.5)
        {
            notes.Add(Invariant($"{outside:0.#} % of the samples lie outside the axes."));
        }

        if (!result.Converged)
        {
            notes.Add("The chain has not converged.");
        }

        return figure with { Notes = notes };
    }

    public static Panel Histogram(Marginal marginal)
    {
        var counts = new double[Math.Clamp((int)Math.Sqrt(marginal.Samples.Length) / 2, 5, 40)];
        foreach (var bin in marginal.Samples.Select(s => marginal.Bin(s, counts.Length)).Where(b => b >= 0))
        {
            counts[bin]++;
        }

        var panel = new Panel(marginal.Axis, Axis.FromZero(counts, "", Ticking.None), Steps(counts, marginal.Axis.Min, marginal.Axis.Max));
        return WithEstimate(panel, marginal.Dimension, marginal.Quantile);
    }

    // The regions that hold as much as the 1 and 2 sigma ellipses of a normal distribution, over the samples beyond them.
    public static IEnumerable<Layer> Joint(Marginal x, Marginal y)
    {
        var counts = new double[Cells + 2, Cells + 2];
        for (var i = 0; i < x.Samples.Length; i++)
        {
            if (x.Bin(x.Samples[i], Cells) is >= 0 and var column && y.Bin(y.Samples[i], Cells) is >= 0 and var row)
            {
                counts[column + 1, row + 1]++;
            }
        }

        var density = SmoothAndTranspose(SmoothAndTranspose(counts));
        double[] falling = [.. density.Cast<double>().Where(d => d > 0).OrderDescending()];
        var (outer, inner) = (Level(1 - Math.Exp(-2)), Level(1 - Math.Exp(-0.5)));
        int[] loose = [.. Spread(x.Samples.Length, 7 * MostDots).Where(i =>
            x.Bin(x.Samples[i], Cells) is >= 0 and var column && y.Bin(y.Samples[i], Cells) is >= 0 and var row && density[column + 1, row + 1] < 1.5 * outer)];
        yield return new Dots([.. loose.Select(i => x.Samples[i])], [.. loose.Select(i => y.Samples[i])], Pen.Blue.WithAlpha(110), 1);
        if (falling.Length > 0)
        {
            yield return new Region(Centres(x.Axis), Centres(y.Axis), density, outer, Fill) { Label = "86 % region" };
            yield return new Region(Centres(x.Axis), Centres(y.Axis), density, inner, new SKColor(0x62, 0xA8, 0xD0)) { Label = "39 % region" };
        }

        double Level(double fraction)
        {
            var missing = fraction * x.Samples.Length;
            return falling.SkipWhile(d => (missing -= d) > 0).FirstOrDefault(falling.LastOrDefault()) * (1 - 1e-9);
        }

        static double[] Centres(Axis axis) => [.. Enumerable.Range(0, Cells + 2).Select(i => axis.Min + (i - 0.5) / Cells * axis.Span)];
    }

    // A three-point kernel along the first index, reflected at the edges so that a prior's bound loses no probability.
    private static double[,] SmoothAndTranspose(double[,] counts)
    {
        var smooth = new double[Cells + 2, Cells + 2];
        for (var i = 1; i <= Cells; i++)
        {
            for (var j = 1; j <= Cells; j++)
            {
                smooth[j, i] = (counts[Math.Max(i - 1, 1), j] + 2 * counts[i, j] + counts[Math.Min(i + 1, Cells), j]) / 4;
            }
        }

        return smooth;
    }

    // At most so many indices, evenly from the first to the last.
    private static int[] Spread(int count, int most) =>
        [.. Enumerable.Range(0, Math.Min(count, most)).Select(i => count <= most ? i : (int)((long)i * (count - 1) / (most - 1)))];
}
