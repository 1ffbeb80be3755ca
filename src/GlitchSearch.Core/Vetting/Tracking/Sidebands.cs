using System.Numerics;
using GlitchSearch.Signals;

namespace GlitchSearch.Vetting;

/// <summary>
/// The antenna patterns put sidebands at multiples of the sidereal frequency from a signal, and these keep much of its power. So a fit
/// can settle on one, and after a jump of about such a multiple a track can run on along one.
/// </summary>
internal static class Sidebands
{
    private const double SiderealFrequency = 1 / 86164.0905;

    private static readonly double[] Offsets = [.. new[] { -4, -3, -2, -1, 1, 2, 3, 4 }.Select(k => k * SiderealFrequency)];

    /// <summary>The template with each stretch moved to its loudest sideband; null where every stretch is the loudest already.</summary>
    public static Template? Louder(Fitter fitter, TrackFit fit)
    {
        var edges = fitter.Nodes.Stretches(fit.Template);
        double[] F(Template template) => Array.ConvertAll(fitter.Sums(template).Between(fitter.Nodes, fit.Cover, edges), sums => sums.F());

        var own = F(fit.Template);
        (double Offset, double[] F)[] shifted = [.. Offsets.Select(offset => (offset, F(fit.Template.Shifted(offset))))];
        var moved = fit.Template;
        for (var stretch = 0; stretch < own.Length; stretch++)
        {
            var (offset, f) = shifted.MaxBy(each => each.F[stretch]);
            moved = f[stretch] > own[stretch] ? moved.WithStretchShifted(stretch, [offset], moved.ReferenceTime) : moved;
        }

        return ReferenceEquals(moved, fit.Template) ? null : moved;
    }

    /// <summary>
    /// The node, on the way from an edge of a fit inwards to another node, at which the fit leaves the signal for a sideband.
    /// </summary>
    /// <returns>The edge itself where it does not.</returns>
    public static int Departure(Fitter fitter, Template template, (Complex, Complex) amplitudes, int edge, int inner)
    {
        var (step, count) = (Math.Sign(inner - edge), Math.Abs(inner - edge));
        double[] Tails(Template each)
        {
            var (sums, tails) = (fitter.Sums(each), new double[count]);
            (Complex Overlap, double SnrSquared) total = (0, 1e-300);
            for (var k = 0; k < count; k++)
            {
                ref readonly var own = ref sums[step > 0 ? edge + k : edge - 1 - k];
                total = (total.Overlap + own.Overlap(amplitudes), total.SnrSquared + own.SnrSquared(amplitudes));
                tails[k] = 2 * (total.Overlap.Real * total.Overlap.Real
                    + total.Overlap.Imaginary * total.Overlap.Imaginary) / total.SnrSquared;
            }

            return tails;
        }

        // In noise, the loudest of some hundred distinct tails and sidebands reaches about half of this.
        var (best, gain) = (edge, Tuning.Default.MostLag);
        var own = Tails(template);
        foreach (var tails in Offsets.Select(offset => Tails(template.Shifted(offset))))
        {
            for (var k = 0; k < count; k++)
            {
                (best, gain) = tails[k] - own[k] > gain ? (edge + step * (k + 1), tails[k] - own[k]) : (best, gain);
            }
        }

        return best;
    }
}
