using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>
/// Carries one stretch of a fit into the data beyond one of its edges, under whichever timing noise and level does so best.
/// </summary>
internal static class Extension
{
    // The phase at an edge was kept for fitting well, so this much squared SNR is followed again.
    private const double Retraced = 10;

    // One step reaches as far as the stretch is long, and at least over this much squared SNR.
    private const double LeastStep = 50;

    /// <summary>The fit with one of its pieces longer; null where the phase is lost at that edge.</summary>
    public static TrackFit? Step(Fitter fitter, TrackFit fit, int piece, bool isLater)
    {
        var (nodes, pieces) = (fitter.Nodes, fit.Cover.Pieces);
        var (from, to) = pieces[piece];
        var (edge, limit) = isLater ? (to, Gap(fitter, fit, piece + 1).To) : (from, Gap(fitter, fit, piece).From);
        if (edge == limit)
        {
            return null;
        }

        var snr = fitter.RunningSnrSquared(fit);
        var own = snr[to] - snr[from];
        var anchor = NodeBeyond(snr, edge, isLater ? from + 1 : to - 1, Math.Min(Retraced, own / 5));
        var reach = NodeBeyond(snr, edge, limit, Math.Max(own, LeastStep));
        TrackFit UpTo(TrackFit each, int end)
        {
            pieces[piece] = isLater ? (from, end) : (end, to);
            return WithEpochsInHoles(nodes, each with { Cover = each.Cover.With(pieces) });
        }

        var series = fitter.Series(UpTo(fit, reach), null, anchor);
        var (first, end) = isLater ? (series.At(anchor), series.At(reach)) : (series.At(reach), series.At(anchor));
        var known = series.Without(first, end);
        int[] samples = [.. Enumerable.Range(0, end - first).Select(k => isLater ? first + k : end - 1 - k)];
        if (samples.Length == 0 || !(known.F > 0))
        {
            return null;
        }

        var (solver, path, gain) = BestTrack(fitter, series, known, samples, isLater);
        var last = series.Nodes[samples[path.Length - 1]];
        var reached = path.Length == samples.Length ? reach : isLater ? last.To : last.From;
        if (gain < 1 || (isLater ? reached <= edge : reached >= edge))
        {
            return null;
        }

        var phases = new double[series.Count];
        path.Index().ToList().ForEach(each => phases[samples[each.Index]] = each.Item);
        var followed = isLater ? series.Without(first + path.Length, end) : series.Without(first, end - path.Length);
        var joint = new PhaseSolver(solver.Model with { Series = followed }, solver.Walk);
        var start = series.About with { Template = joint.TemplateOf(joint.Climb(phases)), Walk = solver.Walk, Level = solver.Model.Level };
        reached = Sidebands.Departure(fitter, start.Template, known.Amplitudes, reached, edge);
        if (reached == edge)
        {
            return null;
        }

        var longer = fitter.Refine(UpTo(start, reached));
        return longer.LnWeightedEvidence > fit.LnWeightedEvidence ? longer : null;
    }

    /// <summary>The nodes that a fit leaves out before one of its pieces, or after the last.</summary>
    public static (int From, int To) Gap(Fitter fitter, TrackFit fit, int piece)
    {
        var pieces = fit.Cover.Pieces;
        return (piece > 0 ? pieces[piece - 1].To : fitter.Data.Whole.From, piece < pieces.Length
            ? pieces[piece].From
            : fitter.Data.Whole.To);
    }

    /// <summary>The node, on the way from one to a limit, at which a running squared SNR has changed by so much.</summary>
    public static int NodeBeyond(double[] running, int node, int limit, double snrSquared)
    {
        var start = running[node];
        while (node != limit && Math.Abs(running[node] - start) < snrSquared)
        {
            node += Math.Sign(limit - node);
        }

        return node;
    }

    // Each epoch moves no further than it must to lie between its two pieces.
    private static TrackFit WithEpochsInHoles(TimeNodes nodes, TrackFit fit)
    {
        Glitch Moved(Glitch glitch, (int From, int To) hole) =>
            nodes.At(glitch.Time) is var node && node >= hole.From && node <= hole.To
                ? glitch
                : glitch.At(nodes.Edges[Math.Clamp(node, hole.From, hole.To)]);

        return fit with { Template = fit.Template.WithGlitches(fit.Template.Glitches.Zip(fit.Cover.Holes, Moved)) };
    }

    // A prior that is too narrow loses the phase as a glitch does, so the widest levels are tried too.
    private static (PhaseSolver Solver, double[] Path, double Gain) BestTrack(
        Fitter fitter, PhaseSeries series, PhaseSeries known, int[] samples, bool isLater)
    {
        var fit = series.About;
        var own = new LinearModel(fitter.Prior, known, fit.Template, fit.Level);
        List<(LinearModel Model, SpinWalk Walk)> variants =
            [.. WanderingHypothesis.ToFollow(fitter.Prior, known, fit.Walk).Select(walk => (own, walk))];
        var wider = fitter.Data.AllowedLevels.Where(level => !level.IsBeyondAGlitch && level.Reach > fit.Level.Reach).TakeLast(2);
        variants.AddRange(
            wider.Select(level => (new LinearModel(fitter.Prior, known, fit.Template, level), WanderingHypothesis.Least(fitter.Prior))));

        (PhaseSolver Solver, PhaseSolution Solution, double LnOdds) Start((LinearModel Model, SpinWalk Walk) variant)
        {
            var solver = new PhaseSolver(variant.Model, variant.Walk, new(known, variant.Walk, !isLater, samples[0]));
            var solution = solver.Linear(countsCycles: false);
            var lnPrior = variant.Model.Level.LnWeight + WanderingHypothesis.LnPrior(fitter.Prior, variant.Walk);
            return (solver, solution, solver.LnEvidence(solution, countsCycles: false) + lnPrior);
        }

        var starts = variants.ConvertAll(Start);
        var floor = starts.Max(start => start.LnOdds) - 2 * Tuning.Default.MostLag;
        var tracks = starts.Where(start => start.LnOdds >= floor).Select(start =>
        {
            var (path, lnEvidence) = PhaseBeam.Follow(start.Solver, start.Solution, series, samples);
            return (Track: (start.Solver, path, lnEvidence.Max()), LnOdds: start.LnOdds + lnEvidence.Max());
        });
        return tracks.MaxBy(each => each.LnOdds).Track;
    }
}
