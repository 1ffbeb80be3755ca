using System.Buffers;
using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Ladder;

/// <summary>F against the epoch of one glitch, with the phase on either side of it held. Two demodulations give every epoch.</summary>
/// <param name="Times">The epochs that were tried, each at the edge of a node.</param>
/// <param name="Cells">The span of time that each stands for.</param>
/// <param name="LnPriors">The logarithm of the prior probability of each cell.</param>
/// <param name="Gains">F at each, less that of the fit.</param>
internal sealed record EpochProfile(double[] Times, Interval[] Cells, double[] LnPriors, double[] Gains)
{
    // A decay that is carried back further than so many time scales has nothing to do with the fit any more.
    private const double MostDecayTimes = 2;

    /// <summary>Occam's factor of the epoch; zero for a fixed one.</summary>
    public double LnOccam => LogSum.Of([.. Gains.Zip(LnPriors, (gain, lnPrior) => gain + lnPrior)]);

    /// <summary>The epoch of the largest F.</summary>
    public double Best => Times[Array.IndexOf(Gains, Gains.Max())];

    /// <summary>The profile; null where the prior or the neighbours leave the glitch no room.</summary>
    public static EpochProfile? Of(Fitter fitter, TrackFit fit, int index)
    {
        var nodes = fitter.Nodes;
        var glitch = fit.Template.Glitches[index];
        var prior = fitter.Data.Prior.Glitches;
        var allowed = prior.Epochs(index, fit.GlitchCount);
        if (allowed.Width == 0)
        {
            return glitch.Time == allowed.Low ? new([glitch.Time], [allowed], [0], [0]) : null;
        }

        var (first, last) = Room(fitter, fit, index, allowed);
        if (first > last)
        {
            return null;
        }

        var cumulative = prior.EpochCumulative(index, fit.GlitchCount);
        Interval CellAt(int edge) => new(Math.Max(allowed.Low, nodes.Times[edge - 1]), Math.Min(allowed.High, nodes.Times[edge]));
        double LnPrior(Interval cell) => Math.Log(Math.Max(1e-300, cumulative(cell.High) - cumulative(cell.Low)));

        int[] edges = [.. Enumerable.Range(first, last - first + 1)];
        double[] times = [.. edges.Select(edge => Math.Clamp(nodes.Edges[edge], allowed.Low, allowed.High))];
        Interval[] cells = [.. edges.Select(CellAt)];
        return new(times, cells, [.. cells.Select(LnPrior)], GainsAt(fitter, fit, index, first, last));
    }

    /// <summary>The fit with each epoch at its best; null where a glitch has no room.</summary>
    public static (TrackFit Fit, EpochProfile[] Profiles)? Settle(Fitter fitter, TrackFit fit)
    {
        var profiles = new EpochProfile[fit.GlitchCount];
        var movesLeft = 4 * profiles.Length;
        for (var index = 0; index < profiles.Length; index++)
        {
            if (Of(fitter, fit, index) is not { } profile)
            {
                return null;
            }

            profiles[index] = profile;
            var glitch = fit.Template.Glitches[index];
            var isOutside = glitch.Time < profile.Cells[0].Low || glitch.Time > profile.Cells[^1].High;
            var shouldMove = (isOutside || profile.Gains.Max() > 0.3) && profile.Best != glitch.Time;
            if (shouldMove && movesLeft > 0)
            {
                fit = fitter.Refine(fit.Template.WithGlitch(index, glitch.At(profile.Best)), fit.Level, fit.Cover);
                movesLeft--;

                // Every profile has changed, so start again from the first glitch.
                index = -1;
            }
        }

        return (fit, profiles);
    }

    // With the glitch at the first edge, the nodes up to the last all come after it. Each later edge moves one before it.
    private static double[] GainsAt(Fitter fitter, TrackFit fit, int index, int first, int last)
    {
        var nodes = fitter.Nodes;
        var glitch = fit.Template.Glitches[index];
        SegmentSums[] WithGlitchAt(int edge) => fitter.Sums(fit.Template.WithGlitch(index, glitch.At(nodes.Edges[edge])));

        var before = ArrayPool<SegmentSums>.Shared.Rent(last - first);
        WithGlitchAt(last).AsSpan(first..last).CopyTo(before);
        var after = WithGlitchAt(first);
        var total = after.Total(nodes, fit.Cover);
        var gains = new double[last - first + 1];
        gains[0] = total.F() - fit.F;
        for (var node = first; node < last; node++)
        {
            var weight = fit.Cover.Weight(nodes, node);
            total += before[node - first].Times(weight) - after[node].Times(weight);
            gains[node - first + 1] = total.F() - fit.F;
        }

        ArrayPool<SegmentSums>.Shared.Return(before);
        return gains;
    }

    // The first and last edge at which the glitch leaves a stretch on each side that the data can tell.
    private static (int First, int Last) Room(Fitter fitter, TrackFit fit, int index, Interval allowed)
    {
        var nodes = fitter.Nodes;
        var glitch = fit.Template.Glitches[index];
        var stretches = nodes.Stretches(fit.Template);
        var start = Math.Max(fit.Cover.From, stretches[index]);
        var end = Math.Min(fit.Cover.To, stretches[index + 2]);
        if (start + 1 >= end)
        {
            return (1, 0);
        }

        var snr = fitter.RunningSnrSquared(fit);
        var least = Math.Min(Windows.LeastSnrSquared, (snr[end] - snr[start]) / 4);
        var earliest = glitch.Decays.Select(decay => glitch.Time - MostDecayTimes * decay.Time).Append(allowed.Low).Max();
        var first = Math.Max(start + 1, nodes.At(earliest));
        var last = Math.Min(end - 1, nodes.At(allowed.High));
        while (first < last && snr[first] - snr[start] < least)
        {
            first++;
        }

        while (first < last && snr[end] - snr[last] < least)
        {
            last--;
        }

        return (first, last);
    }
}
