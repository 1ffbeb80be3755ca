using GlitchSearch.Ladder;
using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>The way from the first rung to a rival, each step with the 2F that it had and the 2F that the rival's signal would give.</summary>
internal static class Stages
{
    public static LadderStage[] To(Fitter fitter, Rival rival)
    {
        var nodes = fitter.Nodes;
        var snr = fitter.RunningSnrSquared(rival.Fit);
        LadderStage Stage(string name, Template template, Coverage cover, double coherenceTime)
        {
            var sums = fitter.Sums(template);
            var edges = nodes.Segments(coherenceTime, cover.From, cover.To);
            var parts = edges.Skip(1).Select((end, k) => sums.Total(nodes, cover, edges[k], end)).ToArray();

            // A segment that is too short to part the polarisations counts 4, whatever it holds.
            var signal = parts.Select((part, k) => part.Matrix.IsDegenerate ? 0 : Enumerable.Range(edges[k], edges[k + 1] - edges[k])
                .Sum(node => (snr[node + 1] - snr[node]) * Math.Pow(rival.Fit.Cover.Weight(nodes, node), 2))).Sum();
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

        LadderStage Coherent(string name, TrackFit fit) => Stage(name, fit.Template, fit.Cover, nodes.Edges[fit.Cover.To] - nodes.Edges[fit.Cover.From]);

        List<LadderStage> stages =
        [
            .. CoherenceLadder.Rungs(rival.Lock.Top).Reverse()
                .Select((rung, k) => Stage(k == 0 ? "Search the prior" : "Double the coherence time", rung.Template, rung.Cover, rung.CoherenceTime)),
            Coherent("Lock on to a stretch", rival.Lock.Fit),
        ];
        stages.AddRange(Lineage(rival).Reverse().Select(each => Coherent(each.Step, each.Fit)));
        return [.. stages.Where((stage, k) => k == 0 || Math.Abs(stage.TwoF - stages[k - 1].TwoF) > 0.05 || stage.Segments != stages[k - 1].Segments)];
    }

    private static IEnumerable<Rival> Lineage(Rival? rival)
    {
        for (; rival is not null; rival = rival.Parent)
        {
            yield return rival;
        }
    }
}
