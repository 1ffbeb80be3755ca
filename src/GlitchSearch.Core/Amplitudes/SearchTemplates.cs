using GlitchSearch.Sampling;
using GlitchSearch.Signals;
using GlitchSearch.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The nodes of an integral over a search's prior, by importance sampling. The chain only says where to look: many points come
/// from heavy-tailed distributions fitted to it, and exp(F), which costs little, picks the few whose amplitudes are integrated.
/// A chain that has not converged may hardly have visited its loudest peak, so that peak is explored anew and gets its own points.
/// </summary>
internal static class SearchTemplates
{
    private const int FittedSamples = 4000, Proposals = 24_000, Chunk = 500;

    // One point in so many is drawn about the loudest peak.
    private const int PeakEvery = 4;
    private const int PeakWalkers = 40, PeakSweeps = 60, KeptSweeps = 25;

    // The antenna patterns give a signal side peaks at up to so many multiples of the sidereal frequency.
    private const int Sidebands = 4;
    private const double SiderealFrequency = 1 / 86164.0905;

    /// <summary>Templates, each with the logarithm of the share of the prior that it stands for. The same chain gives the same.</summary>
    public static (Template Template, double LnShare)[] Draw(WhitenedData whitened, SearchSpace space, McmcResult search, int count, RunContext context)
    {
        // Phase jumps are integrated with the amplitudes, so they are no coordinates here.
        var model = new SearchModel(whitened, space with { Coherent = false }) { Templates = Proposals };
        var map = model.Map;
        var ofChain = StudentMixture.Fit(Points(map, search));
        var ofPeak = StudentMixture.Fit(AboutPeak(model, search.Best), mostClusters: 4);
        double Density(ReadOnlySpan<double> point) => (ofPeak.Density(point, 1) + (PeakEvery - 1) * ofChain.Density(point, 1)) / PeakEvery;

        var points = new Population(Proposals, map.Free.Length);
        var lnWeights = new double[Proposals];
        context.For(Proposals / Chunk, model.CreateLikelihood, (chunk, likelihood) =>
        {
            context.Report("Choosing templates", (double)chunk * Chunk / Proposals);
            var random = new RandomStream(0, chunk);
            for (var i = chunk * Chunk; i < (chunk + 1) * Chunk; i++)
            {
                (i % PeakEvery == 0 ? ofPeak : ofChain).Draw(points[i], 1, ref random);
                var isInside = points[i].ToArray().All(x => x is > 0 and < 1);
                points.LnLikelihoods[i] = isInside ? LnGuess(likelihood.LnLikelihood(points[i]), map.GlitchCount) : double.NegativeInfinity;
                lnWeights[i] = isInside ? points.LnLikelihoods[i] - Math.Log(Density(points[i])) : double.NegativeInfinity;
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

    // The posterior about the loudest template, or about a louder one of which that is a sideband.
    private static Population AboutPeak(SearchModel model, Template best)
    {
        var map = model.Map;
        var likelihood = model.CreateLikelihood();
        double[] Shifted(int harmonic)
        {
            var values = map.Model.ValuesOf(best);
            var point = new double[map.Free.Length];
            values[0] += harmonic * SiderealFrequency;
            map.ToPoint(values, point);
            return Array.ConvertAll(point, x => Math.Clamp(x, 1e-15, 1 - 1e-15));
        }

        var centre = Enumerable.Range(-Sidebands, 2 * Sidebands + 1).Select(Shifted).MaxBy(point => likelihood.LnLikelihood(point))!;
        var random = new RandomStream(0, -1);
        var walkers = new Climber(model).Scatter(centre, PeakWalkers, 0.3, likelihood, ref random);
        var metropolis = new Metropolis(likelihood, centre.Length);
        var kept = new Population(PeakWalkers * KeptSweeps, centre.Length);
        for (var sweep = KeptSweeps - PeakSweeps; sweep < KeptSweeps; sweep++)
        {
            metropolis.Sweep(walkers, 1, 1, ref random);
            for (var walker = 0; walker < PeakWalkers && sweep >= 0; walker++)
            {
                walkers[walker].CopyTo(kept[sweep * PeakWalkers + walker]);
            }
        }

        return kept;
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
