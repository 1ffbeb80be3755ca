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
        var glitches = fit.Template.Glitches;
        var from = stretch > 0 ? nodes.At(glitches[stretch - 1].Time) : 0;
        var to = stretch < glitches.Count ? nodes.At(glitches[stretch].Time) : nodes.Count;
        double FOf(Template template) => fitter.Sums(template).Total(nodes, fit.Cover, from, to).F();

        var (best, f) = Harmonics
            .Select(harmonic => fit.Template.WithStretchShifted(stretch, harmonic * SiderealFrequency))
            .Select(template => (Template: template, F: FOf(template)))
            .MaxBy(each => each.F);
        return (best, f, FOf(fit.Template));
    }

    public IEnumerable<Func<Fitter, IEnumerable<Proposal>>> Jobs(OutlierData data, TrackFit fit, bool mayAddGlitch) =>
        Enumerable.Range(0, fit.GlitchCount + 1).Select(stretch => (Func<Fitter, IEnumerable<Proposal>>)(fitter =>
        {
            var (template, f, own) = Loudest(fitter, fit, stretch);
            return f > own - 3 ? [new(fitter.Refine(template, fit.Level, fit.Cover))] : [];
        }));
}
