using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Searches;

/// <summary>
/// The loudest 2F that noise gives on a coherent grid of spins. The expected number of peaks above a value has the form that the metric
/// gives for Gaussian noise, and is scaled to what most parts of the band hold, so that a line or a signal in a few does not count.
/// </summary>
internal sealed class GridNoise
{
    // Parts of fewer independent frequencies are correlated with their neighbours, and their loudest values are not in the tail.
    private const double LeastFrequenciesInPart = 8;

    // The peaks are counted where this share of the parts is quieter.
    private const double QuietShare = 0.8;

    private readonly int[] _counts;
    private readonly double[] _stepMismatches, _phaseMetrics;
    private readonly double _scale = 1;

    public GridNoise(SearchModel model, GridShape shape, GridAxis frequencies)
    {
        _counts = shape.Counts;
        _stepMismatches = GridSpacing.StepMismatches(model, shape);

        // A phase jump after the share w of the data has the metric w (1 - w).
        var shares = model.Space.Glitches.Select(glitch => (double)model.Layout.SlotAt(glitch.Time.First) / model.Layout.SlotCount);
        _phaseMetrics = [.. shares.Select(w => w * (1 - w))];
        var parts = frequencies.TwoF.Length;
        if ((frequencies.Maximum - frequencies.Minimum) * model.Data.Duration / parts >= LeastFrequenciesInPart)
        {
            _scale = -Math.Log(QuietShare) * parts / Peaks(frequencies.TwoF.Quantile(QuietShare));
        }
    }

    /// <summary>The chance that the loudest point of the grid exceeds a value.</summary>
    public double Tail(double twoF) => Math.Max(SpecialFunctions.GammaUpperRegularized(2, twoF / 2), -SpecialFunctions.Expm1(-Peaks(twoF)));

    /// <summary>The value that it exceeds with some chance.</summary>
    public double Level(double chance) => Bisection.FindRoot(twoF => Tail(twoF) - chance, 4, 1e4, 1e-6, 200);

    // Along an axis, the share of the points above a high level that begin a new excursion. For fine steps this is Rice's formula.
    private double Peaks(double twoF)
    {
        var peaks = _scale * SpecialFunctions.GammaUpperRegularized(2, twoF / 2);
        foreach (var (count, mismatch) in _counts.Zip(_stepMismatches))
        {
            peaks *= 1 + (count - 1) * SpecialFunctions.Erf(Math.Sqrt(twoF * mismatch / 8));
        }

        // A phase is a circle, which has no end at which an excursion begins for free.
        return _phaseMetrics.Aggregate(peaks, (product, metric) => product * Math.Sqrt(1 + Math.Tau * twoF * metric));
    }
}
