using GlitchSearch.Figures.Drawing;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Figures.Plots;

/// <summary>The chain of one parameter in the coordinates of its axis.</summary>
/// <param name="Dimension">The parameter, its axis and its true value.</param>
/// <param name="Samples">The coordinates, in the order of the chain.</param>
/// <param name="Sorted">The same, increasing.</param>
internal sealed record Marginal(Dimension Dimension, double[] Samples, double[] Sorted)
{
    /// <summary>The fraction of a normal distribution that lies more than one standard deviation below its mean.</summary>
    public const double OneSigmaTail = 0.158655;

    // More samples than this change no figure.
    private const int MostSamples = 400_000;

    public Axis Axis => Dimension.Axis;

    /// <summary>The posterior samples of one parameter, or with <paramref name="wholeChain"/> every step.</summary>
    public static Marginal Of(McmcResult result, int index, PlotOptions options, bool wholeChain = false)
    {
        var (parameter, chain) = (result.Parameters[index], result.Chain);
        var centre = result.Summary[index].Best;
        var prior = result.Space.PriorOf(parameter.Kind, parameter.Order, parameter.Glitch);
        centre = KnownSignal.Near(parameter, centre, prior?.Middle ?? centre);
        var (first, stride) = wholeChain ? (0, 1) : (chain.BurnIn, 1 + (chain.SampleCount - 1) / MostSamples);
        var steps = (chain.TwoF.Length / chain.Walkers - first + stride - 1) / stride;
        var values = new double[steps * chain.Walkers];
        for (var i = 0; i < values.Length; i++)
        {
            values[i] = KnownSignal.Near(parameter, chain.Values[index][(first + i / chain.Walkers * stride) * chain.Walkers + i % chain.Walkers], centre);
        }

        double[] sorted = [.. values];
        Array.Sort(sorted);
        var truth = KnownSignal.Near(parameter, KnownSignal.Value(options.Truth, result, parameter), centre);
        var logarithmic = SpansDecades(prior, SortedArrayStatistics.Quantile(sorted, 0.05), SortedArrayStatistics.Quantile(sorted, 0.95));
        var (low, high) = options.FullRange || wholeChain || logarithmic ? (sorted[0], sorted[^1]) : MainPeak(sorted);
        if (high == low)
        {
            var pad = low == 0 ? 1e-12 : Math.Abs(low) * 1e-9;
            (low, high) = (low - pad, high + pad);
        }

        if (!logarithmic && (options.FullRange ? double.IsFinite(truth) : truth > low - (high - low) && truth < high + (high - low)))
        {
            var pad = 0.04 * (high - low);
            (low, high) = (Math.Min(low, truth - pad), Math.Max(high, truth + pad));
        }

        var scale = Scale.Of(parameter, result.Data, low, high, logarithmic);
        return new(new(parameter, scale, scale.Between(low, high), scale.Map(truth)), scale.Map(values), scale.Map(sorted));
    }

    public double Quantile(double probability) => SortedArrayStatistics.QuantileCustom(Sorted, probability, QuantileDefinition.R7);

    /// <summary>The bin of a coordinate among equal bins along the axis, or -1 outside it.</summary>
    public int Bin(double coordinate, int bins) =>
        Axis.Contains(coordinate) ? Math.Min(bins - 1, (int)((coordinate - Axis.Min) / Axis.Span * bins)) : -1;

    private static bool SpansDecades(Prior? prior, double low, double high) =>
        low > 0 && high > 30 * low && prior?.Kind is PriorKind.LogUniform or PriorKind.GlitchPopulation;

    // The shortest interval with nine tenths of the samples, widened to take in the tails. A few samples in a far side
    // peak would otherwise shrink the main peak to a line; a side peak with more than a tenth of them stays in view.
    private static (double Low, double High) MainPeak(double[] sorted)
    {
        var inside = (int)(0.9 * (sorted.Length - 1));
        var start = Enumerable.Range(0, sorted.Length - inside).MinBy(i => sorted[i + inside] - sorted[i]);
        var (low, high) = (sorted[start], sorted[start + inside]);
        var pad = 0.7 * (high - low);
        return pad > 0 ? (Math.Max(sorted[0], low - pad), Math.Min(sorted[^1], high + pad)) : (sorted[0], sorted[^1]);
    }
}
