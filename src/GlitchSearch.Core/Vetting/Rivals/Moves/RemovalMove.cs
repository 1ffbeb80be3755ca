using GlitchSearch.Ladder;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>
/// Does without a glitch, all glitches, or a recovery, and lets the rest make up for it. A smooth wave with the wrong sky position
/// has a yearly residual that a glitch or two fit better than nothing; here it gets its chance, at every level of the prior.
/// </summary>
internal sealed class RemovalMove : IMove
{
    public string Name => "Do without a glitch";

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        List<Template> simpler = [];
        foreach (var (index, glitch) in fit.Template.Glitches.Index())
        {
            simpler.Add(fit.Template.WithGlitch(index, null));
            if (glitch.Decays.Count > 0 && !data.Prior.Glitches.AlwaysRecovers)
            {
                simpler.Add(fit.Template.WithGlitch(index, glitch.With(decays: [])));
            }
        }

        if (fit.GlitchCount > 1)
        {
            simpler.Add(fit.Template.WithGlitches([]));
        }

        foreach (var template in simpler)
        {
            yield return fitter => [new(Best(fitter, fit, template))];
        }
    }

    private static TrackFit Best(Fitter fitter, TrackFit fit, Template template) => fitter.Data.Levels
        .Where(level => !level.IsBeyondAGlitch || level == fit.Level)
        .Select(level => fitter.RefineAlong(fit.Template, template, level, fit.Cover, new() { MostSteps = 6 }))
        .MaxBy(each => each.LnWeightedEvidence)!;
}
