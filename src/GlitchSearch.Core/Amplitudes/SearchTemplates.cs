using GlitchSearch.Sampling;
using GlitchSearch.Signals;

namespace GlitchSearch.Searches;

/// <summary>
/// The nodes of an integral over a search's prior. The chain, which follows exp(F) and not the amplitude priors, only says
/// where to put them: they come from heavy-tailed distributions fitted to it, and carry importance weights.
/// </summary>
internal static class SearchTemplates
{
    private const int FittedSamples = 4000;

    /// <summary>Templates, each with the logarithm of the share of the prior that it stands for. The same chain gives the same.</summary>
    public static (Template Template, double LnShare)[] Draw(SearchModel model, McmcResult search, int count)
    {
        var map = model.Map;
        var proposal = StudentMixture.Fit(Points(map, search));
        var lnNorm = Math.Log(count * map.OrderedProbability());
        var random = new RandomStream(0);
        var point = new double[map.Free.Length];
        List<(Template, double)> nodes = [];
        for (var i = 0; i < count; i++)
        {
            proposal.Draw(point, 1, ref random);
            if (point.Any(x => x is not (> 0 and < 1)))
            {
                continue;
            }

            var values = map.Medians();
            map.ToValues(point, values);
            if (map.IsOrdered(values))
            {
                nodes.Add((map.ToTemplate(values), -Math.Log(proposal.Density(point, 1)) - lnNorm));
            }
        }

        return [.. nodes];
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
