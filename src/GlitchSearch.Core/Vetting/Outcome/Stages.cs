using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>The way from the first rung to a rival, each step with its 2F and what the rival's signal would give.</summary>
internal static class Stages
{
    public static LadderStage[] To(Fitter fitter, PhaseLock locked, Explanation rival)
    {
        var nodes = fitter.Nodes;
        var snr = fitter.RunningSnrSquared(rival.Fit);
        double SnrSquaredAt(int node) => (snr[node + 1] - snr[node]) * Math.Pow(rival.Fit.Cover.Weight(nodes, node), 2);
        double SnrSquaredIn(int from, int to, Coverage cover) =>
            Enumerable.Range(from, to - from).Where(node => cover.Weight(nodes, node) > 0).Sum(SnrSquaredAt);

        LadderStage Stage(string name, Template template, Coverage cover, double coherenceTime)
        {
            var edges = nodes.Segments(coherenceTime, cover.From, cover.To);
            var parts = fitter.Sums(template).Between(nodes, cover, edges);

            // A segment that is too short to part the polarisations counts 4, whatever it holds.
            var signal = parts.Select((part, k) => part.Matrix.IsDegenerate ? 0 : SnrSquaredIn(edges[k], edges[k + 1], cover)).Sum();
            return new()
            {
                Name = name,
                Segments = parts.Length,
                CoherenceTime = coherenceTime,
                StartTime = nodes.Edges[cover.From],
                EndTime = nodes.Edges[cover.To],
                GlitchCount = template.Glitches.Count,
                TwoF = parts.Sum(part => part.TwoF),
                ExpectedTwoF = 4 * parts.Length + signal,
            };
        }

        LadderStage Coherent(string name, TrackFit fit) => Stage(name, fit.Template, fit.Cover, nodes.Duration(fit.Cover));
        LadderStage OfRung(Rung rung) =>
            Stage(rung.Below is null ? "Search the prior" : "Double the coherence time", rung.Template, rung.Cover, rung.CoherenceTime);

        LadderStage[] stages =
        [
            .. CoherenceLadder.Rungs(locked.Top).Reverse().Select(OfRung),
            .. rival.Lineage.Select(each => Coherent(each.Step, each.Start)),
            Coherent(rival.Step, rival.Fit),
        ];
        return [.. stages.Where((stage, k) => k == 0 || Differ(stage, stages[k - 1]))];
    }

    private static bool Differ(LadderStage x, LadderStage y) => Math.Abs(x.TwoF - y.TwoF) > 0.05 || x.Segments != y.Segments;
}
