using GlitchSearch.Sampling;
using MathNet.Numerics;

namespace GlitchSearch.Searches;

/// <summary>The posterior of a <see cref="KeepCurve"/> on a grid, given which injections were kept.</summary>
internal sealed class KeepPosterior
{
    // Noise is kept about this often, so one weak signal that was kept does not bend the curve.
    private const double Floor = 2e-3;

    private static readonly double[] HalfSnrs = Generate.LogSpaced(232, Math.Log10(3), Math.Log10(300));

    // A sharp threshold on 2F gives a softness of about 0.55 over its signal-to-noise ratio.
    private static readonly double[] Softnesses = Generate.LogSpaced(12, Math.Log10(0.02), Math.Log10(0.6));

    // A follow-up is as likely to keep every loud signal as to lose some share of them.
    private static readonly (double Share, double Prior)[] Losses =
        [(0, 0.5), .. Generate.LogSpaced(10, Math.Log10(0.003), Math.Log10(0.6)).Select(share => (share, 0.05))];

    private readonly KeepCurve[] _curves;
    private readonly double[] _lnWeights;

    public KeepPosterior()
    {
        var cells = (from loss in Losses from softness in Softnesses from snr in HalfSnrs select (loss, softness, snr)).ToArray();
        _curves = [.. cells.Select(cell => new KeepCurve(cell.snr, cell.softness, cell.loss.Share))];
        _lnWeights = [.. cells.Select(cell => Math.Log(cell.loss.Prior))];
    }

    public void Add(LimitInjection injection)
    {
        for (var cell = 0; cell < _curves.Length; cell++)
        {
            var chance = Math.Clamp(_curves[cell].At(injection.Snr), Floor, 1 - 1e-9);
            _lnWeights[cell] += Math.Log(injection.Kept ? chance : 1 - chance);
        }
    }

    /// <summary>Curves of equal weight that cover the posterior: equal steps through its running sum.</summary>
    public KeepCurve[] Sample(int count)
    {
        var lnTotal = LogSum.Of(_lnWeights);
        List<KeepCurve> sample = [];
        var running = 0.5;
        for (var cell = 0; cell < _curves.Length; cell++)
        {
            for (running += count * Math.Exp(_lnWeights[cell] - lnTotal); running >= 1; running--)
            {
                sample.Add(_curves[cell]);
            }
        }

        return [.. sample];
    }
}
