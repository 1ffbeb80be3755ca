using GlitchSearch.Sampling;
using GlitchSearch.Searches;

namespace GlitchSearch.Vetting;

/// <summary>
/// The prior of one parameter, as a fit sees it: a bell about <paramref name="Centre"/> that keeps the fit in bounds, and
/// the true distribution where that is another. A time scale is fitted by its logarithm.
/// </summary>
/// <param name="Parameter">The parameter.</param>
/// <param name="Centre">The middle of the range that is searched.</param>
/// <param name="HalfWidth">Half of that range; zero for a fixed parameter.</param>
internal sealed record Axis(Parameter Parameter, double Centre, double HalfWidth)
{
    /// <summary>The standard deviation of the bell, which is that of a uniform prior over the range.</summary>
    public double Scale => HalfWidth / Math.Sqrt(3);

    public bool IsFixed => HalfWidth == 0;

    public bool IsLogarithm => Parameter.Kind == ParameterKind.DecayTime;

    /// <summary>The ends that no fit may pass.</summary>
    public double Least { get; init; } = Parameter.Info.Least;

    /// <inheritdoc cref="Least"/>
    public double Most { get; init; } = Parameter.Info.Most;

    /// <summary>The true cumulative distribution; null where the bell is the prior.</summary>
    public Func<double, double>? Cumulative { get; init; }

    /// <summary>The prior that the user gave; null where the follow-up chose.</summary>
    public Prior? Given { get; init; }

    /// <summary>The axis of a prior that the user gave, which holds exactly.</summary>
    public static Axis Of(Parameter parameter, Prior prior)
    {
        var isLogarithm = parameter.Kind == ParameterKind.DecayTime;
        double Fitted(double value) => isLogarithm ? Math.Log(value) : value;

        // A bell is searched to three standard deviations, like a stated error.
        var isBell = prior.Kind is PriorKind.Normal or PriorKind.HalfNormal;
        var low = Fitted(isBell ? prior.Quantile(0.00135) : prior.Minimum);
        var high = Fitted(isBell ? prior.Quantile(0.99865) : prior.Maximum);
        return new(parameter, low + (high - low) / 2, (high - low) / 2)
        {
            Least = Fitted(prior.Minimum),
            Most = Fitted(prior.Maximum),
            Cumulative = x => prior.Cumulative(isLogarithm ? Math.Exp(x) : x),
            Given = prior,
        };
    }

    /// <summary>The same prior, higher by an offset.</summary>
    public Axis Shifted(double offset) => Given is null ? this with { Centre = Centre + offset } : Of(Parameter, Given.Shift(offset));

    /// <summary>The logarithm of the prior density, averaged over <paramref name="x"/> ± <paramref name="blur"/>.</summary>
    public double LnDensity(double x, double blur)
    {
        if (x < Least || x > Most)
        {
            return double.NegativeInfinity;
        }

        return Cumulative is null
            ? MathNet.Numerics.Distributions.Normal.PDFLn(Centre, Scale, x)
            : Math.Log((Cumulative(x + blur) - Cumulative(x - blur)) / (2 * blur));
    }

    /// <summary>
    /// The logarithm of the factor that turns an evidence under the bell into that under the true prior: the mean of their
    /// ratio over a normal posterior.
    /// </summary>
    public double LnCorrection(double mean, double deviation)
    {
        if (Cumulative is null)
        {
            return 0;
        }

        // Rounding would spoil the mass of narrower bins.
        deviation = Math.Max(deviation, 1e-13 * Math.Abs(mean));
        const int Bins = 16;
        const double Reach = 4;
        Span<double> terms = stackalloc double[Bins];
        var below = Cumulative(mean - Reach * deviation);
        for (var bin = 0; bin < Bins; bin++)
        {
            var step = 2 * Reach / Bins;
            var middle = -Reach + (bin + 0.5) * step;
            var mass = Cumulative(mean + (middle + step / 2) * deviation) - below;
            below += mass;
            var fromCentre = (mean + middle * deviation - Centre) / Scale;
            terms[bin] = Math.Log(Math.Max(mass, 1e-300)) + (fromCentre * fromCentre - middle * middle) / 2;
        }

        return LogSum.Of(terms) + Math.Log(Scale / deviation);
    }
}
