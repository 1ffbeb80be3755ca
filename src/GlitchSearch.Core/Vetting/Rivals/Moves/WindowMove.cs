using GlitchSearch.Ladder;
using GlitchSearch.Signals;
using MathNet.Numerics;

namespace GlitchSearch.Vetting;

/// <summary>Takes the signal to start, stop or fade: each stretch alone, and the whole without its first or last stretch.</summary>
internal sealed class WindowMove : IMove
{
    public string Name => "Let the signal start or stop";

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        var template = fit.Template;
        for (var k = 0; k <= fit.GlitchCount; k++)
        {
            var stretch = template.Stretch(k);
            yield return fitter => [new(CoherenceLadder.Cohere(fitter, stretch, fit.Level, data.Whole))];
        }

        if (fit.GlitchCount > 1)
        {
            var later = template.Stretch(1).WithGlitches(template.Glitches.Skip(1));
            var afterFirst = fit.Cover with { From = data.Nodes.At(template.Glitches[0].Time) };
            var beforeLast = fit.Cover with { To = data.Nodes.At(template.Glitches[^1].Time) };
            yield return fitter => [new(fitter.Refine(later, fit.Level, afterFirst))];
            yield return fitter => [new(fitter.Refine(template.WithGlitch(fit.GlitchCount - 1, null), fit.Level, beforeLast))];
        }

        if (fit.GlitchCount == 0 && !data.Whole.Fades)
        {
            yield return fitter => Fading(fitter, fit);
        }
    }

    // The best exponential window from where the fit begins, if it is better than the fit's own.
    private static IEnumerable<Proposal> Fading(Fitter fitter, TrackFit fit)
    {
        var nodes = fitter.Nodes;
        var start = nodes.Edges[fit.Cover.From];
        var length = nodes.Duration(fit.Cover);
        var sums = fitter.Sums(fit.Template);

        // A signal that has not lost nearly all of its power by the end of the data is unsteady, not transient.
        var longest = Math.Min(2 * length, (nodes.Edges[fitter.Data.Whole.To] - start) / 2);
        Coverage FadingIn(double time)
        {
            var end = Math.Min(fitter.Data.Whole.To, nodes.At(start + Transient.ExponentialReach * time));
            return new(fit.Cover.From, end) { FadingTime = time };
        }

        double FOf(Coverage cover) => sums.Total(nodes, cover).F();

        var best = Generate.LogSpaced(25, Math.Log10(length / 8), Math.Log10(longest)).Select(FadingIn).MaxBy(FOf)!;
        return FOf(best) > fit.F ? [new(fitter.Refine(fit.Template, fit.Level, best))] : [];
    }
}
