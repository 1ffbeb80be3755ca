namespace GlitchSearch.Vetting;

/// <summary>Gives a start its best fit and its odds against Gaussian noise, from the factors of all hypotheses.</summary>
internal static class Scales
{
    // Epochs, window and timing noise are settled in turn, at most so often.
    private const int MostRounds = 4;

    /// <summary>What a signal may do, in the order in which the reasons tell of it.</summary>
    public static IReadOnlyList<IHypothesis> Hypotheses { get; } =
    [
        new GlitchingHypothesis(),
        new RecoveryHypothesis(),
        new PhaseStepHypothesis(),
        new WanderingHypothesis(),
        new TransientHypothesis(),
        new SmoothHypothesis(),
    ];

    /// <summary>
    /// False where a start, by its phases alone, is too far behind an explanation for any prior odds to lift it to a floor.
    /// </summary>
    public static bool MayReach(Explanation from, TrackFit start, double floor) =>
        from.LnOdds + start.LnWeightedEvidence - from.Fit.LnWeightedEvidence > floor - Tuning.Default.MostLag;

    /// <summary>The explanation at the peak nearest to a start; null if the priors leave it no room.</summary>
    /// <param name="fitter">The fitter.</param>
    /// <param name="start">The start.</param>
    /// <param name="isFinal">Integrates over the epochs with the other parameters free, which takes longer and adds up to about 2.</param>
    public static Explanation? Weigh(Fitter fitter, TrackFit start, bool isFinal = false)
    {
        var own = AtLevel(fitter, start, isFinal);
        if (own is not { Walks.IsSignificant: true })
        {
            return own;
        }

        // Timing noise is significant only if it also beats the steady fit in every other level of the prior.
        var steady = fitter.Recast(own.Series, own.Template, [WanderingHypothesis.Least(fitter.Prior)]);
        var isAsGood = steady.Level != own.Fit.Level && WanderingHypothesis.LnSignificant(fitter.Prior, own.Fit.F, steady.F) < -Math.Log(2);
        return isAsGood && AtLevel(fitter, steady, isFinal) is { Walks.IsSignificant: false } other && other.Kind == own.Kind
            && other.LnOdds > own.LnOdds - Tuning.Default.MostLag / 2
            ? other with { LnOdds = Sampling.LogSum.Of([own.LnOdds, other.LnOdds]) }
            : own;
    }

    private static Explanation? AtLevel(Fitter fitter, TrackFit start, bool isFinal)
    {
        var fit = WithinPrior(fitter, start);
        for (var round = 1; ; round++)
        {
            if (Settled(fitter, fit, isFinal) is not var (settled, epochs))
            {
                return null;
            }

            var walks = new WalkPosterior(fitter.Model(settled), (solver, solution) =>
                Hypotheses.Sum(each => each.LnFactor(solver, solution)));
            var mode = walks.Mode;
            fit = mode.Walk == settled.Walk
                ? settled
                : settled with { Template = new PhaseSolver(walks.Model, mode.Walk).TemplateOf(mode.Solution), Walk = mode.Walk };

            // A fit that has moved little leaves the series and the epochs as good as they are.
            if (round < MostRounds && Math.Abs(mode.Solution.F - settled.F) > Resolution.LeastSnrSquared)
            {
                continue;
            }

            fit = ReferenceEquals(fit, settled) ? fit : fitter.Refine(fit);

            // Each epoch adds its Occam factor alone: the peak's own evidence is in the walks'.
            var lnOdds = walks.LnEvidence
                + epochs.Sum(epoch => epoch.LnEvidence - Math.Max(settled.LnEvidence, epoch.LnEvidences[epoch.Best - epoch.First]))
                + Hypotheses.Sum(each => each.LnPriorOdds(fitter, fit)) + NoiseHypothesis.LnAmplitudeOccam(fit.F);
            return double.IsFinite(lnOdds) ? new(fit, ExplanationKind.Of(fit, fitter.Data.Whole), walks, epochs, lnOdds) : null;
        }
    }

    /// <summary>The start with its holes closed, and each epoch in the range that the user gave.</summary>
    public static TrackFit WithinPrior(Fitter fitter, TrackFit start)
    {
        var fit = start.GlitchCount > 0 ? fitter.Aligned(start) : start;
        var hadHoles = fit.Cover.Holes.Any(hole => hole.To > hole.From);
        fit = fit with { Cover = fit.Cover with { Holes = [] } };
        for (var glitch = 0; glitch < fit.GlitchCount; glitch++)
        {
            var (time, epochs) = (fit.Template.Glitches[glitch].Time, fitter.Prior.Glitches.Epochs(glitch, fit.GlitchCount));
            if (time < epochs.Low || time > epochs.High)
            {
                fit = fit with
                {
                    Template = fit.Template.WithGlitch(glitch,
                    fit.Template.Glitches[glitch].With(decays: []).At(Math.Clamp(time, epochs.Low, epochs.High)))
                };
            }
            else if (hadHoles && EpochProfile.Held(fitter, fit, glitch) is { } profile)
            {
                fit = EpochProfile.Moved(fitter, fit, glitch, profile.Best);
            }
        }

        var complete = fit.Template.Glitches.Select(glitch => glitch.IsPhaseStep() ? glitch : fitter.Prior.Glitches.Fitted(glitch));
        return complete.SequenceEqual(fit.Template.Glitches) ? fit : fit with { Template = fit.Template.WithGlitches(complete) };
    }

    /// <summary>The fit at its best window and epochs, with the profile of each epoch; null where a glitch has no room.</summary>
    public static (TrackFit Fit, EpochProfile[] Epochs)? Settled(Fitter fitter, TrackFit fit, bool isFinal)
    {
        for (var round = 1; ; round++)
        {
            fit = fitter.Refine(fit);
            if (Windows.Settled(fitter, fit) is var cover && cover != fit.Cover)
            {
                fit = fitter.Refine(fit with { Cover = cover });
            }

            var epochs = new EpochProfile[fit.GlitchCount];
            var moved = fit;
            for (var glitch = 0; glitch < epochs.Length; glitch++)
            {
                if (EpochProfile.Held(fitter, fit, glitch) is not { } profile)
                {
                    return null;
                }

                epochs[glitch] = profile = isFinal ? profile.Refitted(fitter, fit, glitch) : profile;
                var now = fitter.Nodes.At(fit.Template.Glitches[glitch].Time) - profile.First;
                var gain = profile.LnMasses.Max() - (now >= 0 && now < profile.LnPriors.Length
                    ? profile.LnMasses[now]
                    : double.NegativeInfinity);
                if (gain > 0.5)
                {
                    var better = profile.Fits[profile.Best - profile.First];
                    moved = EpochProfile.Moved(fitter, ReferenceEquals(moved, fit) ? better : moved, glitch, profile.Best);
                }
            }

            if (ReferenceEquals(moved, fit) || round == (isFinal ? 2 : MostRounds))
            {
                return (fit, epochs);
            }

            fit = moved;
        }
    }
}
