using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>A signal that starts, stops or fades within the data (Prix, Giampanis and Messenger 2011). An end is no glitch.</summary>
internal sealed class TransientHypothesis : IHypothesis
{
    // The time scales of fading that are tried, over three decades below the longest that ends within the data; one step loses at most 0.3
    // % of F.
    private const int TimeScales = 32;
    private const double Decades = 3;

    /// <summary>The window of a fit; null where it is always on.</summary>
    public static Transient? WindowOf(OutlierData data, Coverage cover)
    {
        // A window that the user fixed is reported as given, and not rounded to nodes.
        var given = data.Prior.WindowIsGiven ? data.Prior.Space.Bounds().Window : null;
        if (given is { Start.Width: 0, Duration.Width: 0 } && cover == data.Whole)
        {
            return new(given.Shape, given.Start.Low, given.Duration.Low);
        }

        var start = data.Nodes.Edges[cover.From];
        if (cover.Fades)
        {
            return new(TransientWindow.Exponential, start, cover.FadingTime);
        }

        var isAlwaysOn = cover.From == 0 && cover.To == data.Nodes.Count;
        return isAlwaysOn ? null : new(TransientWindow.Rectangular, start, data.Nodes.Duration(cover));
    }

    public IEnumerable<Proposal> Propose(Fitter fitter, Explanation from, double floor)
    {
        var (fit, whole) = (from.Fit, fitter.Data.Whole);
        List<(string Step, Coverage Cover)> windows = [("Let the signal be always on", whole)];
        if (fit.GlitchCount == 0 && !whole.Fades)
        {
            windows.Add(("Let the signal start or stop",
                Windows.Settled(fitter, fit with { Cover = Windows.Loudest(fitter, fit.Template, whole) })));
            windows.Add(("Let the signal fade", Fading(fitter, fit.Template)));
        }

        // An edge costs more than a window that is no louder can win.
        var sums = fitter.Sums(fit.Template);
        bool IsWorthwhile(Coverage cover) =>
            cover != fit.Cover && (cover == whole
                || sums.Total(fitter.Nodes, cover).F() - fit.F + from.LnOdds + Math.Log(fitter.Prior.Science.TransientOdds) > floor);

        return [.. windows.Where(each => IsWorthwhile(each.Cover))
            .Select(each => new Proposal(each.Step, fit with { Cover = each.Cover }))];
    }

    public double LnPriorOdds(Fitter fitter, TrackFit fit)
    {
        var (whole, prior) = (fitter.Data.Whole, fitter.Prior);
        if (fit.Cover == whole)
        {
            return 0;
        }

        // A star that has glitched is far likelier to glitch again than to fall silent.
        var edges = (fit.Cover.From > whole.From ? 1 : 0) + (fit.Cover.To < whole.To || fit.Cover.Fades != whole.Fades ? 1 : 0);
        var lnEach = Math.Log(prior.Science.TransientOdds) + (fit.GlitchCount > 0 ? GlitchingHypothesis.LnOddsOfNext(prior, 0) : 0);

        // A time scale of fading is measured to about 2 / SNR in its logarithm.
        var ofFading = fit.Cover.Fades ? Math.Log(2 * Math.Sqrt(Math.PI / Math.Max(1, fit.F)) / (Decades * Math.Log(10))) : 0;
        return edges * lnEach + Windows.LnOccam(fitter, fit) + ofFading;
    }

    public IEnumerable<string> Describe(OutlierData data, Explanation winner)
    {
        if (WindowOf(data, winner.Fit.Cover) is { } window)
        {
            yield return window.Window == TransientWindow.Exponential
                ? $"The signal starts on {Wording.Day(data, window.Start)} and fades with a time scale of {Wording.Days(window.Duration)}."
                : $"The signal is on from {Wording.Day(data, window.Start)} to {Wording.Day(data, window.End)}.";
        }
    }

    // The sums from each start on follow from those of the next start. The cut after three time scales loses too little to matter here.
    private static Coverage Fading(Fitter fitter, Template template)
    {
        const int MostStarts = 400;
        var (nodes, whole, sums) = (fitter.Nodes, fitter.Data.Whole, fitter.Sums(template));
        var stride = (whole.To - whole.From) / MostStarts + 1;
        int[] edges = [.. Enumerable.Range(0, (whole.To - whole.From - 1) / stride + 1).Select(k => whole.From + k * stride), whole.To];
        var parts = sums.Between(nodes, whole, edges);
        (double F, int From, double Time) best = (double.NegativeInfinity, 0, 0);
        for (var k = 0; k < TimeScales; k++)
        {
            var time = nodes.Duration(whole) / Transient.ExponentialReach * Math.Pow(10, -Decades * k / TimeScales);
            SegmentSums total = default;
            for (var part = parts.Length - 1; part >= 0; part--)
            {
                total = parts[part] + total.Times(Math.Exp((nodes.Edges[edges[part]] - nodes.Edges[edges[part + 1]]) / time));
                best = total.F() is var f && f > best.F ? (f, edges[part], time) : best;
            }
        }

        var end = nodes.At(nodes.Edges[best.From] + Transient.ExponentialReach * best.Time);
        return new(best.From, Math.Clamp(end, best.From + 1, whole.To)) { FadingTime = best.Time };
    }
}
