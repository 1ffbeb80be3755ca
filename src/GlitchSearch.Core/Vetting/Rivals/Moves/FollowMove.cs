using GlitchSearch.Ladder;

namespace GlitchSearch.Vetting;

/// <summary>Carries a signal that seems to start or stop further, with sky and spin-downs as free as the prior ever lets them be.</summary>
/// <param name="closesOnly">Only take it to be always on.</param>
internal sealed class FollowMove(bool closesOnly = false) : IMove
{
    public string Name => "Follow the phase";

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        if (fit.Cover == data.Whole)
        {
            yield break;
        }

        yield return fitter => [new(PhaseFollower.Close(fitter, Steady(fitter, fit, fit.Level)))];
        foreach (var level in closesOnly ? [] : data.Levels.Where(level => level == fit.Level || level == data.Widest))
        {
            yield return fitter => [new(PhaseFollower.Follow(fitter, Steady(fitter, fit, level)))];
        }
    }

    private static TrackFit Steady(Fitter fitter, TrackFit fit, PriorLevel level) =>
        fitter.Refine(fit.Template, level, fit.Cover with { FadingTime = fitter.Data.Whole.FadingTime });
}
