using GlitchSearch.Ladder;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>Moves a stretch by whole sidereal frequencies. The daily antenna pattern leaves much of a signal's power there.</summary>
internal sealed class SidebandMove : IMove
{
    private const double SiderealFrequency = 1 / 86164.09;

    // The antenna patterns hold harmonics up to the second, and their products up to the fourth.
    private static readonly int[] Harmonics = [-4, -3, -2, -1, 1, 2, 3, 4];

    public string Name => "Try the sidereal sidebands";

    /// <summary>The loudest sideband of one stretch of a fit, by its own amplitudes, and the F of the stretch as it is.</summary>
    public static (Template Template, double F, double OwnF) Loudest(Fitter fitter, TrackFit fit, int stretch)
    {
        var nodes = fitter.Nodes;
        var edges = nodes.Stretches(fit.Template);
        double FOf(Template template) => fitter.Sums(template).Total(nodes, fit.Cover, edges[stretch], edges[stretch + 1]).F();

        var (best, f) = Harmonics
            .Select(harmonic => fit.Template.WithStretchShifted(stretch, harmonic * SiderealFrequency))
            .Select(template => (Template: template, F: FOf(template)))
            .MaxBy(each => each.F);
        return (best, f, FOf(fit.Template));
    }

    public IEnumerable<MoveJob> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch)
    {
        foreach (var stretch in Enumerable.Range(0, fit.GlitchCount + 1))
        {
            yield return fitter => Try(fitter, fit, stretch);
        }
    }

    private static IEnumerable<Proposal> Try(Fitter fitter, TrackFit fit, int stretch)
    {
        var (template, f, own) = Loudest(fitter, fit, stretch);
        var level = stretch == 0 ? fitter.Data.LevelForNewFirstStretch(fit.Level) : fit.Level;
        return f > own - 3 ? [new(fitter.Refine(template, level, fit.Cover))] : [];
    }
}
