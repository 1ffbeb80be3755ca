using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>Searches the data that a fit leaves out for the same star at other spins, and joins what it finds by a glitch.</summary>
internal static class Continuation
{
    /// <summary>
    /// The squared SNR that a search is sure to find. Its threshold is about F = 22, a signal passes it nine times in ten at an
    /// SNR of sqrt(44) + 1.3, and the grids lose a quarter.
    /// </summary>
    public const double SureSnrSquared = 85;

    // A run is never shorter than this share of the signal, and the far ones are never more than twice so many.
    private const double LeastShare = 0.01;
    private const int MostRuns = 6;

    /// <summary>The fit with one more stretch, in the gap before one of its pieces or after the last; null if none is found.</summary>
    public static TrackFit? Find(Fitter fitter, TrackFit fit, int piece)
    {
        var tuning = Tuning.Default;
        var gap = Extension.Gap(fitter, fit, piece);
        var isLater = piece > 0;
        var (edge, end) = isLater ? gap : (gap.To, gap.From);
        var epoch = fitter.Nodes.Edges[edge];

        // The neighbour's own track goes on through the gap.
        var neighbour = isLater ? piece - 1 : 0;
        var glitches = fit.Template.Glitches;
        var carried = fit with { Template = fit.Template.WithGlitches(glitches.Take(neighbour)) };
        TrackFit Followed(StretchPeak peak) => Tracker.Extend(fitter, fitter.Refine(Joined(fitter, fit, piece, epoch, peak)));

        // A stretch must pay for its glitch, whose epoch is known to about a hundredth of the span.
        var needed = fit.LnWeightedEvidence - GlitchingHypothesis.LnOddsOfNext(fitter.Prior, fit.GlitchCount)
            + Math.Log(100) - tuning.MostLag / 2;
        List<StretchPeak> doubtful = [];
        foreach (var (from, to, mostJump) in Runs(fitter, carried, edge, end))
        {
            var peaks = StretchSearch.Run(fitter, carried, from, to, isLater, epoch, mostJump);
            if (peaks is [var loudest, ..] && loudest.Surprise > tuning.MostLag && Followed(loudest) is var sure
                && sure.LnWeightedEvidence > needed)
            {
                return sure;
            }

            doubtful.AddRange(peaks);
        }

        doubtful.AddRange(ByLadder(fitter, carried, gap, epoch));
        TrackFit? best = null;
        foreach (var peak in doubtful.Where(peak => peak.Surprise > tuning.Promising).OrderByDescending(peak => peak.Surprise)
            .Take(tuning.DoubtfulPeaks))
        {
            var followed = Followed(peak);
            best = followed.LnWeightedEvidence > (best?.LnWeightedEvidence ?? needed) ? followed : best;
            if (followed.LnWeightedEvidence > needed + tuning.Secure)
            {
                break;
            }
        }

        return best;
    }

    // A stretch whose phase wanders or recovers is coherent in no run, but its power adds up along a ladder.
    private static IEnumerable<StretchPeak> ByLadder(Fitter fitter, TrackFit carried, (int From, int To) gap, double epoch)
    {
        var prior = fitter.Prior.Glitches;
        var spins = carried.Template.SpinsAfter(carried.GlitchCount, epoch);
        var centre = new Template(carried.Template)
        {
            Glitches = [],
            Spins = spins.Freeze(),
            ReferenceTime = epoch,
            Wander = fitter.Prior.Centre.Wander
        };
        double HalfWidth(Parameter each) =>
            each is { Kind: ParameterKind.Spin, Order: < 2 } ? (each.Order == 0 ? prior.JumpRange : prior.SpinDownRange).High : 0;

        var level = new PriorLevel(centre,
            [.. Parameter.AllOf(centre).Select(each => new Axis(each, each.ValueIn(centre), HalfWidth(each)))], 0, 0);
        if (gap.To - gap.From >= StackSlidePlan.MostBlocks
            && SeedSearch.Within(fitter, level, new(gap.From, gap.To), Tuning.Default.QuickBudget) is { } found)
        {
            // The fit's own wandering goes on at some frequency, which is no part of the jump.
            var (template, (from, to)) = (found.Fit.Template, found.Fit.Cover);
            var middle = (fitter.Nodes.Edges[from] + fitter.Nodes.Edges[to]) / 2;
            var (offset, slope) = (template.Phase(middle).Frequency - carried.Template.Phase(middle).Frequency, template.F1 - centre.F1);
            yield return new(offset - slope * (middle - epoch), slope, from, to, found.LnOdds);
        }
    }

    // A glitch of no size is put into the gap, and the stretch that it makes is moved to the peak.
    private static TrackFit Joined(Fitter fitter, TrackFit fit, int piece, double epoch, StretchPeak peak)
    {
        var gap = Extension.Gap(fitter, fit, piece);
        var glitches = fit.Template.Glitches.ToList();
        if (piece > 0 && piece <= glitches.Count && fitter.Nodes.At(glitches[piece - 1].Time) < peak.To)
        {
            glitches[piece - 1] = glitches[piece - 1].At(fitter.Nodes.Edges[Math.Min(peak.To, gap.To)]);
        }

        glitches.Add(fitter.Prior.Glitches.New(epoch, 0, 0));
        var pieces = fit.Cover.Pieces.ToList();
        pieces.Insert(piece, (peak.From, peak.To));
        var template = fit.Template.WithGlitches(glitches).WithStretchShifted(piece, [peak.Offset, peak.Slope], epoch);
        return fit with { Template = template, Cover = fit.Cover.With(pieces) };
    }

    // The runs of nodes in the order of their search, each with the largest jump to try: near the edge first, then further off.
    private static IEnumerable<(int From, int To, double MostJump)> Runs(Fitter fitter, TrackFit fit, int edge, int end)
    {
        var snr = fitter.RunningSnrSquared(fit);
        var left = Math.Abs(snr[end] - snr[edge]);
        var usual = fitter.Prior.Glitches.JumpRange.High;
        var brief = Math.Max(Tuning.Default.Runs.Short, LeastShare * snr[^1]);
        var sure = Math.Max(Tuning.Default.Runs.Long, 2 * LeastShare * snr[^1]);
        var far = Math.Max(Tuning.Default.Runs.Long, left / MostRuns);
        List<(double Skipped, double Length, double MostJump)> runs = [(0, brief, usual), (0, sure, usual)];
        for (var skipped = far / 2; skipped < left - far / 2; skipped += far / 2)
        {
            runs.Add((Math.Max(0, Math.Min(skipped, left - far)), far, usual));
        }

        runs.Add((Math.Max(0, left - 1.3 * brief), 1.3 * brief, usual));
        runs.Add((0, sure, Math.Max(usual, Math.Min(GlitchPrior.Tail * fitter.Prior.Science.LargestJump, fitter.Data.RoomOnBothSides))));
        return runs
            .Select(run => (Near: Extension.NodeBeyond(snr, edge, end, run.Skipped),
                Far: Extension.NodeBeyond(snr, edge, end, run.Skipped + run.Length), run.MostJump))
            .Where(run => run.Near != run.Far)
            .Select(run => (Math.Min(run.Near, run.Far), Math.Max(run.Near, run.Far), run.MostJump))
            .Distinct();
    }
}
