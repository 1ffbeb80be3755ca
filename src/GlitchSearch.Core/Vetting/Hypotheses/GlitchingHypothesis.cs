using GlitchSearch.Astronomy;
using GlitchSearch.Sampling;
using GlitchSearch.Searches;
using GlitchSearch.Signals;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace GlitchSearch.Vetting;

/// <summary>
/// Glitches: jumps in frequency, spin-down and phase at random times. A star's rate is drawn from a gamma distribution, so their number
/// is negative binomial, and a star that has glitched is likelier to do so again. <see cref="GlitchPrior"/> has their sizes.
/// </summary>
internal sealed class GlitchingHypothesis : IHypothesis
{
    private const double SecondsPerYear = 365.25 * GpsTime.SecondsPerDay;

    // The shape of the distribution of rates. Most pulsars have never been seen to glitch, and a few do so several times a year.
    private const double Shape = 0.2;

    /// <summary>The logarithm of the prior odds of one more glitch than so many.</summary>
    public static double LnOddsOfNext(OutlierPrior prior, int count)
    {
        var mean = prior.Science.GlitchRate * prior.Span / SecondsPerYear;
        return Math.Log((Shape + count) / (1 + count) * mean / (Shape + mean));
    }

    /// <summary>Epochs that share one prior are in order in one of count! draws.</summary>
    public static double LnOrdering(OutlierPrior prior, TrackFit fit) =>
        Enumerable.Range(0, fit.GlitchCount).Select(glitch => prior.Glitches.Epochs(glitch, fit.GlitchCount)).Distinct().Count() == 1
            ? SpecialFunctions.FactorialLn(fit.Template.Glitches.Count(glitch => !glitch.IsPhaseStep()))
            : 0;

    public IEnumerable<Proposal> Propose(Fitter fitter, Explanation from, double floor)
    {
        var (template, count) = (from.Template, from.Fit.GlitchCount);
        var stretches = fitter.Sums(template).Between(fitter.Nodes, from.Fit.Cover, fitter.Nodes.Stretches(template));
        for (var stretch = 0; stretch <= count && count > 0; stretch++)
        {
            // Giving a stretch up costs about its whole squared SNR, of which its glitch's odds win back some 25 at most.
            if (stretches[stretch].SnrSquared(from.Fit.Amplitudes) / 2 < from.LnOdds - floor + 25)
            {
                yield return new("Do without a faint stretch", from.Fit with { Template = template.WithoutStretch(stretch) });
            }
        }

        if (count > 0 && Sidebands.Louder(fitter, from.Fit) is { } louder)
        {
            yield return new("Move a stretch off a sideband", from.Fit with { Template = louder, LnEvidence = double.PositiveInfinity });
        }

        for (var glitch = 0; glitch < count && count > 1; glitch++)
        {
            // The walk may follow what the glitch did, or a recovery from the glitch before may.
            var fewer = fitter.Recast(from.Series, template.WithGlitch(glitch, null), WanderingHypothesis.From(fitter.Prior, from.Fit.Walk),
                [from.Fit.Level]);
            var recovering = glitch > 0 ? RecoveryHypothesis.Added(fitter, from.Series,
                WanderingHypothesis.Around(fitter.Prior, from.Fit.Walk), [glitch - 1], fewer.Template) : null;
            foreach (var start in new[] { fewer, recovering }.OfType<TrackFit>().Where(each => Scales.MayReach(from, each, floor)))
            {
                yield return new("Do without a glitch", start);
            }
        }

        foreach (var proposal in count <= Limits.Glitches ? Added(fitter, from, floor) : [])
        {
            yield return proposal;
        }
    }

    public double LnPriorOdds(Fitter fitter, TrackFit fit) =>
        fit.Template.Glitches.Where(glitch => !glitch.IsPhaseStep()).Select((_, count) => LnOddsOfNext(fitter.Prior, count)).Sum()
            + LnOrdering(fitter.Prior, fit);

    public double LnFactor(PhaseSolver solver, PhaseSolution solution)
    {
        var model = solver.Model;
        var (prior, values) = (model.Prior, model.ValuesAt(solution.Offsets));
        double OfGlitch(Glitch glitch, int index)
        {
            // A size that the user gave holds exactly, however small.
            var isGiven = prior.Glitches.Given(ParameterKind.Jump, 0, index, model.Template.Glitches.Count) is not null;
            var jumps = model.JumpsOf(index);
            return glitch.IsPhaseStep() || isGiven ? 0
                : Resolution.LnResolved(solver.ChiSquared(values, jumps), Resolution.OfJump, prior.Science.ModelError * 2 * solution.F)
                + LnOfStated(solver, values, index, jumps);
        }

        return model.Template.Glitches.Select(OfGlitch).Sum();
    }

    public IEnumerable<string> Describe(OutlierData data, Explanation winner)
    {
        foreach (var (glitch, profile) in winner.Template.Glitches.Zip(winner.Epochs).Where(each => !each.First.IsPhaseStep()))
        {
            // An edge that is far longer than a node is a gap, in which the data cannot place the glitch.
            const int NodesInGap = 20;
            var (from, to) =
                (data.Nodes.Times[Math.Max(0, profile.Best - 1)], data.Nodes.Times[Math.Min(profile.Best, data.Nodes.Count - 1)]);
            var jump = glitch.Jump(0) + glitch.DecayF0;
            var slope = $"the spin-down by {Wording.Short(glitch.Jump(1))} Hz/s";
            if (profile.LnPriors.Length > 1 && to - from > NodesInGap * data.Nodes.Length
                && profile.LnMasses.Max() > profile.LnEvidence - Math.Log(2))
            {
                var range = new Statistics.Interval(jump + glitch.Jump(1) * (from - glitch.Time))
                    .Union(new(jump + glitch.Jump(1) * (to - glitch.Time)));
                yield return $"A glitch lies in the gap from {Wording.Day(data, from)} to {Wording.Day(data, to)}, and the data cannot tell when. "
                    + $"Depending on that, the frequency jumps by {Wording.Short(range.Low)} to {Wording.Short(range.High)} Hz, and {slope}.";
            }
            else
            {
                yield return $"On {Wording.Day(data, glitch.Time)} the frequency jumps by {Wording.Short(jump)} Hz, and {slope}.";
            }
        }
    }

    // A stated glitch is as likely to be in the wave as not, with its epoch and all its jumps as stated. Those odds add to the usual ones.
    private static double LnOfStated(PhaseSolver solver, double[] values, int index, int[] jumps)
    {
        var (prior, axes, glitch) = (solver.Model.Prior, solver.Model.Coordinates.Axes, solver.Model.Template.Glitches[index]);
        if (prior.Glitches.StatedAt(glitch.Time) is not { } stated)
        {
            return 0;
        }

        // The fit knows the epoch to some days; a jump in spin-down turns that into an error of the jump in frequency.
        var lateness = glitch.Time - stated.Time;
        var blur = prior.Glitches.StatedError(stated, ParameterKind.GlitchTime);
        var lnRatio = Normal.PDFLn(0, blur, lateness) + Math.Log(prior.Span / (index + 1)) - LnOddsOfNext(prior, index);
        foreach (var i in jumps.Where(i => axes[i].Parameter.Kind == ParameterKind.Jump))
        {
            var (order, deviation) = (axes[i].Parameter.Order, solver.Deviation(i));
            var error = double.Hypot(prior.Glitches.StatedError(stated, ParameterKind.Jump, order), deviation);
            lnRatio += Normal.PDFLn(stated.Jump(order) + stated.Jump(order + 1) * lateness, error, values[i]) - axes[i].LnDensity(values[i],
                deviation);
        }

        return double.IsFinite(lnRatio) ? LogSum.Of([0, lnRatio]) : 0;
    }

    // A glitch that the walk has taken up shows under weaker walks, and one that a wide prior has under the usual prior.
    private static IEnumerable<Proposal> Added(Fitter fitter, Explanation from, double floor)
    {
        var (prior, series, count) = (fitter.Prior, from.Series, from.Fit.GlitchCount + 1);
        var samples = StepScan.SamplesOf(series);
        double Epoch(int k) => fitter.Nodes.Edges[series.Nodes[samples[k]].From];
        double Before(int k) => Enumerable.Range(0, count)
            .Average(glitch => prior.Glitches.EpochCumulative(glitch, count)(series.Times[k < 0 ? samples[0] - 1 : samples[k]]));

        double[] lnMasses =
            [.. samples.Select((_, k) => Math.Log(count * (Before(k) - Before(k - 1))) + LnOddsOfNext(prior, from.Kind.Glitches))];
        var lnOfStep = Math.Log(prior.Science.FaultOdds / count) - LnOddsOfNext(prior, from.Kind.Glitches);
        (double LnOdds, StepScan? Scan, int Epoch) glitch = (floor, null, 0), step = glitch;
        var models = WanderingHypothesis.UpTo(prior, from.Fit.Walk).Reverse().Select(walk => (from.Walks.Model, Walk: walk)).ToList();
        if (from.Fit.Level.Reach > fitter.Data.Levels[0].Reach)
        {
            models.Add((new(prior, series, from.Template, fitter.Data.Levels[0]), WanderingHypothesis.Least(prior)));
        }

        foreach (var (model, walk) in models)
        {
            var scan = new StepScan(model, walk, samples);
            var lnOdds = from.LnOdds - from.Walks.LnEvidence + scan.LnEvidence + WanderingHypothesis.LnPrior(prior, walk)
                + model.Level.LnWeight - from.Fit.Level.LnWeight;
            for (var k = 0; k < samples.Length; k++)
            {
                var own = lnOdds + lnMasses[k];
                glitch = own + scan.LnOfGlitch(k, scan.Scores[k], glitch.LnOdds - own) is var odds && odds > glitch.LnOdds
                    ? (odds, scan, k)
                    : glitch;
                step = own + lnOfStep + scan.LnOfPhaseStep(k) is var stepOdds && stepOdds > step.LnOdds ? (stepOdds, scan, k) : step;
            }
        }

        Proposal With(string name, Glitch added, SpinWalk walk, PriorLevel level) =>
            new(name, fitter.Recast(series, from.Template.WithGlitches([.. from.Template.Glitches, added]), [walk], [level]));

        if (glitch.Scan is not null)
        {
            yield return With("Add a glitch", prior.Glitches.New(Epoch(glitch.Epoch), 0, 0), glitch.Scan.Solver.Walk,
                glitch.Scan.Solver.Model.Level);
        }

        if (step.Scan is not null)
        {
            yield return With("Add a step in phase", new(Epoch(step.Epoch)), step.Scan.Solver.Walk, step.Scan.Solver.Model.Level);
        }

        // What the user gave, or the candidate states, is tried whatever the scan saw.
        var known = prior.Glitches.Stated.Where(each => from.Template.Glitches.All(own => prior.Glitches.StatedAt(own.Time) != each))
            .Select(prior.Glitches.Fitted);
        foreach (var each in count == 1 && prior.Glitches.HasLimits ? known.Append(prior.Glitches.Typical(0, 1)) : known)
        {
            yield return With("Add a known glitch", each, from.Fit.Walk, from.Fit.Level);
        }
    }
}
