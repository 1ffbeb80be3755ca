using GlitchSearch.Ladder;
using GlitchSearch.Sampling;

namespace GlitchSearch.Vetting;

/// <summary>Tries a glitch too small to have broken the phase, from no jump at all, at epochs across the window.</summary>
/// <param name="epochs">How many epochs to try.</param>
internal sealed class SmallGlitchMove(int epochs = 14) : IMove
{
    // Where the sum over epochs rests on at least this many, it is the better estimate of the evidence.
    private const double LeastEffectiveEpochs = 2;

    public string Name => "Add a small glitch";

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        if (!mayAddGlitch)
        {
            yield break;
        }

        yield return fitter => Try(fitter, fit, data.Levels[0]);
        if (fit.Level != data.Levels[0])
        {
            yield return fitter => Try(fitter, fit, fit.Level);
        }
    }

    private IEnumerable<Proposal> Try(Fitter fitter, TrackFit fit, PriorLevel level)
    {
        var prior = fitter.Data.Prior.Glitches;
        TrackFit FitAt(double time)
        {
            var template = fit.Template.WithGlitches(fit.Template.Glitches.Append(prior.New(time, 0, 0)));
            return fitter.Refine(template, level, fit.Cover, new() { MostSteps = 4 });
        }

        var cells = Cells(fitter, fit);
        if (cells.Length == 0)
        {
            return [];
        }

        TrackFit[] trials = [.. cells.Select(cell => FitAt(cell.Time))];
        double[] terms = [.. trials.Zip(cells, (trial, cell) => trial.LnEvidence + cell.LnPrior)];
        var best = trials[Array.IndexOf(terms, terms.Max())];
        var isResolved = fit.GlitchCount == 0 && LogSum.EffectiveCount(terms) >= LeastEffectiveEpochs;
        var lnEvidence = isResolved ? LogSum.Of(terms) + level.LnWeight : double.NegativeInfinity;
        return [new(fitter.Refine(best.Template, level, fit.Cover), lnEvidence)];
    }

    // The middles of equal cells of the epochs that prior and window allow, each with the logarithm of its cell's probability.
    private (double Time, double LnPrior)[] Cells(Fitter fitter, TrackFit fit)
    {
        var nodes = fitter.Nodes;
        var prior = fitter.Data.Prior.Glitches;
        var allowed = prior.Epochs(0, 1);
        var start = Math.Max(allowed.Low, nodes.Edges[fit.Cover.From]);
        var width = (Math.Min(allowed.High, nodes.Edges[fit.Cover.To]) - start) / epochs;
        if (width < 0)
        {
            return [];
        }

        // A glitch must leave some signal between itself and each edge or other glitch.
        var snr = fitter.RunningSnrSquared(fit);
        int[] breaks = [fit.Cover.From, fit.Cover.To, .. nodes.AtGlitches(fit.Template)];
        var least = Math.Min(Windows.LeastSnrSquared, (snr[fit.Cover.To] - snr[fit.Cover.From]) / (4 * breaks.Length));
        bool HasRoom(double time) => breaks.All(node => Math.Abs(snr[nodes.At(time)] - snr[node]) > least);

        var cumulative = prior.EpochCumulative(0, 1);
        double LnPrior(double time) => width > 0 ? Math.Log(cumulative(time + width / 2) - cumulative(time - width / 2)) : 0;

        var middles = Enumerable.Range(0, epochs).Select(k => start + (k + 0.5) * width).Distinct();
        return [.. middles.Where(HasRoom).Select(time => (time, LnPrior(time)))];
    }
}
