using GlitchSearch.Sampling;
using GlitchSearch.Statistics;

namespace GlitchSearch.Vetting;

/// <summary>The evidence for each epoch of one glitch. An epoch is an edge: the time between a node and the one before it.</summary>
/// <param name="First">The first edge that is possible.</param>
/// <param name="LnPriors">The logarithm of the prior probability of each edge from there on.</param>
/// <param name="LnEvidences">The logarithm of the evidence at each, at least.</param>
/// <param name="Fits">The fit that gives that evidence, once its epoch is moved there.</param>
internal sealed record EpochProfile(int First, double[] LnPriors, double[] LnEvidences, TrackFit[] Fits)
{
    // A recovery is carried back before its start by at most so many time scales.
    private const double MostTimeScales = 2;

    // The other parameters are fitted again where a fit's own profile has fallen by this much, down to this far below the top.
    private const double Fall = 3, Depth = 5;
    private const int MostRefits = 8;

    /// <summary>The logarithm of the posterior probability of each edge, but for a constant.</summary>
    public double[] LnMasses => LnEvidences.Plus(1, LnPriors);

    public int Best => First + Enumerable.Range(0, LnPriors.Length).MaxBy(k => LnEvidences[k] + LnPriors[k]);

    /// <summary>The logarithm of the evidence, summed over the epochs.</summary>
    public double LnEvidence => LogSum.Of(LnMasses);

    /// <summary>
    /// The profile with all else held, which is exact for a large glitch; null where the prior leaves the glitch no room.
    /// </summary>
    public static EpochProfile? Held(Fitter fitter, TrackFit fit, int glitch)
    {
        var (nodes, template) = (fitter.Nodes, fit.Template);
        var own = template.Glitches[glitch];
        var now = nodes.At(own.Time);
        if (fitter.Prior.Glitches.Epochs(glitch, fit.GlitchCount).Width == 0)
        {
            return new(now, [0], [fit.LnEvidence], [fit]);
        }

        var (first, last) = Room(fitter, fit, glitch);
        var cumulative = fitter.Prior.Glitches.EpochCumulative(glitch, fit.GlitchCount);
        double[] priors = [.. Enumerable.Range(first, Math.Max(0, last - first + 1))
            .Select(e => Math.Log(cumulative(nodes.Times[e]) - cumulative(nodes.Times[e - 1])))];
        if (!priors.Any(double.IsFinite))
        {
            return null;
        }

        // The sums with the glitch as early as it can be, and then node by node as late.
        var (low, high) = (Math.Min(first, now), Math.Max(last, now));
        var after = fitter.Sums(template.WithGlitch(glitch, low == now ? own : own.At(nodes.Edges[low])));
        var total = after.Total(nodes, fit.Cover);
        var later = after[low..high];
        var before = fitter.Sums(template.WithGlitch(glitch, high == now ? own : own.At(nodes.Edges[high])));
        var f = new double[high - low + 1];
        for (var edge = low; edge <= high; edge++)
        {
            f[edge - low] = total.F();
            total += edge < high ? (before[edge] - later[edge - low]).Times(fit.Cover.Weight(nodes, edge)) : default(SegmentSums);
        }

        return new(first, priors, [.. priors.Select((_, k) => fit.LnEvidence + f[first + k - low] - Math.Max(fit.F, f[now - low]))],
            [.. priors.Select(_ => fit)]);
    }

    /// <summary>The profile with the other parameters fitted again along the way, as a small glitch needs.</summary>
    public EpochProfile Refitted(Fitter fitter, TrackFit fit, int glitch)
    {
        var merged = this;
        foreach (var side in (int[])[-1, 1])
        {
            var (profile, current) = (this, fit);
            for (var refit = 0; refit < MostRefits
                && profile.Beyond(fitter.Nodes.At(current.Template.Glitches[glitch].Time), side) is { } edge; refit++)
            {
                current = fitter.Refine(Moved(fitter, current, glitch, edge));
                if (current.GlitchCount != fit.GlitchCount || Held(fitter, current, glitch) is not { } next)
                {
                    break;
                }

                (profile, merged) = (next, merged.With(next));
                if (current.LnEvidence < merged.LnEvidences.Max() - Depth)
                {
                    break;
                }
            }
        }

        return merged;
    }

    /// <summary>A fit with one glitch at an edge, and the same phase on both sides of the old epoch and the new.</summary>
    public static TrackFit Moved(Fitter fitter, TrackFit fit, int glitch, int edge)
    {
        var epochs = fitter.Prior.Glitches.Epochs(glitch, fit.GlitchCount);
        var time = Math.Clamp(fitter.Nodes.Edges[edge], epochs.Low, epochs.High);
        var own = fit.Template.Glitches[glitch];
        return time == own.Time ? fit : fit with { Template = fit.Template.WithGlitch(glitch, own.At(time)) };
    }

    // The edges that leave enough of the signal on both sides to tell that it is there.
    private static (int First, int Last) Room(Fitter fitter, TrackFit fit, int glitch)
    {
        var stretches = fitter.Nodes.Stretches(fit.Template);
        var (from, to) = (Math.Max(fit.Cover.From, stretches[glitch]), Math.Min(fit.Cover.To, stretches[glitch + 2]));
        if (to - from < 2)
        {
            return (1, 0);
        }

        var snr = fitter.RunningSnrSquared(fit);
        var least = Math.Max(1e-9, Math.Min(Resolution.LeastSnrSquared, (snr[to] - snr[from]) / 4));
        var own = fit.Template.Glitches[glitch];
        var earliest = own.Decays.Count == 0 ? 0 : fitter.Nodes.At(own.Time - MostTimeScales * own.Decays.Min(decay => decay.Time));
        return (Math.Max(earliest, Extension.NodeBeyond(snr, from, to - 1, least)), Extension.NodeBeyond(snr, to, from + 1, least));
    }

    // The first edge on one side beyond which the profile stays below its value at an edge, by the fall.
    private int? Beyond(int edge, int side)
    {
        var own = Math.Clamp(edge - First, 0, LnPriors.Length - 1);
        var k = side > 0 ? LnPriors.Length - 1 : 0;
        var end = k;
        while (k != own && (LnEvidences[k] < LnEvidences[own] - Fall || double.IsInfinity(LnPriors[k])))
        {
            k -= side;
        }

        return k == end || double.IsInfinity(LnPriors[k + side]) ? null : First + k + side;
    }

    private EpochProfile With(EpochProfile other)
    {
        var merged = this with { LnEvidences = [.. LnEvidences], Fits = [.. Fits] };
        for (var k = Math.Max(0, other.First - First); k < LnPriors.Length && k + First - other.First < other.LnPriors.Length; k++)
        {
            if (other.LnEvidences[k + First - other.First] > LnEvidences[k])
            {
                (merged.LnEvidences[k], merged.Fits[k]) = (other.LnEvidences[k + First - other.First], other.Fits[k + First - other.First]);
            }
        }

        return merged;
    }
}
