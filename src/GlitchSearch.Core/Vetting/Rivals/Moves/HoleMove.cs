using GlitchSearch.Ladder;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>Where the signal is missing about an epoch, looks for a stretch between two glitches that the fit took for one.</summary>
internal sealed class HoleMove : IMove
{
    // Leaving a hole out must gain this much in ln L. Noise alone gains about 1 on each side of an epoch.
    private const double LeastGain = 4;

    public string Name => "Find a stretch in between";

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        foreach (var (index, glitch) in fit.Template.Glitches.Index())
        {
            if (mayAddGlitch && glitch.Decays.Count == 0)
            {
                yield return fitter => Fill(fitter, fit, index);
            }
        }
    }

    private static IEnumerable<Proposal> Fill(Fitter fitter, TrackFit fit, int index)
    {
        var nodes = fitter.Nodes;
        var prior = fitter.Data.Prior.Glitches;
        var glitches = fit.Template.Glitches;
        var epoch = nodes.At(glitches[index].Time);
        var earliest = (index > 0 ? nodes.At(glitches[index - 1].Time) : fit.Cover.From) + 1;
        var latest = (index + 1 < glitches.Count ? nodes.At(glitches[index + 1].Time) : fit.Cover.To) - 1;

        // The running ln L of the whole signal against half of it, which a sidereal sideband may keep. It falls where the signal
        // is missing: from its top before the epoch to its bottom after it.
        double LnLikelihood(SegmentSums sums) => sums.Overlap(fit.Amplitudes).Real - 3 * sums.SnrSquared(fit.Amplitudes) / 8;

        double[] lnLikelihood = [.. fitter.Running(fit.Template).Select(LnLikelihood)];
        var from = Enumerable.Range(earliest, Math.Max(0, epoch - earliest)).Append(epoch).MaxBy(node => lnLikelihood[node]);
        var to = Enumerable.Range(epoch, Math.Max(1, latest - epoch + 1)).MinBy(node => lnLikelihood[node]);
        if (lnLikelihood[from] - lnLikelihood[to] < LeastGain)
        {
            return [];
        }

        var last = glitches[index].At(nodes.Edges[to]);
        var before = fit with { Template = fit.Template.WithGlitch(index, last) };
        var peaks = StretchSearch.Run(fitter, before, from, to, nodes.Edges[from], prior.JumpRange.High, prior.SpinDownRange.High);
        return peaks.Where(peak => peak.Surprise > 0).Select(peak => Split(fitter, fit, index, last, peak));
    }

    // Two glitches in place of one: the first leads to the stretch that was found, and the second on to the spins of the last.
    private static Proposal Split(Fitter fitter, TrackFit fit, int index, Glitch last, StretchPeak peak)
    {
        var prior = fitter.Data.Prior.Glitches;
        var first = prior.New(fitter.Nodes.Edges[peak.From], peak.Offset, peak.Slope);
        var carried = first.At(last.Time);
        var second = prior.Fitted(new Glitch(last.Time, last.Jumps.Select((jump, order) => jump - carried.Jump(order))));
        var template = fit.Template.WithGlitch(index, second);
        return new(fitter.Refine(template.WithGlitches(template.Glitches.Append(first)), fit.Level, fit.Cover));
    }
}
