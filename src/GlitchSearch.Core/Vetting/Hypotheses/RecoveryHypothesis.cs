using GlitchSearch.Searches;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>A part of a glitch's jump that decays exponentially. Without it a recovery would be counted as further glitches.</summary>
internal sealed class RecoveryHypothesis : IHypothesis
{
    // Vela's recoveries take up to three terms, of which a wave's phase shows two at best.
    private const int MostTerms = 2;

    // The time scales that are tried; the fit finds the right one from the nearest.
    private const int TimeScales = 7;

    // A recovery that adds less to 2F than this is part of the glitch without one.
    private const double LeastChiSquared = 9;

    /// <summary>
    /// The start with the recovery that gains most, after one of some glitches of the series' template or of a rival; null for none.
    /// </summary>
    public static TrackFit? Added(Fitter fitter, PhaseSeries series, IEnumerable<SpinWalk> walks, IEnumerable<int> glitches,
        Template? rival = null)
    {
        var (prior, template) = (fitter.Prior, rival ?? series.About.Template);
        var times = prior.Glitches.DecayTimes;
        (int Glitch, double Time)[] trials =
        [
            .. glitches.Where(glitch =>
                prior.Glitches.MayRecover && template.Glitches[glitch] is { Decays.Count: < MostTerms } own && !own.IsPhaseStep())
                .SelectMany(glitch => Enumerable.Range(0, TimeScales)
                    .Select(k => (glitch, times.Low * Math.Pow(times.High / times.Low, (k + 0.5) / TimeScales)))),
        ];
        if (trials.Length == 0)
        {
            return null;
        }

        var columns = Array.ConvertAll(trials, trial =>
            Array.ConvertAll(series.Times, time => new Decay(1, trial.Time).Cycles(time - template.Glitches[trial.Glitch].Time)));
        var model = new LinearModel(prior, series, template, series.About.Level);
        (double LnEvidence, SpinWalk Walk, int Trial) best = (double.NegativeInfinity, TrackFit.Steady, -1);
        foreach (var walk in walks)
        {
            var solver = new PhaseSolver(model, walk);
            var solution = solver.Linear(countsCycles: rival is not null);
            var lnEvidence = solver.LnEvidence(solution, countsCycles: false) + WanderingHypothesis.LnPrior(prior, walk);
            foreach (var (trial, column) in columns.Index())
            {
                var chiSquared = solver.Gain(solution, column);
                best = chiSquared > LeastChiSquared && lnEvidence + chiSquared / 2 > best.LnEvidence
                    ? (lnEvidence + chiSquared / 2, walk, trial)
                    : best;
            }
        }

        if (best.Trial < 0)
        {
            return null;
        }

        var (index, scale) = trials[best.Trial];
        var recovering = template.Glitches[index].With(decays: [.. template.Glitches[index].Decays, new(0, scale)]);
        return fitter.Recast(series, template.WithGlitch(index, recovering), [best.Walk], [series.About.Level]);
    }

    public IEnumerable<Proposal> Propose(Fitter fitter, Explanation from, double floor)
    {
        var (prior, template) = (fitter.Prior, from.Template);
        var walks = WanderingHypothesis.UpTo(prior, from.Fit.Walk);
        if (Added(fitter, from.Series, walks, Enumerable.Range(0, from.Fit.GlitchCount)) is { } added
            && Scales.MayReach(from, added, floor))
        {
            yield return new("Let a glitch recover", added);
        }

        foreach (var (index, glitch) in template.Glitches.Index()
            .Where(each => each.Item.Decays.Count > (prior.Glitches.AlwaysRecovers ? 1 : 0)))
        {
            var simpler = glitch.With(decays: [.. glitch.Decays.OrderByDescending(decay => Math.Abs(decay.F0) * decay.Time).SkipLast(1)]);
            var start = fitter.Recast(from.Series, template.WithGlitch(index, simpler), WanderingHypothesis.From(prior, from.Fit.Walk),
                [from.Fit.Level]);
            if (Scales.MayReach(from, start, floor))
            {
                yield return new("Do without a recovery", start);
            }
        }
    }

    public double LnPriorOdds(Fitter fitter, TrackFit fit)
    {
        var prior = fitter.Prior;
        int Expected(Glitch glitch) =>
            Math.Max(prior.Glitches.AlwaysRecovers ? 1 : 0, prior.Glitches.StatedAt(glitch.Time)?.Decays.Count ?? 0);

        var count = fit.Template.Glitches.Sum(glitch => Math.Max(0, glitch.Decays.Count - Expected(glitch)));
        return count == 0 ? 0 : count * Math.Log(prior.Science.RecoveryProbability / (1 - prior.Science.RecoveryProbability));
    }

    public double LnFactor(PhaseSolver solver, PhaseSolution solution)
    {
        var (prior, axes, values) = (solver.Model.Prior, solver.Model.Coordinates.Axes, solver.Model.ValuesAt(solution.Offsets));
        var sizes = Enumerable.Range(0, axes.Length).Where(i => axes[i] is { Parameter.Kind: ParameterKind.DecayF0, Given: null });
        return sizes.Sum(i => Resolution.LnResolved(solver.ChiSquared(values, [i]), 0, prior.Science.ModelError * 2 * solution.F));
    }

    public IEnumerable<string> Describe(OutlierData data, Explanation winner) =>
        winner.Template.Glitches.Where(glitch => glitch.Decays.Count > 0).Select(glitch =>
            $"Of the jump on {Wording.Day(data, glitch.Time)}, a part of {Wording.Short(glitch.DecayF0)} Hz heals with a time scale of "
            + $"{string.Join(" and one of ", glitch.Decays.Select(decay => Wording.Days(decay.Time)))}.");
}
