using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The nodes of an integral over a search's prior, by importance sampling. The chain only says where to look: many points come
/// from heavy-tailed distributions fitted to it, and exp(F), which costs little, picks the few whose amplitudes are integrated.
/// </summary>
internal static class SearchTemplates
{
    private const int FittedSamples = 4000, Proposals = 24_000, Chunk = 500;

    /// <summary>Templates, each with the logarithm of the share of the prior that it stands for. The same chain gives the same.</summary>
    public static (Template Template, double LnShare)[] Draw(WhitenedData whitened, SearchSpace space, McmcResult search, int count, RunContext context)
    {
        // Phase jumps are integrated with the amplitudes, so they are no coordinates here.
        var model = new SearchModel(whitened, space with { Coherent = false }) { Templates = Proposals };
        var map = model.Map;
        var proposal = StudentMixture.Fit(Points(map, search));
        var points = new Population(Proposals, map.Free.Length);
        var lnWeights = new double[Proposals];
        context.For(Proposals / Chunk, model.CreateLikelihood, (chunk, likelihood) =>
        {
            context.Report("Choosing templates", (double)chunk * Chunk / Proposals);
            var random = new RandomStream(0, chunk);
            for (var i = chunk * Chunk; i < (chunk + 1) * Chunk; i++)
            {
                proposal.Draw(points[i], 1, ref random);
                var isInside = points[i].ToArray().All(x => x is > 0 and < 1);
                points.LnLikelihoods[i] = isInside ? LnGuess(likelihood.LnLikelihood(points[i]), map.GlitchCount) : double.NegativeInfinity;
                lnWeights[i] = isInside ? points.LnLikelihoods[i] - Math.Log(proposal.Density(points[i], 1)) : double.NegativeInfinity;
            }
        });

        // Equal steps through the running weight; a point that holds several steps stands for as many.
        var lnTotal = LogSum.Of(lnWeights);
        var lnStep = lnTotal - Math.Log(count * (double)Proposals * map.OrderedProbability());
        List<(Template, double)> nodes = [];
        var running = 0.5;
        for (var i = 0; i < Proposals; i++)
        {
            running += count * Math.Exp(lnWeights[i] - lnTotal);
            var steps = Math.Floor(running);
            running -= steps;
            if (steps > 0)
            {
                var values = map.Medians();
                map.ToValues(points[i], values);
                nodes.Add((map.ToTemplate(values), Math.Log(steps) + lnStep - points.LnLikelihoods[i]));
            }
        }

        return [.. nodes];
    }

    // About how the evidence grows with F: each set of fitted amplitudes costs a factor F^(3/2). Any guess gives the same integral.
    private static double LnGuess(double f, int glitches)
    {
        var power = 1.5 * (glitches + 1);
        return f > 0 ? f - power * Math.Log(1 + f / power) : f;
    }

    private static Population Points(ParameterMap map, McmcResult search)
    {
        var chain = search.Chain;
        var points = new Population(Math.Min(FittedSamples, chain.SampleCount), map.Free.Length);
        var values = map.Medians();
        for (var i = 0; i < points.Count; i++)
        {
            // A stride that no number of walkers divides, so that every walker has its say.
            var sample = chain.BurnIn * chain.Walkers + (int)(i * 1_000_003L % chain.SampleCount);
            for (var k = 0; k < map.Free.Length; k++)
            {
                values[map.Free[k]] = chain.Values[k][sample];
            }

            map.ToPoint(values, points[i]);
        }

        return points;
    }
}
