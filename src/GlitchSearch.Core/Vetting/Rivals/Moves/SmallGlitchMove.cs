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

    public IEnumerable<Func<Fitter, IEnumerable<Proposal>>> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch) =>
        data.Levels.Take(1).Append(fit.Level).Distinct()
            .Where(_ => mayAddGlitch)
            .Select(level => (Func<Fitter, IEnumerable<Proposal>>)(fitter => Try(fitter, fit, level)));

    private IEnumerable<Proposal> Try(Fitter fitter, TrackFit fit, PriorLevel level)
    {
        var nodes = fitter.Nodes;
        var prior = fitter.Data.Prior.Glitches;
        var allowed = prior.Epochs(0, 1);
        var snr = fitter.RunningSnrSquared(fit);
        var start = Math.Max(allowed.Low, nodes.Edges[fit.Cover.From]);
        var cell = (Math.Min(allowed.High, nodes.Edges[fit.Cover.To]) - start) / epochs;
        int[] breaks = [fit.Cover.From, fit.Cover.To, .. fit.Template.Glitches.Select(glitch => nodes.At(glitch.Time))];
        var least = Math.Min(Windows.LeastSnrSquared, (snr[fit.Cover.To] - snr[fit.Cover.From]) / (4 * breaks.Length));
        var options = new FitOptions { MostSteps = 4 };
        var cumulative = prior.EpochCumulative(0, 1);
        var trials = Enumerable.Range(0, cell < 0 ? 0 : epochs)
            .Select(k => start + (k + 0.5) * cell)
            .Distinct()
            .Where(time => breaks.All(node => Math.Abs(snr[nodes.At(time)] - snr[node]) > least))
            .Select(time => (
                Fit: fitter.Refine(fit.Template.WithGlitches(fit.Template.Glitches.Append(prior.New(time, 0, 0))), level, fit.Cover, options),
                LnMass: cell > 0 ? Math.Log(cumulative(time + cell / 2) - cumulative(time - cell / 2)) : 0))
            .ToArray();
        if (trials.Length == 0)
        {
            yield break;
        }

        double[] terms = [.. trials.Select(trial => trial.Fit.LnEvidence + trial.LnMass)];
        var best = trials[Array.IndexOf(terms, terms.Max())].Fit;
        var isResolved = fit.GlitchCount == 0 && LogSum.EffectiveCount(terms) >= LeastEffectiveEpochs;
        yield return new(fitter.Refine(best.Template, level, fit.Cover), isResolved ? LogSum.Of(terms) + level.LnWeight : double.NegativeInfinity);
    }
}
