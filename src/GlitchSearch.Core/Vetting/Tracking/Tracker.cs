namespace GlitchSearch.Vetting;

/// <summary>
/// Finds a signal's phase in all the data, from a lock on one stretch. Each stretch is followed until its phase is lost, and the next
/// is sought beyond it, so the cost is the sum of the stretches' searches and not their product.
/// </summary>
internal static class Tracker
{
    // An edge at which the phase was lost is tried again once F has grown by this factor, and with it what is known of the signal.
    private const double Growth = 1.3;

    /// <summary>The fit after each stretch that was added, with up to so many glitches.</summary>
    public static List<TrackFit> Follow(Fitter fitter, TrackFit locked, int mostGlitches)
    {
        if (locked.GlitchCount > 0)
        {
            locked = locked with
            {
                Cover =
                locked.Cover with { Holes = [.. fitter.Nodes.AtGlitches(locked.Template).Select(node => (node, node))] }
            };
        }

        List<TrackFit> steps = [Extend(fitter, OffSidebands(fitter, locked))];
        HashSet<(int, int)> searched = [];
        while (steps[^1].GlitchCount < mostGlitches && steps.Count < Tuning.Default.MostSteps)
        {
            var fit = steps[^1];
            var snr = fitter.RunningSnrSquared(fit);
            var open = Enumerable.Range(0, fit.GlitchCount + 2)
                .Select(piece => (Piece: piece, Gap: Extension.Gap(fitter, fit, piece)))
                .Where(each => !searched.Contains(each.Gap) && snr[each.Gap.To] - snr[each.Gap.From] > Resolution.LeastSnrSquared)
                .OrderByDescending(each => snr[each.Gap.To] - snr[each.Gap.From])
                .ToList();
            if (open.Count == 0)
            {
                break;
            }

            searched.Add(open[0].Gap);
            if (Continuation.Find(fitter, fit, open[0].Piece) is { } longer)
            {
                steps.AddRange(new[] { longer, Unbroken(fitter, longer) }.OfType<TrackFit>());
            }
        }

        return steps;
    }

    /// <summary>The fit with every stretch followed as far as it goes.</summary>
    public static TrackFit Extend(Fitter fitter, TrackFit fit)
    {
        // A short lock cannot always tell a signal from its sideband; a long stretch can.
        fit = ToItsEdges(fitter, fit);
        return OnLoudestSidebands(fitter, fit) is var moved && !ReferenceEquals(moved, fit) ? ToItsEdges(fitter, moved) : fit;
    }

    private static TrackFit ToItsEdges(Fitter fitter, TrackFit fit)
    {
        Dictionary<(int Piece, bool IsLater), double> lostAt = [];
        (int Piece, bool IsLater)[] edges =
            [.. Enumerable.Range(0, fit.GlitchCount + 1).SelectMany(piece => new[] { (piece, true), (piece, false) })];
        bool IsOpen((int, bool) edge) => fit.F > Growth * lostAt.GetValueOrDefault(edge);

        for (var round = 0; round < Tuning.Default.MostSteps && edges.Any(IsOpen); round++)
        {
            foreach (var edge in edges.Where(IsOpen))
            {
                var longer = Extension.Step(fitter, fit, edge.Piece, edge.IsLater)
                    ?? (edge.IsLater ? null : Recovering(fitter, fit, edge.Piece));
                lostAt[edge] = longer is null ? fit.F : 0;
                fit = longer ?? fit;
            }
        }

        return fit;
    }

    // A fit at a wrong sky position breaks again and again. Two of its stretches may already show the right one.
    private static TrackFit? Unbroken(Fitter fitter, TrackFit fit)
    {
        var start = fitter.Recast(fitter.Series(fit), fit.Template.WithGlitches([]), WanderingHypothesis.Around(fitter.Prior, fit.Walk));
        if (start.LnWeightedEvidence < fit.LnWeightedEvidence - Tuning.Default.MostLag)
        {
            return null;
        }

        var whole = Extend(fitter, fitter.Refine(fitter.Refine(start) with { Cover = fit.Cover with { Holes = [] } }));
        return whole.LnWeightedEvidence > fit.LnWeightedEvidence ? whole : null;
    }

    // On the way back to a glitch, the phase is also lost where the star was still recovering.
    private static TrackFit? Recovering(Fitter fitter, TrackFit fit, int piece)
    {
        var (from, to) = Extension.Gap(fitter, fit, piece);
        var snr = fitter.RunningSnrSquared(fit);
        if (piece == 0 || snr[to] - snr[from] < Resolution.LeastSnrSquared || fit.Template.Glitches[piece - 1].Decays.Count > 0)
        {
            return null;
        }

        var early = fit with
        {
            Template =
            fit.Template.WithGlitch(piece - 1, fit.Template.Glitches[piece - 1].At(fitter.Nodes.Edges[from]))
        };
        var walks = WanderingHypothesis.UpTo(fitter.Prior, fit.Walk);
        return RecoveryHypothesis.Added(fitter, fitter.Series(early), walks, [piece - 1]) is { } start
            && fitter.Refine(start) is var recovering && recovering.LnWeightedEvidence > fit.LnWeightedEvidence
            ? recovering
            : null;
    }

    private static TrackFit OnLoudestSidebands(Fitter fitter, TrackFit fit)
    {
        if (Sidebands.Louder(fitter, fit) is not { } louder)
        {
            return fit;
        }

        var series = fitter.Series(fitter.Aligned(fit with { Template = louder }));
        var moved = fitter.Refine(fitter.Recast(series, louder, WanderingHypothesis.Around(fitter.Prior, fit.Walk)));
        return moved.LnWeightedEvidence > fit.LnWeightedEvidence ? moved : fit;
    }

    // The prior may hold only a sideband of the signal, and a lock may run on along one beyond a glitch.
    private static TrackFit OffSidebands(Fitter fitter, TrackFit fit)
    {
        fit = OnLoudestSidebands(fitter, fit);
        var (from, to) = fit.Cover;
        var middle = (from + to) / 2;
        var cover = fit.GlitchCount > 0 ? fit.Cover : fit.Cover with
        {
            From = Sidebands.Departure(fitter, fit.Template, fit.Amplitudes, from, middle),
            To = Sidebands.Departure(fitter, fit.Template, fit.Amplitudes, to, middle + 1),
        };
        return cover == fit.Cover ? fit : fitter.Refine(fit with { Cover = cover });
    }
}
