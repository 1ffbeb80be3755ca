using GlitchSearch.Ladder;

namespace GlitchSearch.Vetting;

/// <summary>Tries the glitches that the candidate states, as it states them, with the spins and sky of a fit.</summary>
internal sealed class StatedGlitchMove : IMove
{
    public string Name => "Add the stated glitches";

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        if (data.Prior.Glitches.Stated.Length == 0 || fit.GlitchCount > 0)
        {
            yield break;
        }

        var stated = data.Prior.Centre.WithGlitches(data.Prior.Glitches.Stated.Select(data.Prior.Glitches.Fitted));
        yield return fitter => [new(fitter.Refine(stated, data.Levels[0], data.Whole))];
        yield return fitter =>
        {
            // The stated wave, bent to follow the fit where that has seen the signal.
            var bent = fitter.RefineAlong(fit.Template, stated, data.Levels[0], fit.Cover);
            return [new(PhaseFollower.Close(fitter, bent))];
        };
    }
}
