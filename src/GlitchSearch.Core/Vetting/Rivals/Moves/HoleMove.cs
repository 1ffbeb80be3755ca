using GlitchSearch.Ladder;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>Where the signal is missing about an epoch, looks for a stretch between two glitches that the fit took for one.</summary>
internal sealed class HoleMove : IMove
{
    // Leaving a hole out must gain this much in ln L. Noise alone gains about 1 on each side of an epoch.
    private const double LeastGain = 4;

    public string Name => "Find a stretch in between";

    public IEnumerable<Func<Fitter, IEnumerable<Proposal>>> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch) =>
        Enumerable.Range(0, mayAddGlitch ? fit.GlitchCount : 0)
            .Where(index => fit.Template.Glitches[index].Decays.Count == 0)
            .Select(index => (Func<Fitter, IEnumerable<Proposal>>)(fitter => Fill(fitter, fit, index)));

    private static IEnumerable<Proposal> Fill(Fitter fitter, TrackFit fit, int index)
    {
        var nodes = fitter.Nodes;
        var prior = fitter.Data.Prior.Glitches;
        var glitches = fit.Template.Glitches;
        var epoch = nodes.At(glitches[index].Time);
        var earliest = (index > 0 ? nodes.At(glitches[index - 1].Time) : fit.Cover.From) + 1;
        var latest = (index + 1 < glitches.Count ? nodes.At(glitches[index + 1].Time) : fit.Cover.To) - 1;
        double[] lnLikelihood = [.. fitter.Running(fit.Template).Select(sums => 2 * sums.Overlap(fit.Amplitudes).Real - sums.SnrSquared(fit.Amplitudes) / 2)];
        var from = Enumerable.Range(earliest, Math.Max(0, epoch - earliest)).Append(epoch).MaxBy(node => lnLikelihood[node]);
        var to = Enumerable.Range(epoch, Math.Max(1, latest - epoch + 1)).MinBy(node => lnLikelihood[node]);
        if (lnLikelihood[from] - lnLikelihood[to] < LeastGain)
        {
            return [];
        }

        var last = glitches[index].At(nodes.Edges[to]);
        var before = fit with { Template = fit.Template.WithGlitch(index, last) };
        return StretchSearch.Run(fitter, before, from, to, nodes.Edges[from], prior.JumpRange.High, prior.SpinDownRange.High)
            .Where(peak => peak.Surprise > 0)
            .Select(peak =>
            {
                var first = prior.New(nodes.Edges[from], peak.Offset, peak.Slope);
                var carried = first.At(last.Time);
                var rest = prior.Fitted(new Glitch(last.Time, last.Jumps.Select((jump, order) => jump - carried.Jump(order))));
                var template = fit.Template.WithGlitch(index, rest);
                return new Proposal(fitter.Refine(template.WithGlitches(template.Glitches.Append(first)), fit.Level, fit.Cover));
            });
    }
}
