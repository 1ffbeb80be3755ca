using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics;

namespace GlitchSearch.Vetting;

/// <summary>A fit as a pulsar astronomer states it: the spins fit the whole phase best, and the wandering is what they leave.</summary>
/// <param name="Best">The template, with its window.</param>
/// <param name="Wander">What the fitted phase has beyond it; null without timing noise.</param>
internal sealed record StatedFit(Template Best, PhaseTable? Wander)
{
    public static StatedFit Of(Investigation investigation, TrackFit fit)
    {
        var (best, known) = (investigation.TemplateOf(fit), investigation.Data.Prior.Centre.Wander);
        if (fit.Walk == TrackFit.Steady || fit.Template.Wander is not { } whole || ReferenceEquals(whole, known))
        {
            return new(best, null);
        }

        double[] times = [.. whole.Times];
        double[] cycles = [.. times.Zip(whole.Cycles, (time, each) => each - (known?.At(time).Cycles ?? 0))];
        var edges = investigation.Data.Nodes.Edges;
        int[] inside =
            [.. Enumerable.Range(0, times.Length).Where(j => times[j] >= edges[fit.Cover.From] && times[j] <= edges[fit.Cover.To])];
        var trend = Trend(investigation.Data.Prior, fit.Level, [.. inside.Select(j => times[j])], [.. inside.Select(j => cycles[j])]);
        double Left(double time, double each) => each - trend[0] - Taylor.Cycles(trend.AsSpan(1), time - best.ReferenceTime);

        return new(best.Shifted(trend.AsSpan(1), best.ReferenceTime), new(times, [.. times.Zip(cycles, Left)]));
    }

    /// <summary>The cycles, F0 and F1 at the reference time that fit some cycles best. Spins that the user gave take up nothing.</summary>
    public static double[] Trend(OutlierPrior prior, PriorLevel level, double[] times, double[] cycles)
    {
        bool IsFree(int order) => level.Axes.Any(axis =>
            axis is { Parameter.Kind: ParameterKind.Spin, IsFixed: false, Given: null } && axis.Parameter.Order == order);

        var order = Math.Min(times.Length - 1, IsFree(0) ? IsFree(1) ? 2 : 1 : 0);
        if (order < 1)
        {
            return [cycles.DefaultIfEmpty().Average(), 0, 0];
        }

        var (middle, span) = ((times[0] + times[^1]) / 2, prior.Span);
        double[] fitted = [.. Fit.Polynomial(Array.ConvertAll(times, time => (time - middle) / span), cycles, order), 0];
        return Taylor.Shift([fitted[0], fitted[1] / span, 2 * fitted[2] / (span * span)], prior.Centre.ReferenceTime - middle);
    }
}
