using GlitchSearch.Statistics;
using MathNet.Numerics;
using MathNet.Numerics.Statistics;

namespace GlitchSearch.Searches;

/// <summary>Measures what noise gives, by moving the whole search to nearby frequencies of the same data.</summary>
internal static class OffSource
{
    public const int LeastCount = 8;

    // Clear of a signal's sidereal sidebands, which reach 4.6e-5 Hz.
    private const double Clearance = 1e-4;

    // The maximum of a chi-squared variable has a Gumbel scale a little above 2, so a smaller fit is chance.
    private const double LeastScale = 2.5;

    public static Significance Measure(GlobalSearch onSource, double twoF, int count, RunContext context)
    {
        var (model, space) = (onSource.Model, onSource.Model.Space);
        var step = Clearance + 8 / model.Data.Duration + model.Bounds.SpinOfAnyStretch(0, model.Layout.MidTime).Width;
        SearchSpace[] shifted =
        [
            .. Enumerable.Range(4, 2 * count)
                .Select(k => k / 2 * (k % 2 == 0 ? step : -step))
                .Where(offset => space.Spins[0].Minimum + offset > 0)
                .Select(offset => space with { Spins = [space.Spins[0].Shift(offset), .. space.Spins.Skip(1)] })
                .Where(s => onSource.Peaks is not null && WhitenedData.TryBand(model.Data, s.Bounds().Track(model.Layout)) is not null)
                .Take(count),
        ];
        var loudest = new double[shifted.Length];
        context.For(shifted.Length, i =>
        {
            context.Report("Searching off source", (double)i / shifted.Length);
            loudest[i] = PeakFinder.Run(new(SearchModel.Whiten(model.Layout, [shifted[i]], context.Inner), shifted[i]), context.Inner)?.TwoF ?? double.NaN;
        });
        loudest = [.. loudest.Where(double.IsFinite)];
        return new(twoF, loudest, loudest.Length < LeastCount ? double.NaN : GumbelTail(loudest, twoF));
    }

    /// <summary>A generous bound on the chance that Gaussian noise gives so loud a template anywhere in a model's prior.</summary>
    public static double GaussianBound(SearchModel model, double twoF)
    {
        // The maximum of a smooth field finds about sqrt(2F) independent values per unit template on each axis.
        var trials = TemplateCount.Count(model.Layout, model.Map).Count * Math.Pow(Math.Max(1, twoF), model.Dimension / 2.0);
        return Math.Min(1, trials * SpecialFunctions.GammaUpperRegularized(2 * model.Space.AmplitudeSets + model.PhaseCount / 2.0, twoF / 2));
    }

    // Fitted by median and quartiles, so that one line among the shifted bands does not hide a signal.
    private static double GumbelTail(double[] sample, double twoF)
    {
        static double Reduced(double probability) => -Math.Log(-Math.Log(probability));
        var scale = Math.Max(LeastScale, sample.InterquartileRange() / (Reduced(0.75) - Reduced(0.25)));
        return Math.Abs(SpecialFunctions.Expm1(-Math.Exp((sample.Median() - twoF) / scale - Reduced(0.5))));
    }
}
