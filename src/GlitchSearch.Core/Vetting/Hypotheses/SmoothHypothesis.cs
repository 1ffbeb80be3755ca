namespace GlitchSearch.Vetting;

/// <summary>
/// A signal that never jumps, with its spins, sky position and orbit free in every level of the prior. A wrong sky position leaves a
/// yearly residual that a glitch or two can mimic, so every glitch must beat this.
/// </summary>
internal sealed class SmoothHypothesis : IHypothesis
{
    public IEnumerable<Proposal> Propose(Fitter fitter, Explanation from, double floor)
    {
        var walks = WanderingHypothesis.Around(fitter.Prior, from.Fit.Walk);
        var same = fitter.Recast(from.Series, from.Template, walks);
        if (same.Level != from.Fit.Level)
        {
            yield return new("Change the width of the prior", same);
        }

        if (from.Fit.GlitchCount > 0)
        {
            yield return new("Do without any glitch",
                fitter.Recast(from.Series, from.Template.WithGlitches([]), WanderingHypothesis.All(fitter.Prior)));
        }
    }

    public double LnPriorOdds(Fitter fitter, TrackFit fit) => fit.Level.LnWeight;

    public IEnumerable<string> Describe(OutlierData data, Explanation winner)
    {
        var level = winner.Fit.Level;
        if (level != data.Levels[0] && !level.IsAsTimed)
        {
            yield return "The signal lies further from the candidate than its errors, or a few steps of the metric, allow: "
                + $"the search was widened to {Wording.Of(level)}.";
        }
    }
}
