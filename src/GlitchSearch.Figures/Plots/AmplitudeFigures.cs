using GlitchSearch.Figures.Drawing;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Figures.Plots;

/// <summary>The figures of an amplitude posterior.</summary>
internal static class AmplitudeFigures
{
    private const string Description = "The posterior of the wave's amplitude, inclination, polarisation and phase";

    private static readonly string[] Symbols = ["h₀", "cos ι", "ψ", "φ₀"];

    /// <summary>None where every amplitude is fixed.</summary>
    public static FigureKind[] KindsOf(AmplitudePosteriorResult result) =>
        Free(result).Length > 0 ? [FigureKind.Corner, FigureKind.Marginals] : [];

    public static Figure Corner(AmplitudePosteriorResult result, PlotOptions options)
    {
        var marginals = Choose(result, options);
        return ParameterPanels.Corner(
            $"{Description}, alone and in pairs.",
            [.. marginals.Select(marginal => marginal.Dimension)],
            result.Data,
            i => Single(result, marginals[i]),
            (x, y) => PosteriorFigures.Joint(marginals[x], marginals[y]));
    }

    public static Figure Marginals(AmplitudePosteriorResult result, PlotOptions options)
    {
        var marginals = Choose(result, options);
        return ParameterPanels.Tiles($"{Description}.", [.. marginals.Select(m => m.Dimension)], result.Data, i => Single(result, marginals[i]));
    }

    /// <summary>
    /// H0, CosIota, Psi and Phi0 of a known signal, with the angles in the ranges that the posterior reports. All are NaN without one.
    /// </summary>
    public static double[] Truths(AmplitudePosteriorResult result, Template? truth)
    {
        if (truth is not Signal signal)
        {
            return [double.NaN, double.NaN, double.NaN, double.NaN];
        }

        // A quarter turn of psi with half a turn of phi0 is the same wave.
        var quarters = Math.Round((result.Psi - signal.Psi) / (Math.PI / 2));
        var inside = signal.Between(result.Data.StartTime, result.Data.EndTime);
        var phase = signal.Phi0 + inside.PhaseAfter(0, result.Template.ReferenceTime) - result.Template.PhaseOffset + quarters * Math.PI;
        return [signal.H0, signal.CosIota, signal.Psi + quarters * Math.PI / 2, result.Phi0 + Math.IEEERemainder(phase - result.Phi0, Math.Tau)];
    }

    private static int[] Free(AmplitudePosteriorResult result) =>
        [.. Enumerable.Range(0, result.Summary.Length).Where(k => result.Summary[k].Upper90 > result.Summary[k].Lower90)];

    private static Marginal[] Choose(AmplitudePosteriorResult result, PlotOptions options)
    {
        var free = Free(result);
        var truths = Truths(result, options.Truth);
        return [.. options.Choose([.. free.Select(k => result.Summary[k].Name)]).Select(i => MarginalOf(result, free[i], truths[free[i]]))];
    }

    private static Marginal MarginalOf(AmplitudePosteriorResult result, int index, double truth)
    {
        var values = result.Samples[index];
        double[] sorted = [.. values.Order()];
        var width = sorted[^1] - sorted[0];
        var isNear = truth > sorted[0] - width && truth < sorted[^1] + width;
        var low = isNear ? Math.Min(sorted[0], truth) : sorted[0];
        var high = isNear ? Math.Max(sorted[^1], truth) : sorted[^1];

        var row = result.Summary[index];
        var spansDecades = index == 0 && result.Settings.H0?.Kind == PriorKind.LogUniform && low > 0 && row.Upper90 > 30 * row.Lower90;
        var scale = spansDecades ? new(0, 1, Symbols[index], Logarithmic: true) : Scale.Of(Symbols[index], low, high);
        scale = index < 2 ? scale : scale with { Label = $"{scale.Label} (rad)" };
        return new(new(row.Name, scale, scale.Between(low, high), scale.Map(truth)), scale.Map(values), scale.Map(sorted));
    }

    private static Panel Single(AmplitudePosteriorResult result, Marginal marginal)
    {
        var panel = PosteriorFigures.Histogram(marginal);
        var limit = new Rule(true, marginal.Dimension.Scale.Map(result.UpperLimit), new(Pen.Green, 1.1f)) { Label = "95 % upper limit" };
        return marginal.Dimension.Name == nameof(result.H0) ? panel with { Layers = [.. panel.Layers, limit] } : panel;
    }
}
